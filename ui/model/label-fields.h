/* What can be typed about a part of the drawing, and what comes of it. */
#pragma once

#include "ui/draw/model/scene.h"

/* In the order in which they are shown. */
typedef enum {
    CP_ENTRY_NAME,
    CP_ENTRY_PROBABILITY,
    CP_ENTRY_UPDATE,
    CP_ENTRY_GUARD,
    CP_ENTRY_OUTCOMES,
    CP_ENTRY_DESTINATION,
    CP_ENTRY_FAMILY,
    CP_ENTRY_START,
    CP_N_ENTRIES,
} CpEntryKind;

/* What an entry first holds, or NULL where this part has no such entry. */
char *cp_entry_text(CpEntryKind kind, const CpLine *line, int outcome, gboolean asks_where);

/* `texts` has CP_N_ENTRIES items, NULL for those that did not change. A state that is named and does not
 * exist is added. NULL, with the reason, if something is refused. */
CpDocument *cp_entries_apply(const CpScene *scene, CpPart part, const char *const *texts, GError **error);

/* A remark on an action as it would stand: a number with no value, or how its probabilities add up. NULL if
 * there is nothing to say. */
char *cp_action_remark(const CpLine *action, const CpModel *model, gboolean *is_problem);
