/* Makes a strategy easier to read: fewer intervals, smaller fractions and rounder cuts. */
#pragma once

#include "core/synth/find/record.h"

/* Each change is certified. Fractions may cost a quarter of the gap, or whatever keeps a witness one; the
 * rest costs nothing that the digits show. Gives a new reference, also when stopped. */
CpRecord *cp_simplify(const CpRecord *record);
