/* Seeded random documents for property tests. */
#pragma once

#include <glib.h>

typedef struct {
    guint max_states;
    guint max_bound; /* at least 2; or 0 for no bound */
    int max_update;
    gboolean guards;
    gboolean mixes;   /* the strategy may randomise */
    gboolean repeats; /* and may repeat */
} RandomShape;

/* A sound document with states s0, s1, ..., two actions `a` and `b` in each, a random objective and
 * direction, no threshold, and one strategy. Few outcomes and even odds make traps and zero drift common. */
char *random_model_text(GRand *rand, const RandomShape *shape);
