/* A game as a finite graph, which lists the levels near each cut. The rest of a zone is one node for each
 * state, in which the player may pick the level anew at every step, and so can do whatever a strategy can. */
#pragma once

#include "core/graph/choices.h"
#include "core/synth/long/game.h"

typedef struct {
    const CpLongGame *game;
    CpChoiceGraph
        graph; /* its first nodes are the CpLongEnd, and its last the states at the highest levels */
    guint start;
    GByteArray *is_free; /* of each choice: it may earn nothing */
    GPtrArray *moves;    /* the CpLongMove of each choice */

    /* What the graph is made from. */
    int step;
    GArray *bands, *first_choice, *first_target, *targets;
} CpLongSketch;

/* NULL if it would be too large, or if stopped. */
CpLongSketch *cp_long_sketch_new(const CpLongGame *game, const CpControl *control);
void cp_long_sketch_free(CpLongSketch *sketch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpLongSketch, cp_long_sketch_free)
