/* Asking for a synthesis in few words, and checking what every answer must satisfy. */
#pragma once

#include "core/synth/search/synth.h"
#include "tests/support/fixtures.h"

typedef struct {
    const char
        *partition; /* else `intervals` of at most `size` values; with neither, the default partition */
    guint intervals;
    const char *size;
    gboolean cyclic, randomised;
    const char *gap;
    CpSynthOptions options;
    const CpControl *control;
    const CpQuestion *question; /* NULL for the one asked; it may differ from that in its threshold alone */
} Request;

CpStrategyClass *requested_class(const CpModel *model, Request request, GError **error);
CpSynthesis *try_request(const CpModel *model, Request request, GError **error);

/* Also checks that the strategy is in the class, obeys the guards and has the value claimed. */
CpSynthesis *request_synthesis(const CpModel *model, Request request);

/* A random model's text without its strategy and, unless `range` is NULL, with those lines for its bound and
 * start. */
char *random_model_move(const char *text, const char *range);

/* A random question's text without its strategy, and with another bound and start where those are not NULL.
 */
char *random_question_stretch(const char *text, const char *bound, const char *start);

/* The model of `text` with a threshold added. */
CpModel *model_with_threshold(const char *text, const fmpq_t threshold);

/* The best of the class's strategies whose probabilities are multiples of 1 / steps. FALSE if it has none. */
gboolean enumerate_best(CpValue *value, const CpModel *model, Request request, guint steps);

/* That a strategy of this value would not pass the limit. */
void assert_within_limit(const CpModel *model, const CpValue *value, const CpSynthesis *synthesis);

/* That the strategy found is at most 10^-9 worse, relatively, than this value. */
void assert_as_good_as(const CpModel *model, const CpValue *value, const CpSynthesis *synthesis);

/* That the search proved this optimum. */
void assert_optimum(const CpModel *model, const CpSynthesis *synthesis, const char *expression);
