/* Writes the values of a policy with a bonus as formulae, so closely that the bonus pays for the error. */
#pragma once

#include "core/synth/long/check.h"
#include "core/synth/long/values.h"

/* A ceiling that is still to be checked. NULL if stopped, or if it takes too many pieces. */
CpLongCeiling *cp_long_fit(const CpLongValues *values, const CpControl *control);
