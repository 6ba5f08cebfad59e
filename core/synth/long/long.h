/* The best of all strategies where the counter is too long to list. docs/best.md has the method. */
#pragma once

#include "core/synth/standing/standing.h"

/* Improves the strategy and the limit until they are settled, or it is stopped, or it names an obstacle. It
 * takes any sound model, however small its bound. */
void cp_long_solve(CpStanding *standing, const CpControl *control);
