/* Edits of `reward` lines. Each returns a new document, or NULL with a message for the user. */
#pragma once

#include "core/document/draft.h"

/* Adds a line to the last reward, or else a first one that charges for the counter. */
CpDocument *cp_edit_add_reward(const CpDocument *document, CpLineId *added, GError **error);
CpDocument *cp_edit_remove_reward(const CpDocument *document, const CpLine *line, GError **error);

/* Moves the line to the reward of this name. Questions follow the last line of a reward. */
CpDocument *cp_edit_rename_reward(const CpDocument *document, const CpLine *line, const char *name,
                                  GError **error);
CpDocument *cp_edit_set_reward_amount(const CpDocument *document, const CpLine *line, const char *expression,
                                      GError **error);

/* Where it applies: "in busy by fast when 3.. once", or "" for everywhere. The name of a state or of an
 * action may be typed alone. */
char *cp_reward_scope_text(const CpLine *line);
CpDocument *cp_edit_set_reward_scope(const CpDocument *document, const CpLine *line, const char *typed,
                                     GError **error);

/* Removes the line, unless a question needs it as the last of its name: then it pays nothing. */
void cp_draft_retire_reward(CpDraft *draft, const CpLine *line);
