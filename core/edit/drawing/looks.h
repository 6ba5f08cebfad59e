/* How states and actions are drawn where the user has said so: the `view state` and `view action` lines,
 * whose words docs/editor.md explains. Looks go by line, so they follow renames and deletions. */
#pragma once

#include "core/document/draft.h"
#include "core/document/expression.h"

/* Positions, offsets and bends stay within this distance of 0. */
#define CP_MAX_COORDINATE 1e6
#define CP_GRID_STEP 20.0

/* How a state's actions are shown. */
typedef enum {
    CP_LISTING_AUTOMATIC,
    CP_LISTING_ARROWS,
    CP_LISTING_SHORT_TABLE,
    CP_LISTING_FULL_TABLE,
} CpListing;

/* A number that is NAN is left to the program. */
typedef struct {
    double dot_x, dot_y; /* from the state's centre; a state's own dot is that of its table */
    double loop;         /* degrees, anticlockwise from the right */
    GArray *bends;       /* of double: how far to its left each outcome's arrow bulges */
    CpListing listing;
} CpLook;

double cp_look_bend(const CpLook *look, guint outcome);
void cp_look_set_bend(CpLook *look, guint outcome, double bend);
/* Leaves every number to the program again. */
void cp_look_reset(CpLook *look);

typedef struct CpLooks CpLooks;

CpLooks *cp_looks_read(const CpDocument *document);
void cp_looks_free(CpLooks *looks);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpLooks, cp_looks_free)

/* The look of a state's or an action's line. Never NULL. */
const CpLook *cp_looks_get(const CpLooks *looks, CpLineId subject);
CpLook *cp_looks_change(CpLooks *looks, CpLineId subject);
/* Gives a new line the look that a line of another document has. */
void cp_looks_carry(CpLooks *looks, CpLineId subject, const CpLooks *other, CpLineId original);

/* Brings the `view` lines up to date with the looks, and with the states and actions of the draft. */
void cp_looks_write(const CpLooks *looks, CpDraft *draft);

/* FALSE where a state's line gives no position, or one that has no value. `constants` may be NULL. */
gboolean cp_state_position(const CpLine *state, const CpConstants *constants, double *x, double *y);
/* Rounded, and within the limit. */
int cp_coordinate_round(double coordinate);
