/* The reasons for the best of all strategies. */
#include "core/synth/best/best.h"

#include "core/base/error.h"
#include "core/synth/listed/explain.h"

enum {
    /* With few states and more edges than this, the engine is far quicker than a listing. */
    FEW_STATES = 32,
    FEW_EDGES = 200000,
    MAX_SEARCHES = 40,
    MAX_GAP_DIGITS = 27,
};

#define SECONDS_FOR_A_SEARCH 2.0

static CpReasons *reasons_of(const CpModel *model, const CpQuestion *question, const CpStrategy *best,
                             gboolean is_best_everywhere, const fmpz *counters, guint n_counters,
                             guint digits, const CpControl *control, GError **error)
{
    CpReasons *reasons =
        cp_reasons_of_strategy(model, question, best, counters, n_counters, digits, control, error);
    for (gsize i = 0; reasons != NULL && i < (gsize)n_counters * model->n_states; i++)
        reasons->at[i].is_optimal = is_best_everywhere;
    if (reasons != NULL && question->measure == CP_MEASURE_AVERAGE)
        cp_listed_estimate_biases(reasons, model, question, best, control);
    return reasons;
}

CpReasons *cp_best_reasons(const CpModel *model, const CpQuestion *question, const CpStrategy *best,
                           gboolean is_best_everywhere, const fmpz *counters, guint n_counters, guint digits,
                           const CpControl *control, GError **error)
{
    if (n_counters == 0)
        return cp_reasons_new(model, question, counters, 0);
    g_auto(CpExtent) extent;
    cp_extent_find(&extent, model, question, counters + n_counters - 1, control);
    if (extent.kind != CP_EXTENT_NONE && (extent.n_edges <= FEW_EDGES || model->n_states > FEW_STATES))
        return cp_listed_reasons(model, question, &extent, counters, n_counters, digits, control, error);
    if (best != NULL)
        return reasons_of(model, question, best, is_best_everywhere, counters, n_counters, digits, control,
                          error);
    g_autoptr(CpStanding) standing = cp_best(model, question, &(CpBestOptions){.digits = digits}, control);
    if (standing->strategy != NULL)
        return reasons_of(model, question, standing->strategy, standing->is_best_everywhere, counters,
                          n_counters, digits, control, error);
    if (cp_control_check(control, error))
        g_set_error_literal(error, CP_ERROR, CP_ERROR_LIMIT, "no strategy was found");
    return NULL;
}

typedef struct {
    guint state;
    fmpz_t counter;
    CpValue optimum;
} Search;

typedef struct {
    const CpModel *model;
    const CpQuestion *question;
    guint digits;
    const CpControl *control;
    Search searches[MAX_SEARCHES];
    guint n_searches;
    gboolean has_failed;
} Searches;

/* The optimum lies between a strategy's value and the limit. FALSE unless these are within the gap. */
static gboolean enclose_optimum(Search *search, const Searches *self, const fmpq *gap)
{
    g_autoptr(CpQuestion) question = cp_question_copy(self->question);
    question->start_state = search->state;
    fmpz_set(question->start_counter, search->counter);
    const CpControl brief = cp_control_within(self->control, SECONDS_FOR_A_SEARCH);
    g_autoptr(CpStanding) standing =
        cp_best(self->model, question, &(CpBestOptions){.gap = gap, .digits = self->digits}, &brief);
    if (!cp_standing_is_optimal(standing))
        return FALSE;
    const CpValue *value = &standing->value, *limit = &standing->limit;
    cp_value_set(&search->optimum, value);
    if (cp_value_infinity(value) != 0 ||
        (value->is_exact && limit->is_exact && fmpq_equal(value->exact, limit->exact)))
        return TRUE;
    cp_auto_arb(ball);
    arb_union(ball, value->ball, limit->ball, cp_digits_precision(standing->digits) + FLINT_BITS);
    cp_value_forget(&search->optimum, value->range);
    cp_value_set_ball(&search->optimum, ball);
    return TRUE;
}

static const CpValue *optimum_at(guint state, const fmpz_t counter, gpointer user_data)
{
    Searches *self = user_data;
    for (Search *search = self->searches; search < self->searches + self->n_searches; search++)
        if (search->state == state && fmpz_equal(search->counter, counter))
            return &search->optimum;
    if ((self->has_failed = self->has_failed || self->n_searches == MAX_SEARCHES))
        return &self->searches->optimum;
    Search *search = &self->searches[self->n_searches++];
    search->state = state;
    fmpz_init_set(search->counter, counter);
    cp_value_init(&search->optimum);
    cp_auto_fmpq(fine);
    fmpq_set_si(fine, 1, 10);
    fmpq_pow_si(fine, fine, MIN(self->digits + 2, MAX_GAP_DIGITS));
    self->has_failed = !enclose_optimum(search, self, fine) && !enclose_optimum(search, self, NULL);
    return &search->optimum;
}

void cp_best_prove_reason(CpReason *reason, const CpModel *model, const CpQuestion *question, guint digits,
                          const CpControl *control)
{
    if (reason->is_optimal)
        return;
    g_autoptr(CpReasons) fresh = cp_reasons_new(model, question, reason->counter, 1);
    CpReason *proved = &fresh->at[reason->state];
    Searches self = {model, question, digits, control, .n_searches = 0};
    cp_reason_look_ahead(proved, model, question, digits, optimum_at, &self);
    for (guint i = 0; i < self.n_searches; i++) {
        fmpz_clear(self.searches[i].counter);
        cp_value_clear(&self.searches[i].optimum);
    }
    if (self.has_failed)
        return;
    for (guint i = 0; i < reason->n_actions; i++) {
        CpActionReason *offered = &reason->actions[i];
        cp_value_set(&offered->value, &proved->actions[i].value);
        offered->is_tied = proved->actions[i].is_tied && (offered->is_tied || !offered->has_bias);
    }
    cp_value_set(&reason->value, &proved->value);
    reason->ties_are_exact = proved->ties_are_exact;
    reason->is_optimal = TRUE;
}
