/* Edits of everything but the drawing and the strategies. As everywhere in core/edit, each returns a new
 * document, or NULL with a message for the user if what was typed is not what the place takes. */
#pragma once

#include "core/document/document.h"

/* NULL, "" and "inf" mean no bound. */
CpDocument *cp_edit_set_bound(const CpDocument *document, const char *expression, GError **error);
/* `end` is CP_LINE_FLOOR or CP_LINE_BOUND. */
CpDocument *cp_edit_set_stay(const CpDocument *document, CpLineKind end, gboolean stays, GError **error);
/* That of the question asked. It may begin with a comparison, and NULL and "" remove it. */
CpDocument *cp_edit_set_threshold(const CpDocument *document, const char *expression, GError **error);
/* Where the question asked has a `from`, that is what changes. */
CpDocument *cp_edit_set_start(const CpDocument *document, const char *state, const char *counter,
                              GError **error);
/* `targets` ends with NULL; an empty list means `*`. */
CpDocument *cp_edit_set_objective(const CpDocument *document, CpDirection direction, CpObjective kind,
                                  const char *const *targets, GError **error);
/* A NULL name removes the line; `offset` may be NULL. Rewards follow the name. */
CpDocument *cp_edit_set_counter(const CpDocument *document, const char *name, const char *offset,
                                GError **error);
/* `note` may have several lines. NULL and "" remove. */
CpDocument *cp_edit_set_description(const CpDocument *document, const char *title, const char *note,
                                    GError **error);

/* Changes the constant where it stands, or declares it after the others and before its first use. */
CpDocument *cp_edit_set_constant(const CpDocument *document, const char *name, const char *expression,
                                 GError **error);
/* Carries through to every expression. */
CpDocument *cp_edit_rename_constant(const CpDocument *document, const char *name, const char *new_name,
                                    GError **error);
CpDocument *cp_edit_remove_constant(const CpDocument *document, const char *name);
