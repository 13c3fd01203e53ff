/* Reading an LCDd.conf. */
#pragma once

#include "config/document.h"
#include "config/draft.h"

bool lcdd_recognise(const struct document *document, const struct flags *flags, bool looks_native);

/* The draft borrows from the document. */
void lcdd_read(struct draft *draft, const struct document *document);

/* What -d means beside a glyphd.conf. */
void lcdd_apply_driver_flag(struct draft *draft);
