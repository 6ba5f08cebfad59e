/* The long-run distribution of the counter under a strategy: the share of all time that a play from a
 * question's start spends at some counter values. A play that ends rests at that end, and one that rises for
 * ever is in every tail and at no value. Only the start of the question matters. */
#pragma once

#include "core/explore/sample.h"

/* Whether a number is an integer from 0 to the limit on counters. */
gboolean cp_is_counter_value(const fmpq_t number);

/* The share of the counter values from `from` to `to` (NULL for no end), in one state or with CP_NO_INDEX in
 * any. The result is as cp_verify() gives it with no threshold. */
CpVerification *cp_long_run_share(const CpModel *model, const CpQuestion *question,
                                  const CpStrategy *strategy, guint state, const fmpz_t from, const fmpz *to,
                                  guint digits, const CpControl *control);

/* Counter values worth showing, rising: every one of the first few, and round ones from there to the extent
 * of the model, spaced evenly or by equal factors. */
GArray *cp_distribution_counters(const CpModel *model, const CpQuestion *question,
                                 const CpPartition *partition, gboolean is_logarithmic);

#define CP_SERIES_POINT "exactly"
#define CP_SERIES_TAIL "at least"

/* Those two series against those counter values, shifted by the counter's offset. A sample that is short of
 * digits `is_unfinished`. FALSE if it was stopped. */
gboolean cp_explore_distribution(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy,
                                 guint state, gboolean is_logarithmic, const CpSink *sink, GError **error);
