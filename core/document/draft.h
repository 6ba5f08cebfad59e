/* A document being edited: the one way to make a new document from an old one.
 *
 * Every change is given as text and parsed. The first change that does not parse is remembered, the later
 * ones are ignored, and cp_draft_finish() reports it, so callers need not check each step. */
#pragma once

#include "core/document/document.h"

typedef struct CpDraft CpDraft;

CpDraft *cp_draft_new(const CpDocument *base);
void cp_draft_free(CpDraft *draft);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpDraft, cp_draft_free)

/* The lines as they now stand. Valid until the next change. */
const CpDocument *cp_draft_peek(const CpDraft *draft);

/* Puts a line where people would look for it: after the last of its kind, else in the format's usual order.
 */
CpLineId cp_draft_add(CpDraft *draft, const char *text);
CpLineId cp_draft_insert_after(CpDraft *draft, CpLineId after, const char *text);

/* Both keep the line's id, its indentation and its comment. */
void cp_draft_replace(CpDraft *draft, CpLineId id, const char *text);
/* `field` is a present field of the line as it now stands; `spelling` is quoted already if it is a name. */
void cp_draft_replace_field(CpDraft *draft, CpLineId id, const CpField *field, const char *spelling);
/* The same for several, from left to right, in one parse of the line. */
void cp_draft_replace_fields(CpDraft *draft, CpLineId id, const CpField *fields, guint n_fields,
                             const char *spelling);

/* Replaces the first line of this kind, or adds one; with NULL removes them all. */
void cp_draft_set(CpDraft *draft, CpLineKind kind, const char *text);
/* Puts whole lines, up to a NULL, in place of `n_removed` from `index` on. One that takes the place of a line
 * of its kind takes its id too. */
void cp_draft_splice(CpDraft *draft, guint index, guint n_removed, const char *const *texts);
void cp_draft_remove(CpDraft *draft, CpLineId id);

/* NULL, with CP_ERROR_INVALID, if a change did not parse. The header becomes `ocmdp 2` if a line needs that.
 */
CpDocument *cp_draft_finish(const CpDraft *draft, GError **error);
