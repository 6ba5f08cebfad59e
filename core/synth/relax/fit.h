/* From what each choice of a relaxed MDP would lose to the member of a family that loses least. It only
 * steers. */
#pragma once

#include "core/synth/class/candidate.h"
#include "core/synth/relax/relaxed-mdp.h"

/* Sums a number for each choice into totals[interval * n_slots + slot of its corner], the intervals being
 * those of the family. A place that several may hold counts in each, or with `only_sure` in none. */
double *cp_tally(const CpFamily *family, const CpRelaxedMdp *relaxed, const double *of_choice,
                 gboolean only_sure);

/* The present corner with the least total. */
guint cp_least_corner(const CpFamily *family, const double *totals, guint interval, guint state);

/* Places the cuts, and gives each cell its corner of least regret; or, with `uses`, a mix of its corners in
 * proportion to that number for each choice. `relaxed` may be NULL. Sets the regret that remains. The
 * result is a member of the family if its cuts are fixed or there are no guards, and else of the class or
 * NULL. */
CpCandidate *cp_fit(const CpFamily *family, const CpRelaxedMdp *relaxed, const double *regrets,
                    const double *uses, double *remaining);
