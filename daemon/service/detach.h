/* Going into the background as LCDd does: the command returns once the daemon is ready. */
#pragma once

/* Returns only in the daemon, with what detach_finish() needs; or -1 after logging why not. */
int detach_begin(void);

/* Let the command return with success, and let go of its terminal. */
void detach_finish(int ready_fd);
