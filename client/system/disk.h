/* How full a file system is. This blocks for as long as its mount hangs. */
#pragma once

/* For a path on it, or for its device. -1 if there is none, or if it is not mounted. */
int disk_percent_used(const char *path);
