/* Edits of a document's list of strategies. Each returns a new document; those that take a GError return
 * NULL, with a message for the user, where they cannot be done. */
#pragma once

#include "core/model/model.h"

/* What a strategy is called until the user names it. */
#define CP_NEW_STRATEGY_NAME "mine"

/* Adds a strategy on the cuts now drawn, with the first action on offer in every cell, and selects it. */
CpDocument *cp_edit_new_strategy(const CpModel *model);
CpDocument *cp_edit_select_strategy(const CpDocument *document, const char *name);
CpDocument *cp_edit_rename_strategy(const CpDocument *document, const char *name, const char *new_name,
                                    GError **error);
/* The copy has a name of its own, and is selected. */
CpDocument *cp_edit_duplicate_strategy(const CpDocument *document, const char *name);
CpDocument *cp_edit_delete_strategy(const CpDocument *document, const char *name);

/* Keeps strategies whole after any other edit: a first choice makes a strategy, a new choice fills its
 * cells, the last row follows a raised bound, and rows are cut where a guard withdraws their action. Rows
 * that do not run on, and probabilities that do not sum to 1, are left for the user to mend.
 * Returns a new reference to the model's own document when nothing is needed. */
CpDocument *cp_edit_complete_strategies(const CpModel *model);
