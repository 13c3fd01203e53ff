# The README's commands, in a minimal Debian that has nothing but make and sudo. mmdebstrap makes it from
# the machine's mirror and removes it afterwards. The packages that were built there stay in build/fresh.
FRESH_RELEASE ?= trixie
FRESH := $(abspath $(BUILD))/fresh/$(FRESH_RELEASE)

# mmdebstrap 1.3 mounts /dev/pts so that a user cannot open their own terminals, hence the remount.
.PHONY: test-fresh
test-fresh:
	@.ci/install-packages fresh
	$(RM) -r $(FRESH) && mkdir -p $(FRESH)
	git ls-files -z --cached --others --exclude-standard | \
		tar --null --files-from - --ignore-failed-read -cf $(FRESH)/source.tar
	mmdebstrap --variant=apt --include=make,sudo,passwd --quiet \
		--customize-hook='chroot "$$1" useradd --create-home user && mkdir "$$1/home/user/glyphd"' \
		--customize-hook='mount --options-mode ignore -o remount,mode=620,ptmxmode=666 "$$1/dev/pts"' \
		--customize-hook='tar-in $(FRESH)/source.tar /home/user/glyphd' \
		--customize-hook='env -i /usr/sbin/chroot "$$1" /home/user/glyphd/tests/fresh/new-user >&2' \
		--customize-hook='sync-out /home/user/packages $(FRESH)' \
		$(FRESH_RELEASE) /dev/null "$$(.ci/mirror)"
