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

typedef enum {
    RANDOM_REACH,
    RANDOM_AVOID, /* these two may have a `before` */
    RANDOM_TOTAL,
    RANDOM_TOTAL_UNTIL,
    RANDOM_DISCOUNTED, /* may have an `until` */
    RANDOM_AVERAGE,
    N_RANDOM_MEASURES,
} RandomMeasure;

/* Likewise a version 2 document with a counter `k`, a reward `r` and one question `q`. Each of these comes up
 * in some: held ends, resets, continuous time, families, states that offer nothing, and rewards of degree up
 * to 4, negative ones where the measure allows. No state has more than two actions. */
char *random_question_text(GRand *rand, const RandomShape *shape, RandomMeasure measure);
