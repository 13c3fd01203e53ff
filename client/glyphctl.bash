# shellcheck shell=bash
# Completion for glyphctl. Commands and options come from its help, so they cannot fall behind.

_glyphctl_offer() {
	local candidate
	for candidate in "$@"; do
		[[ $candidate != "$current"* ]] || COMPREPLY+=("$candidate")
	done
}

# Not compgen -W, which would expand what it is given, and anyone can name a screen.
_glyphctl_offer_lines() {
	local lines
	mapfile -t lines
	_glyphctl_offer "${lines[@]}"
}

_glyphctl_offer_files() {
	compopt -o filenames 2>/dev/null
	mapfile -t COMPREPLY < <(compgen -f -- "$current")
}

_glyphctl_offer_screens() {
	_glyphctl_offer_lines < <("$program" "${server[@]}" raw <<<screen_list 2>/dev/null |
		awk '$2 ~ /^[[:alnum:]_.@-]+$/ && / kept / { print $2 }')
}

_glyphctl_offer_operands() {
	case $command in
	'' | help) _glyphctl_offer_lines < <("$program" --help |
		awk '/^Commands:/ { on = 1; next } !NF { on = 0 } on { print $1 }') ;;
	backlight) _glyphctl_offer on off open red green yellow blue magenta cyan white ;;
	power) _glyphctl_offer on off ;;
	key | wait-key) _glyphctl_offer Escape Enter Up Down Left Right ;;
	rm) _glyphctl_offer_screens ;;
	image) _glyphctl_offer_files ;;
	esac
}

_glyphctl() {
	local program=${1/#\~/$HOME} current=$2 previous=$3 command='' server=() words at
	# Bash's own list splits HOST:PORT at the colon.
	read -r -a words <<<"${COMP_LINE:0:COMP_POINT-${#current}}"
	for ((at = 1; at < ${#words[@]}; at++)); do
		case ${words[at]} in
		-s | --server) server=(-s "${words[++at]}") ;;
		-* | [0-9]*) ;;
		*) command=${command:-${words[at]}} ;;
		esac
	done

	COMPREPLY=()
	case $previous in
	-s | --server | --svg | --pages) _glyphctl_offer_files ;;
	-n | --name) _glyphctl_offer_screens ;;
	--priority) _glyphctl_offer hidden background info foreground alert ;;
	--align) _glyphctl_offer left center right ;;
	--encoding) _glyphctl_offer auto utf-8 latin-1 koi8-r cp1251 iso-8859-5 raw ;;
	*)
		if [[ $current == -* ]]; then
			_glyphctl_offer_lines < <("$program" ${command:+"$command"} --help 2>/dev/null |
				sed -n 's/^  \(-., \|    \)\(--[a-z-]*\).*/\2/p')
		else
			_glyphctl_offer_operands
		fi
		;;
	esac
}

complete -F _glyphctl glyphctl
