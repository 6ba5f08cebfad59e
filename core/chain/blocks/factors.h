/* A long jump forgets the phase in which it began: its rows become proportional. It then factors into the
 * choice of a class of landings and, for each class, one distribution of phases. The classes are the phases
 * of a much smaller walk.
 *
 * Nothing is assumed. How far the product is from the jump is measured entry by entry, and counted as one
 * more scaling of its rows. */
#pragma once

#include "core/chain/blocks/walk.h"

typedef struct {
    CpWalk small;    /* the classes that land below, then those that land above */
    CpMatrix *leave; /* from each phase of a level, a passage of the small walk, with the jump's sinks and
                        tallies */
    CpMatrix *land;  /* from each class, a passage of the walk */
} CpFactors;

/* For a jump in floats. NULL if it has more than `max_classes`, or if some entry is further from the product
 * than `tolerance`, in the floats' units; *distance is then a distance that some entry has, or infinite. */
CpFactors *cp_factors_new(double *distance, const CpWalk *walk, const CpMatrix *jump, guint max_classes,
                          double tolerance);
void cp_factors_free(CpFactors *factors);
