# Make glyphd.conf(5) from docs/configuration.md. Each row of a table becomes a tagged paragraph.

# Replace each pair of marks with bold type.
function bold(text, mark,    result, at, is_open) {
	while ((at = index(text, mark))) {
		result = result substr(text, 1, at - 1) (is_open ? "\\fR" : "\\fB")
		text = substr(text, at + length(mark))
		is_open = !is_open
	}
	return result text
}

# A link to another page names that page. Any other keeps only its text.
function unlink(text,    result, link, page) {
	while (match(text, /\[[^][]+\]\([^)]*\)/)) {
		link = substr(text, RSTART + 1, RLENGTH - 2)
		result = result substr(text, 1, RSTART - 1) substr(link, 1, index(link, "](") - 1)
		text = substr(text, RSTART + RLENGTH)
		page = substr(link, index(link, "](") + 2)
		sub(/#.*/, "", page)
		sub(/.*\//, "", page)
		if (page ~ /\.md$/)
			result = result " (" page ")"
	}
	return result text
}

function escape(text,    parts, count, i) {
	count = split(text, parts, "\\\\")
	text = parts[1]
	for (i = 2; i <= count; i++)
		text = text "\\e" parts[i]
	gsub(/-/, "\\-", text)
	return (text ~ /^[.']/ ? "\\&" : "") text
}

function inline(text) {
	sub(/^ +/, "", text)
	sub(/ +$/, "", text)
	return bold(bold(escape(unlink(text)), "`"), "**")
}

function print_row(    cells, count) {
	count = split($0, cells, "|")
	print ".TP"
	print inline(cells[2]) (count == 5 ? " (" tolower(inline(second_heading)) ": " inline(cells[3]) ")" : "")
	print inline(cells[count - 1]) "."
}

BEGIN {
	print ".TH GLYPHD.CONF 5 2026-12-21 \"glyphd " version "\" \"File Formats Manual\""
	print ".ad l\n.SH NAME\nglyphd.conf \\- configuration of the display daemon"
}

/^```/ { print (in_example = !in_example) ? ".PP\n.RS\n.EX" : ".EE\n.RE"; next }
in_example { print escape($0); next }
/^# / { print ".SH DESCRIPTION"; is_new_section = 1; next }
/^## / { print ".SH " substr($0, 4); is_new_section = 1; next }
!NF { starts_paragraph = !is_new_section; in_table = 0; next }
{ is_new_section = 0 }
/^\|-/ { next }
/^\|/ && !in_table { in_table = split($0, headings, "|"); second_heading = headings[3]; next }
/^\|/ { print_row(); next }
/^- / { print ".IP \\(bu 2\n" inline(substr($0, 3)); starts_paragraph = 0; next }
{ print (starts_paragraph ? ".PP\n" : "") inline($0); starts_paragraph = 0 }

END {
	print ".SH SEE ALSO\n.BR glyphd (8),\n.BR glyphctl (1)\n.PP"
	print "The other pages that are named here are in\n.IR share/doc/glyphd ."
}
