/* Policy iteration in doubles, by elimination. */
#include "core/mdp/number-fast.h"

#include "core/mdp/finite/factors-body.h"
#include "core/mdp/finite/rounded-body.h"

const CpIteratorKind cp_iterator_fast = {create, destroy, measure, optimise, overshoot, average};
