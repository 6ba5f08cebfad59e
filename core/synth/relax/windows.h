/* Which counter values a relaxation keeps apart: windows around the ends, the start, the resets, and the cuts
 * of the question and of the family. Between two windows lies a far stretch, in which the counter is
 * forgotten.
 *
 * A far stretch overlaps each neighbour by the margin. A play enters it on leaving a window, and leaves it a
 * margin deep inside one, so that getting straight back against a drift is exponentially unlikely. */
#pragma once

#include "core/synth/class/family.h"

/* One counter value of a window, or the values of a far stretch that share their place in a short period. */
typedef struct {
    fmpz counter; /* the least of them */
    guint region;
    gboolean is_far;
    guint first_interval, last_interval; /* those that may hold it */
} CpPlace;

/* A window and the far stretch above it. */
typedef struct {
    guint first_place, length;
    guint n_residues; /* the far places follow the window's; 0 in the window under the bound */
    guint top_residue;
    gboolean is_open;
    fmpz far_from, far_to;
} CpRegion;

#define CP_FIRST_MARGIN 16

typedef struct {
    guint margin;
    guint n_regions, n_places;
    CpRegion *regions;
    CpPlace *places;
} CpWindows;

/* NULL where even the fewest windows would take too much memory. */
CpWindows *cp_windows_new(const CpFamily *family, guint margin);
void cp_windows_free(CpWindows *windows);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpWindows, cp_windows_free)

/* The place of a counter value that lies in a window. */
guint cp_windows_place(const CpWindows *windows, const fmpz_t counter);

/* The intervals of a family that may hold a place. */
void cp_windows_intervals(const CpWindows *windows, const CpPlace *place, const CpFamily *family,
                          guint *first, guint *last);
