/* Reading a glyphd.conf. */
#pragma once

#include "config/document.h"
#include "config/draft.h"

/* Whether the document has a section or a listener that only a glyphd.conf has. */
bool native_recognise(const struct document *document);

/* The draft borrows from the document. */
void native_read(struct draft *draft, const struct document *document);
