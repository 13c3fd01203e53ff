#include "glyph/font_file.h"

#include <string.h>

void ink_add_dot(struct ink *ink, int x, int y)
{
	if (x >= INK_SIZE_MAX || y >= INK_SIZE_MAX)
		return;
	ink->columns[x] |= UINT32_C(1) << y;
	ink->width = (int8_t)MAX(ink->width, x + 1);
	ink->height = (int8_t)MAX(ink->height, y + 1);
}

void ink_trim(struct ink *ink)
{
	uint32_t lit = 0;

	for (; ink->width && !ink->columns[0]; ink->left++) {
		memmove(ink->columns, ink->columns + 1, sizeof(ink->columns) - sizeof(lit));
		ink->columns[--ink->width] = 0;
	}
	for (int x = 0; x < ink->width; x++)
		lit |= ink->columns[x];

	const int blank_rows = lit ? __builtin_ctz(lit) : 0;

	for (int x = 0; x < ink->width; x++)
		ink->columns[x] >>= blank_rows;
	ink->height = (int8_t)(ink->height - blank_rows);
	ink->ascent = (int8_t)(lit ? ink->ascent - blank_rows : 0);
}

#if HAS_FREETYPE

#include <errno.h>
#include <fcntl.h>
#include <ft2build.h>
#include <sys/stat.h>
#include <unistd.h>
#include FT_FREETYPE_H
#include FT_ADVANCES_H

/* FreeType counts lengths in 64ths of a dot, and advances in 65536ths. */
enum { LENGTH_UNITS = 64, ADVANCE_UNITS = 65536, OFFSET_MAX = 2 * INK_SIZE_MAX };

struct font_file {
	FT_Library library;
	FT_StreamRec stream;
	FT_Face face;
	int height; /* as last selected */
};

static unsigned long read_stream(FT_Stream stream, unsigned long offset, unsigned char *buffer,
				 unsigned long count)
{
	/* A count of 0 asks for a seek, and then 0 means success. */
	const ssize_t size =
		count ? pread((int)stream->descriptor.value, buffer, count, (off_t)offset) : 0;

	return (unsigned long)MAX(size, 0);
}

/* Given a path, FreeType maps the file. Otherwise it reads the stream, at half the speed. */
static const char *load_face(struct font_file *file, const char *path)
{
	const FT_Open_Args args = { .flags = FT_OPEN_STREAM, .stream = &file->stream };
	struct stat status;

	if (fstat((int)file->stream.descriptor.value, &status))
		return strerror(errno);
	file->stream.size = (unsigned long)status.st_size;
	if (FT_Init_FreeType(&file->library))
		return strerror(ENOMEM);
	if (!S_ISREG(status.st_mode) || (path ? FT_New_Face(file->library, path, 0, &file->face)
					      : FT_Open_Face(file->library, &args, 0, &file->face)))
		return "it is damaged, or is not a font";
	return NULL;
}

struct font_file *font_file_open(const char *path, bool may_be_rewritten, const char **cause)
{
	const int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
	struct font_file *file = fd < 0 ? NULL : calloc(1, sizeof(*file));

	if (!file) {
		*cause = strerror(errno);
		if (fd >= 0)
			close(fd);
		return NULL;
	}
	file->stream = (FT_StreamRec){ .descriptor.value = fd, .read = read_stream };
	*cause = load_face(file, may_be_rewritten ? NULL : path);
	if (!*cause)
		return file;
	font_file_close(file);
	return NULL;
}

void font_file_close(struct font_file *file)
{
	if (!file)
		return;
	FT_Done_FreeType(file->library);
	close((int)file->stream.descriptor.value);
	free(file);
}

bool font_file_is_monospaced(const struct font_file *file)
{
	return file && FT_IS_FIXED_WIDTH(file->face);
}

static bool select_height(struct font_file *file, int height)
{
	FT_Size_RequestRec request = { .type = FT_SIZE_REQUEST_TYPE_REAL_DIM,
				       .height = (FT_Long)height * LENGTH_UNITS };
	const FT_Bitmap_Size *sizes = file->face->available_sizes;
	int best = -1;

	if (FT_IS_SCALABLE(file->face))
		return FT_Request_Size(file->face, &request) == 0;
	for (int i = 0; i < file->face->num_fixed_sizes; i++)
		if (sizes[i].height <= height && (best < 0 || sizes[i].height > sizes[best].height))
			best = i;
	return best >= 0 && FT_Select_Size(file->face, best) == 0;
}

/* Returns the index of the letter, with its size selected, or 0. */
static FT_UInt find_letter(struct font_file *file, int height, uint32_t point)
{
	const FT_UInt index = file ? FT_Get_Char_Index(file->face, point) : 0;

	if (index && height != file->height)
		file->height = select_height(file, height) ? height : 0;
	return index && file->height ? index : 0;
}

bool font_file_read_advance(struct font_file *file, int height, uint32_t point, struct ink *ink)
{
	const FT_UInt index = find_letter(file, height, point);
	FT_Fixed advance;

	if (!index || FT_Get_Advance(file->face, index, FT_LOAD_NO_HINTING, &advance))
		return false;
	*ink = (struct ink){ .advance = (int8_t)CLAMP(advance / ADVANCE_UNITS, 0, OFFSET_MAX) };
	return true;
}

bool font_file_read_ink(struct font_file *file, int height, uint32_t point, struct ink *ink)
{
	const FT_UInt index = find_letter(file, height, point);

	if (!index || FT_Load_Glyph(file->face, index, FT_LOAD_RENDER | FT_LOAD_TARGET_MONO))
		return false;

	const FT_GlyphSlotRec *glyph = file->face->glyph;
	const FT_Bitmap *bitmap = &glyph->bitmap;

	if (bitmap->pixel_mode != FT_PIXEL_MODE_MONO || bitmap->pitch < 0)
		return false;
	*ink = (struct ink){
		.left = (int8_t)CLAMP(glyph->bitmap_left, -OFFSET_MAX, OFFSET_MAX),
		.ascent = (int8_t)CLAMP(glyph->bitmap_top, -OFFSET_MAX, OFFSET_MAX),
		.advance = (int8_t)CLAMP(glyph->advance.x / LENGTH_UNITS, 0, OFFSET_MAX),
	};
	for (int y = 0; y < (int)MIN(bitmap->rows, INK_SIZE_MAX); y++)
		for (int x = 0; x < (int)MIN(bitmap->width, INK_SIZE_MAX); x++)
			if (bitmap->buffer[y * bitmap->pitch + x / 8] & 0x80 >> x % 8)
				ink_add_dot(ink, x, y);
	ink_trim(ink);
	return true;
}

#else

struct font_file *font_file_open(const char *path, bool may_be_rewritten, const char **cause)
{
	(void)path, (void)may_be_rewritten;
	*cause = "glyphd was built without libfreetype-dev";
	return NULL;
}

void font_file_close(struct font_file *file)
{
	(void)file;
}

bool font_file_is_monospaced(const struct font_file *file)
{
	return file;
}

bool font_file_read_advance(struct font_file *file, int height, uint32_t point, struct ink *ink)
{
	return font_file_read_ink(file, height, point, ink);
}

bool font_file_read_ink(struct font_file *file, int height, uint32_t point, struct ink *ink)
{
	(void)file, (void)height, (void)point, (void)ink;
	return false;
}

#endif
