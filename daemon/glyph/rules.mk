# The ROM maps, the font, the icons and the lists of substitutes are text. These rules make C tables of them.
GLYPH_TABLES := $(addprefix $(BUILD)/generated/, \
	rom_letters.inc rom_codes.inc rom_stand_ins.inc font.inc icons.inc look_alikes.inc stand_ins.inc)

$(filter $(BUILD)/generated/rom_%,$(GLYPH_TABLES)): $(wildcard daemon/glyph/roms/*.tsv)
$(BUILD)/generated/font.inc: $(wildcard daemon/glyph/font/*.txt)
$(BUILD)/generated/icons.inc: daemon/glyph/icons.txt
$(BUILD)/generated/look_alikes.inc: daemon/glyph/look-alikes.txt
$(BUILD)/generated/stand_ins.inc: daemon/glyph/stand-ins.txt

$(GLYPH_TABLES): daemon/glyph/tables.awk
	@mkdir -p $(@D)
	LC_ALL=C awk -v table=$(basename $(@F)) -f $< $(filter-out $<,$^) >$@
	LC_ALL=C sort -o $@ $@

$(call objects,$(wildcard daemon/glyph/*.c)): $(GLYPH_TABLES)
