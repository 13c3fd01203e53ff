/* The steps that config.c takes from a document to settings. */
#pragma once

#include "config/draft.h"

/* Returns whether the entry is in a section, or names a listener, that only a glyphd.conf has. */
bool native_is_own_entry(const struct entry *entry);
/* Reads a glyphd.conf. The draft borrows from the document, whose mistyped sections it corrects. */
void native_read(struct draft *draft, struct document *document);

/* Lets the flags overrule the file, and fills in the default listeners and paths. */
void complete_server(struct draft *draft);
/* Fills in what the board, bus and controller imply, and reports what cannot work. */
void complete_hardware(struct draft *draft);
/* Completes and checks the pins and keys. complete_hardware() calls it. */
void complete_wiring(struct draft *draft);
/*
 * Warns of users, groups, paths and addresses that would keep the daemon from starting here. They
 * are not errors, because the file may be meant for another machine.
 */
void check_machine(struct draft *draft);

/* Returns whether only an LCDd.conf would have this entry. */
bool lcdd_is_own_entry(const struct entry *entry, const struct flags *flags);

/* Reads an LCDd.conf. The draft borrows from the document. */
void lcdd_read(struct draft *draft, const struct document *document);

/* Applies -d to a glyphd.conf, where only "virtual" changes anything. */
void lcdd_apply_driver_flag(struct draft *draft);
