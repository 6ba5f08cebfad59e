/* Automatic layout: states on a lattice, near their neighbours, with few crossings and the start on the left.
 * The same model always gets the same layout. */
#pragma once

#include "core/model/model.h"

typedef enum {
    CP_LAYOUT_MISSING, /* places the states that have no position, among those that have */
    CP_LAYOUT_AFRESH,  /* places them all, and forgets dots, bends and loops */
} CpLayoutScope;

/* Whether some state has no position. */
gboolean cp_layout_is_needed(const CpModel *model);

/* The model's document with positions. Once stopped, it gives the best so far at once. */
CpDocument *cp_layout(const CpModel *model, CpLayoutScope scope, const CpControl *control);
