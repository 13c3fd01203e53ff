/* Reading an LCDd.conf. */
#pragma once

#include "config/document.h"
#include "config/draft.h"

/* Whether the entry is one that only an LCDd.conf has. */
bool lcdd_is_own_entry(const struct entry *entry, const struct flags *flags);

/* The draft borrows from the document. */
void lcdd_read(struct draft *draft, const struct document *document);

/* What -d means beside a glyphd.conf. */
void lcdd_apply_driver_flag(struct draft *draft);
