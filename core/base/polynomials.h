/* Arb's polynomials, wherever FLINT 2 and FLINT 3 keep them. */
#pragma once

#include "core/base/numbers.h"

#if __FLINT_VERSION >= 3
#include <flint/arb_poly.h>
#else
#include <arb_poly.h>
#endif
