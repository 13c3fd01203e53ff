#include "client/terminal.h"

#include "client/cli.h"

#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/signalfd.h>
#include <termios.h>
#include <unistd.h>

/* A style is a way to draw dots. Each character of the terminal holds `across` by `down` dots. */
struct style {
	unsigned across, down;
	void (*paint_character)(const struct snapshot *snapshot, int x, int y, bool blinking);
	bool gap_takes_a_line; /* so that the space between lines cuts all letters alike */
};

enum layer { LAYER_INK = 38, LAYER_PAPER = 48 };

static void print_rule(const char *left, unsigned cols, const char *right)
{
	fputs(left, stdout);
	while (cols--)
		fputs("─", stdout);
	puts(right);
}

void terminal_paint_plain(const struct snapshot *snapshot, bool border)
{
	if (border)
		print_rule("┌", snapshot->glass.cols, "┐");
	for (unsigned row = 0; row < snapshot->glass.rows; row++)
		printf(border ? "│%s│\n" : "%s\n", snapshot_text(snapshot, row).utf8);
	if (border)
		print_rule("└", snapshot->glass.cols, "┘");
}

/* Returns the nearest step of the 6x6x6 colour cube, which terminals with 256 colours have. */
static unsigned cube_step(unsigned level)
{
	return level < 48 ? 0 : (MAX(level, 75) - 35) / 40;
}

/* These are the colours last sent. Most characters repeat them, and need no escape sequence. */
static uint32_t ink, paper;

static void reset_colors(void)
{
	fputs("\033[0m", stdout);
	ink = paper = UINT32_MAX;
}

static void set_color(enum layer layer, uint32_t color)
{
	uint32_t *current = layer == LAYER_INK ? &ink : &paper;
	const unsigned red = color >> 16, green = color >> 8 & 0xff, blue = color & 0xff;

	if (*current == color)
		return;
	*current = color;

	const char *depth = getenv("COLORTERM");

	if (depth && (strcmp(depth, "truecolor") == 0 || strcmp(depth, "24bit") == 0))
		printf("\033[%d;2;%u;%u;%um", layer, red, green, blue);
	else
		printf("\033[%d;5;%um", layer,
		       16 + 36 * cube_step(red) + 6 * cube_step(green) + cube_step(blue));
}

/* Lit dots are the ink, so that the picture survives a terminal with no colours. */
static void paint_half_blocks(const struct snapshot *snapshot, int x, int y, bool blinking)
{
	static const char blocks[][sizeof("█")] = { " ", "▀", "▄", "█" };
	const struct palette palette = snapshot_palette(snapshot);
	const enum dot upper = snapshot_dot(snapshot, x, y, blinking);
	const enum dot lower = snapshot_dot(snapshot, x, y + 1, blinking);
	const unsigned lit = (upper == DOT_LIT) + 2U * (lower == DOT_LIT);

	set_color(LAYER_INK, palette.lit);
	set_color(LAYER_PAPER,
		  upper == DOT_UNLIT || lower == DOT_UNLIT ? palette.unlit : palette.background);
	fputs(blocks[lit], stdout);
}

static void paint_braille(const struct snapshot *snapshot, int x, int y, bool blinking)
{
	static const uint8_t bits[4][2] = { { 1, 8 }, { 2, 16 }, { 4, 32 }, { 64, 128 } };
	const struct palette palette = snapshot_palette(snapshot);
	letter_t pattern = 0;
	char utf8[LETTER_UTF8_SIZE];

	for (int down = 0; down < 4; down++)
		for (int across = 0; across < 2; across++)
			if (snapshot_dot(snapshot, x + across, y + down, blinking) == DOT_LIT)
				pattern |= bits[down][across];
	letter_to_utf8(pattern ? U'\u2800' + pattern : ' ', utf8);
	set_color(LAYER_INK, palette.lit);
	set_color(LAYER_PAPER, palette.background);
	fputs(utf8, stdout);
}

/* The most lifelike style comes first. */
static const struct style styles[] = {
	{ .across = 1, .down = 2, .paint_character = paint_half_blocks },
	{ .across = 2, .down = 4, .paint_character = paint_braille, .gap_takes_a_line = true },
};

/* Returns the first row of dots in a line of the terminal, or a negative row for a blank line. */
static int top_dot(const struct snapshot *snapshot, const struct style *style, int line)
{
	const int down = (int)style->down, lines_per_row = CELL_HEIGHT / down + 1;

	if (!style->gap_takes_a_line || snapshot->graphic || line < 0)
		return line * down;
	if (line % lines_per_row == lines_per_row - 1)
		return -down;
	return line / lines_per_row * (CELL_HEIGHT + 1) + line % lines_per_row * down;
}

/*
 * Draws the dots with a margin of one character. Returns false if they and the caption do not fit.
 */
static bool paint_dots(const struct snapshot *snapshot, const struct viewport *viewport,
		       const struct style *style)
{
	const int cols = (int)((snapshot->width + style->across - 1) / style->across);
	int lines = 0;

	for (int line = 0; top_dot(snapshot, style, line) < (int)snapshot->height; line++)
		if (top_dot(snapshot, style, line) >= 0)
			lines = line + 1;
	if (cols + 2 > (int)viewport->cols || lines + 3 > (int)viewport->rows)
		return false;
	for (int line = -1; line <= lines; line++) {
		for (int col = -1; col <= cols; col++)
			style->paint_character(snapshot, col * (int)style->across,
					       top_dot(snapshot, style, line), viewport->blinking);
		reset_colors();
		putchar('\n');
	}
	return true;
}

static void paint_text(const struct snapshot *snapshot, const struct viewport *viewport)
{
	const struct palette palette = snapshot_palette(snapshot);

	for (unsigned row = 0; row < snapshot->glass.rows && row + 1 < viewport->rows; row++) {
		set_color(LAYER_INK, palette.lit);
		set_color(LAYER_PAPER, palette.background);
		fputs(snapshot_text(snapshot, row).utf8, stdout);
		reset_colors();
		puts("\033[K");
	}
}

void terminal_paint_module(const struct snapshot *snapshot, const struct viewport *viewport,
			   const char *caption)
{
	bool painted = false;

	fputs("\033[H", stdout);
	reset_colors();
	for (size_t i = 0;
	     i < COUNT_OF(styles) && !painted && !viewport->text_only && snapshot->glass.rows; i++)
		painted = paint_dots(snapshot, viewport, &styles[i]);
	if (!painted)
		paint_text(snapshot, viewport);
	printf("\033[J%.*s", (int)viewport->cols - 1, caption);
}

/* The first string selects the alternate screen, no cursor and no wrap. The second undoes that. */
static const char enter_screen[] = "\033[?1049h\033[?25l\033[?7l";
static const char leave_screen[] = "\033[0m\033[?7h\033[?25h\033[?1049l";

/* Bytes that follow Escape within this time are an arrow key's sequence. */
enum { ESCAPE = 0x1b, SEQUENCE_MS = 50 };

static struct termios saved_modes;
static bool modes_saved;

static void restore_terminal(void)
{
	if (modes_saved)
		tcsetattr(STDIN_FILENO, TCSANOW, &saved_modes);
	if (write(STDOUT_FILENO, leave_screen, sizeof(leave_screen) - 1) < 0)
		return; /* the terminal has gone */
}

static void quit_on_signal(int number)
{
	(void)number;
	restore_terminal();
	_exit(EXIT_OK);
}

int terminal_take_over(void)
{
	static const int endings[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT };
	static char frame_buffer[1 << 16]; /* a picture in one write does not flicker */
	sigset_t resize;

	setvbuf(stdout, frame_buffer, _IOFBF, sizeof(frame_buffer));
	modes_saved = tcgetattr(STDIN_FILENO, &saved_modes) == 0;
	for (size_t i = 0; i < COUNT_OF(endings); i++)
		sigaction(endings[i], &(struct sigaction){ .sa_handler = quit_on_signal }, NULL);
	atexit(restore_terminal);
	if (modes_saved) {
		struct termios modes = saved_modes;

		modes.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
		modes.c_cc[VMIN] = 1;
		modes.c_cc[VTIME] = 0;
		modes.c_cc[VSUSP] = _POSIX_VDISABLE;
		tcsetattr(STDIN_FILENO, TCSANOW, &modes);
	}
	fputs(enter_screen, stdout);
	sigemptyset(&resize);
	sigaddset(&resize, SIGWINCH);
	sigprocmask(SIG_BLOCK, &resize, NULL);
	return signalfd(-1, &resize, SFD_NONBLOCK | SFD_CLOEXEC);
}

void terminal_measure(int resize_fd, struct viewport *viewport)
{
	struct signalfd_siginfo resized;
	struct winsize size = { 0 };

	while (read(resize_fd, &resized, sizeof(resized)) > 0)
		continue;
	ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
	/* A serial console does not know its size. */
	viewport->cols = size.ws_col ? size.ws_col : 80;
	viewport->rows = size.ws_row ? size.ws_row : 24;
	fputs("\033[2J", stdout);
}

/* Returns the next byte if it comes within SEQUENCE_MS, or else -1. */
static int next_byte(void)
{
	struct pollfd keyboard = { .fd = STDIN_FILENO, .events = POLLIN };
	uint8_t byte;

	return poll(&keyboard, 1, SEQUENCE_MS) > 0 && read(STDIN_FILENO, &byte, 1) == 1 ? byte : -1;
}

/* Reads the rest of an escape sequence. Returns the arrow key's name, or NULL for another key. */
static const char *read_arrow(void)
{
	static const char names[][sizeof("Right")] = { "Up", "Down", "Right", "Left" };
	int byte;

	do
		byte = next_byte();
	while (byte >= ' ' && byte < '@');
	return byte >= 'A' && byte <= 'D' ? names[byte - 'A'] : NULL;
}

bool terminal_read_keys(void (*press)(void *context, const char *name), void *context)
{
	int byte = next_byte();

	if (byte < 0)
		return false;
	while (byte == ESCAPE) {
		byte = next_byte();

		const bool sequence = byte == '[' || byte == 'O';
		const char *name = sequence ? read_arrow() : "Escape";

		if (name)
			press(context, name);
		if (sequence)
			return true;
	}
	if (byte == '\n' || byte == '\r')
		press(context, "Enter");
	else if (byte >= ' ' && byte <= '~')
		press(context, (const char[]){ (char)byte, '\0' });
	return true;
}
