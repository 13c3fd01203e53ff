.PHONY: gallery
gallery:
	@.ci/install-packages build test
	+@$(REMAKE) --silent all $(BUILD)/machine.so
	cd tests && GLYPHD_BUILD=$(abspath $(BUILD)) $(PYTHON) -m gallery ../docs/gallery.png
