# Print the rows of the C table that the variable `table` names. Each row starts with its code
# point at a fixed width, so that sort(1) orders it for a binary search. Run with LC_ALL=C.

function fail(cause) {
	printf "%s:%d: %s\n", FILENAME, FNR, cause >"/dev/stderr"
	failed = 1
	exit 1
}

# A word is U+ and hex digits, or one character in UTF-8.
function code_point(word,    size, value, i) {
	if (word ~ /^U\+[0-9A-F]+$/) {
		for (i = 3; i <= length(word); i++)
			value = value * 16 + index("0123456789ABCDEF", substr(word, i, 1)) - 1
		return sprintf("0x%06x", value)
	}
	value = byte_value[substr(word, 1, 1)]
	size = value < 128 ? 1 : value < 224 ? 2 : value < 240 ? 3 : 4
	if (length(word) != size)
		fail("\"" word "\" is not one character")
	value %= size == 1 ? 128 : size == 2 ? 32 : size == 3 ? 16 : 8
	for (i = 2; i <= size; i++)
		value = value * 64 + byte_value[substr(word, i, 1)] % 64
	return sprintf("0x%06x", value)
}

function new_code_point(word,    point) {
	point = code_point(word)
	if (seen[point]++)
		fail("\"" word "\" is listed twice")
	return point
}

function dot_row(word,    value, i) {
	if (word !~ /^[.#][.#][.#][.#][.#]$/)
		fail("\"" word "\" is not five of . and #")
	for (i = 1; i <= 5; i++)
		value = value * 2 + (substr(word, i, 1) == "#")
	return value
}

# A line of letters, then lines that draw them side by side. The font's rows become numbers, and
# an icon's become one string.
function read_drawings(height,    count, points, rows, row, i) {
	count = NF
	for (i = 1; i <= count; i++)
		points[i] = new_code_point($i)
	for (row = 1; row <= height; row++) {
		if ((getline) <= 0 || NF != count)
			fail("expected " count " groups of dots")
		for (i = 1; i <= count; i++)
			rows[i] = rows[i] (table == "font" ? dot_row($i) ", " : $i)
	}
	for (i = 1; i <= count; i++)
		printf table == "font" ? "{ %s, { { %s} } },\n" : "{ %s, \"%s\" },\n", points[i], rows[i]
}

# A letter's own code beats a look-alike's, and among equals the lowest code wins. A code point
# after a ~ goes to the table of stand-ins, and all others go to the table of codes.
function read_rom_line(    rom, point, rank, is_stand_in, i) {
	rom = FILENAME
	gsub(/.*\/|\.tsv$/, "", rom)
	gsub(/-/, "_", rom)
	rom = "ROM_" toupper(rom)
	if (rom != roms[rom_count])
		roms[++rom_count] = rom
	if (table == "rom_letters") {
		sub(/^~/, "", $2)
		printf "[%s][%s] = %s,\n", rom, $1, code_point($2)
		return
	}
	for (i = 2; $i ~ /^~?U\+/; i++) {
		is_stand_in = sub(/^~/, "", $i)
		if (is_stand_in != (table == "rom_stand_ins"))
			continue
		point = code_point($i)
		rank = i == 2 ? 2 : 1
		if (rank > best_rank[point, rom]) {
			best_rank[point, rom] = rank
			best_code[point, rom] = $1
			in_some_rom[point]
		}
	}
}

# A letter, then those that it may replace.
function read_substitutes(    i) {
	for (i = 2; i <= NF; i++)
		printf "{ %s, %s },\n", new_code_point($i), code_point($1)
}

BEGIN {
	for (i = 1; i < 256; i++)
		byte_value[sprintf("%c", i)] = i
}

table ~ /^rom/ { if (/^0x/ && $2 != "-") read_rom_line(); next }
/^\/\// || !NF { next }
table == "font" { read_drawings(8); next }
table == "icons" { read_drawings(11); next }
{ read_substitutes() }

END {
	if (failed)
		exit 1
	for (point in in_some_rom) {
		printf "{ %s, { ", point
		for (i = 1; i <= rom_count; i++)
			if ((point, roms[i]) in best_code)
				printf "[%s] = %s, ", roms[i], best_code[point, roms[i]]
		print "} },"
	}
}
