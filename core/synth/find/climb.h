/* Local search: a candidate that moves to any better neighbour. The moves return whether they found one. */
#pragma once

#include "core/synth/find/worker.h"

typedef struct {
    CpWorker *worker;
    const CpFamily *whole; /* the class, for the candidate's number of intervals */
    CpCandidate *current;
    arf_t score;
    double step; /* of the last gradient step */
} CpClimb;

/* Takes `trial`, which may be NULL, and moves there if it is better. If not NULL, `score` gets its score. */
gboolean cp_climb_try(CpClimb *climb, CpCandidate *trial, arf_struct *score);

/* Pure moves: policy improvement weighted by visits; one cell at a time; one cut at a time, by bisection. */
gboolean cp_climb_improve(CpClimb *climb);
gboolean cp_climb_flip(CpClimb *climb, GRand *rand);
gboolean cp_climb_move_cuts(CpClimb *climb);

/* Randomised moves: along the gradient; and along one edge of one cell's simplex at a time. */
gboolean cp_climb_gradient(CpClimb *climb);
gboolean cp_climb_shift_weights(CpClimb *climb);

/* A copy with one cut moved. Later cuts give way where the sizes ask for it. */
CpCandidate *cp_move_cut(const CpCandidate *candidate, const CpFamily *whole, guint index,
                         const fmpz_t start);
