/* Replaces one file atomically and durably, on a thread, so that a slow card delays no client. */
#pragma once

#include "base/log.h"

struct file_writer;

/* Make this errno the state file's problem. */
void file_writer_report(const char *path, int error, enum log_level level);

/* Copies path. NULL without memory or threads. Release with file_writer_stop(). */
struct file_writer *file_writer_start(const char *path);

/* Takes over text, which came from malloc. It replaces any that has not been written yet. */
void file_writer_submit(struct file_writer *writer, char *text, size_t size);

/* Writes what is waiting first. Accepts NULL. */
void file_writer_stop(struct file_writer *writer);
