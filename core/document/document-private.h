/* The inside of a document: for its folded lines, and for a draft to change one that nobody else holds. */
#pragma once

#include "core/document/document.h"

typedef struct CpFolds CpFolds;

struct CpDocument {
    GPtrArray *lines; /* of entries, each a line or a fold */
    CpFolds *folds;   /* shared with its copies; NULL in a small document */
    CpLineId next_id;
    gint last_found; /* atomic; only a hint of where to look for a line */
};

/* A document with the same lines. */
CpDocument *cp_document_copy(const CpDocument *document);

gboolean cp_document_index(const CpDocument *document, CpLineId id, guint *index);

/* Makes the header say 2 if it says 1 and a line needs 2. Gives the number of the first such line, else 0. */
guint cp_document_raise_version(CpDocument *document);

/* What holds across lines: one header, at the top, and the limits. Adds a fault if not. */
gboolean cp_document_check(const CpDocument *document, CpFaults *faults);

/* In folding.c. Takes `text`. */
CpFolds *cp_folds_new(char *text, guint n_lines);
void cp_folds_unref(CpFolds *folds);
gboolean cp_line_is_foldable(const CpLine *line);
/* Takes the line, whose `text` lies in that of the folds, and gives its entry. */
gpointer cp_folds_add(CpFolds *folds, const CpLine *line, const char *text);
gpointer cp_entry_ref(gpointer entry);
void cp_entry_unref(gpointer entry);

/* These unfold nothing. The last is 0 for a line that is not folded. */
CpLineId cp_document_id(const CpDocument *document, guint index);
const char *cp_document_line_text(const CpDocument *document, guint index);
guint cp_document_folded_outcomes(const CpDocument *document, guint index);
