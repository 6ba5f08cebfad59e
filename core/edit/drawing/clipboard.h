/* Parts of a drawing as document text, for copying, pasting and duplicating. */
#pragma once

#include "core/edit/drawing/drawing.h"

/* A document that holds these states with all their actions, these actions (an outcome stands for its
 * action), their `view` lines, their rewards and the constants that they use. */
char *cp_drawing_copy(const CpDocument *document, const CpPart *parts, guint n_parts);

/* Adds the states and actions of a document's text, whose first line may be missing. Names that are taken
 * get a number. A state that the text only mentions is the one of that name here, or else is declared; a
 * constant that is declared here keeps its value. The middle of the new states goes to (x, y), or
 * below it as far as it takes to find room.
 *
 * Appends to `pasted` the CpPart of each new state, and of each new action of an old state. */
CpDocument *cp_edit_paste(const CpDocument *document, const char *text, double x, double y, GArray *pasted,
                          GError **error);
