/* The steps that config.c takes from a document to settings. */
#pragma once

#include "config/draft.h"

/* Whether the entry is in a section, or names a listener, that only a glyphd.conf has. */
bool native_is_own_entry(const struct entry *entry);
/* The draft borrows from the document, whose mistyped sections are corrected. */
void native_read(struct draft *draft, struct document *document);

/* Let the flags overrule the file, and fill in the default listeners and paths. */
void complete_server(struct draft *draft);
/* Fill in what the board, bus and controller imply, and report what cannot work. */
void complete_hardware(struct draft *draft);
/* The same for pins and keys, as a part of that. */
void complete_wiring(struct draft *draft);
/*
 * Warn of users, groups, paths and addresses that would keep the daemon from starting
 * here. They are not errors, because the file may be meant for another machine.
 */
void check_machine(struct draft *draft);

/* Whether the entry is one that only an LCDd.conf has. */
bool lcdd_is_own_entry(const struct entry *entry, const struct flags *flags);

/* The draft borrows from the document. */
void lcdd_read(struct draft *draft, const struct document *document);

/* What -d means beside a glyphd.conf. */
void lcdd_apply_driver_flag(struct draft *draft);
