/* A document is syntax: an immutable list of lines. An edit makes a new one that shares the lines it did not
 * touch, so undo is a stack of documents and a job's snapshot is a reference. Safe on any thread. */
#pragma once

#include "core/base/control.h"
#include "core/document/line.h"

typedef struct CpDocument CpDocument;

/* Just the line `ocmdp 2`. */
CpDocument *cp_document_new(void);

/* Reads a file's bytes, in any encoding that the format allows. Returns NULL, with at least one fault added,
 * on bad syntax or when stopped. A file that says `ocmdp 1` but uses version 2 gets the header `ocmdp 2`, and
 * a warning. */
CpDocument *cp_document_parse(const char *bytes, gsize length, const CpControl *control, CpFaults *faults);

CpDocument *cp_document_ref(const CpDocument *document);
void cp_document_unref(CpDocument *document);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpDocument, cp_document_unref)

/* What its header says: 1 or 2. */
guint cp_document_version(const CpDocument *document);

/* UTF-8 with LF line ends: what is saved. */
char *cp_document_text(const CpDocument *document);
gboolean cp_document_equal(const CpDocument *a, const CpDocument *b);

/* Line `index` stands on line index + 1 of the file. */
guint cp_document_n_lines(const CpDocument *document);
const CpLine *cp_document_line(const CpDocument *document, guint index);

/* These give NULL where there is no such line. */
const CpLine *cp_document_find(const CpDocument *document, CpLineId id);
const CpLine *cp_document_first(const CpDocument *document, CpLineKind kind);
/* The first CONST, STATE, STRATEGY, REWARD or QUESTION line that declares a name. */
const CpLine *cp_document_declaration(const CpDocument *document, CpLineKind kind, const char *name);
