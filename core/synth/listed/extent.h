/* Whether a model can be listed, and how much of it. */
#pragma once

#include "core/synth/listed/listing.h"

typedef enum {
    CP_EXTENT_NONE,
    CP_EXTENT_REACHED, /* the configurations that plays from the start can reach */
    CP_EXTENT_BELOW,   /* every configuration up to a counter value that no play from there rises past */
    CP_EXTENT_WHOLE,
} CpExtentKind;

typedef struct {
    CpExtentKind kind;
    guint n_levels;    /* from 0 */
    double n_edges;    /* about */
    guint8 *is_listed; /* as in a CpListingPlan */
} CpExtent;

/* The widest that fits in memory. `also` is NULL, or a counter value at which it must hold every state. */
void cp_extent_find(CpExtent *extent, const CpModel *model, const CpQuestion *question, const fmpz *also,
                    const CpControl *control);
void cp_extent_clear(CpExtent *extent);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CpExtent, cp_extent_clear)

/* NULL with CP_ERROR_STOPPED or CP_ERROR_LIMIT. */
CpListing *cp_extent_list(const CpExtent *extent, const CpModel *model, const CpQuestion *question,
                          const CpControl *control, GError **error);
