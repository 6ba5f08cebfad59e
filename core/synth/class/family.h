/* A family is a part of the class: a range for each cut and, for each cell, a simplex of mixes. */
#pragma once

#include "core/synth/class/problem.h"

typedef struct {
    const CpProblem *problem;
    guint n_intervals;
    gboolean repeats;
    guint repeat_index;
    /* The range of each interval's start and, in a family that repeats, of the value after the period. */
    guint n_starts;
    fmpz *low, *high;
    /* A cell's simplex has a corner for each action that is present: [interval * n_slots + slot]. */
    guint8 *present;
    /* Of each cell: NULL while corner a is the pure action a, else borrowed weights [corner * n + action]. */
    const double **corners;
} CpFamily;

/* The members with this many intervals, which with the most is the whole class. Of a cyclic one, with fewer,
 * it is the strategies of that period. NULL if the sizes or the guards leave none. */
CpFamily *cp_family_of_class(const CpProblem *problem, guint n_intervals);
/* Every strategy on a partition in which guards cause no conflict. */
CpFamily *cp_family_of_partition(const CpProblem *problem, const CpPartition *partition);
CpFamily *cp_family_copy(const CpFamily *family);
void cp_family_free(CpFamily *family);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpFamily, cp_family_free)

/* Draws the consequences of narrowed ranges. FALSE if no member is left. */
gboolean cp_family_tighten(CpFamily *family);

static inline guint8 *cp_family_present(const CpFamily *family, guint interval, guint state)
{
    return family->present + cp_problem_first_slot(family->problem, interval, state);
}

guint cp_family_n_corners(const CpFamily *family, guint interval, guint state);
/* The weight of an action in a corner. */
double cp_family_corner(const CpFamily *family, guint interval, guint state, guint corner, guint action);
/* The most by which two corners differ in a weight. */
double cp_family_distance(const CpFamily *family, guint interval, guint state, guint a, guint b);
gboolean cp_family_has_fixed_cuts(const CpFamily *family);
/* An interval's core is the part that lies in it wherever the cuts fall. It begins at high[interval]. */
gboolean cp_family_has_core(const CpFamily *family, guint interval);

/* Where start `index` may lie, given the start before it. `high` may come out below `low`. */
void cp_family_cut_range(fmpz_t low, fmpz_t high, const CpFamily *family, guint index, const fmpz_t previous);
/* Moves each start, from the lowest on, to the nearest value that the earlier ones leave it. */
void cp_family_clamp_cuts(fmpz *starts, const CpFamily *family);

/* The partition with these n_starts starts. */
CpPartition *cp_family_partition(const CpFamily *family, const fmpz *starts);

/* The intervals that may hold a counter value from `from` to `to`, which is NULL for no end. */
void cp_family_intervals(const CpFamily *family, const fmpz_t from, const fmpz *to, guint *first,
                         guint *last);
