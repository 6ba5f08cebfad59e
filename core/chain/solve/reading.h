/* The value of a question, read from the fate of a start: its sinks and its tallies. */
#pragma once

#include "core/arith/dense/matrix.h"
#include "core/question/question.h"

/* Reads a fate in Booleans, which says all that there is to say of 0, 1 and the infinities. It must come
 * before any other reading of a total or an average. Returns NULL, or why no arithmetic will tell the value.
 * `is_doubtful` says that "lost" may be zero where it seems positive. */
const char *cp_read_support(CpValue *value, const CpQuestion *question, const CpMatrix *fate, guint row,
                            gboolean is_doubtful);

/* Narrows the value by a fate in floats, balls or fractions. */
void cp_read_fate(CpValue *value, const CpQuestion *question, const CpMatrix *fate, guint row,
                  slong precision);

/* Narrows a value by so much gained less so much paid, at the place where the row stands. */
void cp_read_tallies(CpValue *value, const CpMatrix *fate, guint row, CpTallySeries gained, slong precision);

/* For a probability, the column of a fate that holds it or, with `is_complement`, one minus it. */
guint cp_probability_column(const CpQuestion *question, const CpMatrix *fate, gboolean is_complement);
/* For a total or an average, the series whose first column is gained. The next is what is paid. */
CpTallySeries cp_gained_series(const CpQuestion *question);
