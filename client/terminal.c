#include "client/terminal.h"

#include "client/cli.h"

#include <poll.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/signalfd.h>
#include <termios.h>
#include <unistd.h>

/* The alternate screen, no cursor and no line wrap; and the reverse. */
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

/* The next byte if it comes at once, or -1. */
static int next_byte(void)
{
	struct pollfd keyboard = { .fd = STDIN_FILENO, .events = POLLIN };
	uint8_t byte;

	return poll(&keyboard, 1, SEQUENCE_MS) > 0 && read(STDIN_FILENO, &byte, 1) == 1 ? byte : -1;
}

/* Read the rest of a sequence. NULL for any key but an arrow. */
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
