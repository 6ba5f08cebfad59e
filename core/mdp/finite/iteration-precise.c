/* Policy iteration at any precision, and with no underflow. */
#define NUM_ROUNDING ARF_RND_DOWN
#include "core/mdp/number-precise.h"

#include "core/mdp/finite/factors-body.h"
#include "core/mdp/finite/rounded-body.h"

const CpIteratorKind cp_iterator_precise = {create, destroy, measure, optimise, overshoot, average};
