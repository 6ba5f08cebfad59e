/* A question in words, alike wherever it is shown. Counter values are those of the file, with no offset. */
#pragma once

#include "core/model/model.h"

/* How the words of every probability begin. */
#define CP_PROBABILITY_OF "the probability of "

/* What is measured, and from where: "the expected time until reaching jobs = 0, from server at 1". The
 * question has a start. */
char *cp_question_words(const CpModel *model, const CpQuestion *question);

/* "probability", "total" or "average": the JSON's `measure`, and what to call a value. */
const char *cp_measure_name(const CpQuestion *question);
/* For an axis or a column: "probability", "expected time", "average cost". */
char *cp_value_heading(const CpModel *model, const CpQuestion *question);

/* "at least", "above", "at most" or "below". */
const char *cp_comparison_words(CpComparison comparison);
