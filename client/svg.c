#include "client/svg.h"

#include <inttypes.h>

/* In the picture's pixels. */
enum { PITCH = 5, DOT_SIZE = 4, MARGIN = 14, BEZEL = 16, CORNER = 10 };

static void write_description(const struct snapshot *snapshot, FILE *out)
{
	fputs("<desc xml:space=\"preserve\">", out);
	for (unsigned row = 0; row < snapshot->glass.rows; row++) {
		const struct row_text text = snapshot_text(snapshot, row);

		for (const char *byte = text.utf8; *byte; byte++)
			fprintf(out, *byte == '<' || *byte == '>' || *byte == '&' ? "&#%d;" : "%c",
				*byte);
		fputc('\n', out);
	}
	fputs("</desc>\n", out);
}

/* Each run of dots is one dashed stroke, which keeps the file small. */
static void write_dots(const struct snapshot *snapshot, enum dot kind, uint32_t color, FILE *out)
{
	const int width = (int)snapshot->width, height = (int)snapshot->height;

	fprintf(out, "<path id=\"%s\" stroke=\"#%06" PRIx32 "\" d=\"",
		kind == DOT_LIT ? "lit" : "unlit", color);
	for (int y = 0; y < height; y++) {
		for (int x = 0; x < width; x++) {
			const int start = x;

			while (snapshot_dot(snapshot, x, y, true) == kind)
				x++;
			if (x > start)
				fprintf(out, "M%d %dh%d", start * PITCH, y * PITCH,
					(x - start) * PITCH - 1);
		}
		fputc('\n', out);
	}
	fputs("\"/>\n", out);
}

void svg_write(const struct snapshot *snapshot, FILE *out)
{
	const struct palette palette = snapshot_palette(snapshot);
	const unsigned around = 2 * MARGIN - (PITCH - DOT_SIZE);
	const unsigned width = snapshot->width * PITCH + around;
	const unsigned height = snapshot->height * PITCH + around;

	fprintf(out,
		"<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"%u\" height=\"%u\" "
		"viewBox=\"0 0 %u %u\">\n",
		width + 2 * BEZEL, height + 2 * BEZEL, width + 2 * BEZEL, height + 2 * BEZEL);
	write_description(snapshot, out);
	fprintf(out, "<rect width=\"100%%\" height=\"100%%\" rx=\"%d\" fill=\"#%06" PRIx32 "\"/>\n",
		CORNER, BEZEL_COLOR);
	fprintf(out,
		"<rect x=\"%d\" y=\"%d\" width=\"%u\" height=\"%u\" rx=\"%d\" fill=\"#%06" PRIx32
		"\"/>\n",
		BEZEL, BEZEL, width, height, CORNER / 2, palette.background);
	fprintf(out,
		"<g transform=\"translate(%d %d)\" fill=\"none\" stroke-width=\"%d\" "
		"stroke-dasharray=\"%d %d\">\n",
		BEZEL + MARGIN, BEZEL + MARGIN + DOT_SIZE / 2, DOT_SIZE, DOT_SIZE,
		PITCH - DOT_SIZE);
	write_dots(snapshot, DOT_UNLIT, palette.unlit, out);
	write_dots(snapshot, DOT_LIT, palette.lit, out);
	fputs("</g>\n</svg>\n", out);
}
