#include "core/synth/long/simplify.h"

#include <string.h>

#include "core/chain/solve/evaluate.h"
#include "core/model/step.h"
#include "core/synth/listed/merge.h"
#include "core/synth/long/choose.h"

enum {
    TIE_BITS = 10, /* by which a tie lies within the gap */
    LOSS_BITS = 3, /* and the loss from any start */
    SHORT_LENGTH = 8,
    MAX_PROBES = 24,
};

typedef enum {
    ALL_TIES,
    TIES_WITH_NEIGHBOURS, /* only the moves of the long intervals spread, and those keep theirs */
    N_WAYS,
} Way;

typedef struct {
    const CpLongValues *values;
    const CpLongGame *game;
    int bits;
    GPtrArray *ties; /* for each interval, by move of its menu */
} Simplifier;

static void strike_losers(guint8 *is_tied, const Simplifier *simplifier, const CpLongSpan *span)
{
    const CpLongZone *zone = cp_long_zone_at(simplifier->game, span->from);
    CpWide distance = MIN(span->from - zone->from, zone->end - 1 - span->from);
    g_autofree CpLongValue *sample = cp_long_span_sample(span);
    for (guint q = 0; q < simplifier->game->n_states; q++) {
        CpReal scale = cp_long_values_above(simplifier->values, &sample[q], CP_LONG_ZERO), size;
        if (simplifier->game->question->measure == CP_MEASURE_AVERAGE)
            scale = cp_long_gain(&scale);
        for (guint m = zone->menu->first[q]; m < zone->menu->first[q + 1]; m++) {
            if (!is_tied[m] || m == span->row->cells[q].move)
                continue;
            CpReal gain = cp_long_advantage(&size, simplifier->values, sample, (CpLongPlace){q, span->from},
                                            &zone->menu->moves[m]);
            is_tied[m] =
                gain.sign >= 0 || cp_long_is_negligible(&gain) ||
                !cp_real_exceeds(&gain, &scale, -simplifier->bits - TIE_BITS - cp_wide_bits(distance));
        }
    }
}

/* Looks at the parts that touch an end of the interval. */
static void survey(guint8 *is_tied, const Simplifier *simplifier, const CpLongSpan *span,
                   const CpLongInterval *interval)
{
    CpWide length = span->block->length;
    if (length == 1 ||
        (length > SHORT_LENGTH && span->from > interval->from && span->from + length < interval->end))
        return;
    CpLongSpan lower, upper;
    g_autofree CpLongValue *seam = cp_long_span_split(span, &lower, &upper);
    survey(is_tied, simplifier, &lower, interval);
    if (upper.from >= cp_long_horizon(simplifier->values->blocks))
        return;
    strike_losers(is_tied, simplifier, &upper);
    survey(is_tied, simplifier, &upper, interval);
}

static gboolean is_long(const CpLongInterval *interval)
{
    return interval->end - interval->from > 16 * SHORT_LENGTH;
}

static gboolean is_neighbours(const GArray *policy, guint index, guint state, guint action)
{
    for (int way = -1; way <= 1; way += 2) {
        guint i = index;
        while (i < policy->len && !is_long(cp_long_interval(policy, i)))
            i += way;
        const CpLongRow *row = i < policy->len ? cp_long_interval(policy, i)->row : NULL;
        if (row != NULL && row->menu->moves[row->cells[state].move].action == action)
            return TRUE;
    }
    return FALSE;
}

static CpStrategy *merge_ties(const Simplifier *simplifier, Way way)
{
    const CpModel *model = simplifier->game->model;
    const GArray *policy = simplifier->values->policy;
    g_autoptr(CpMerger) merger = cp_merger_new(model);
    cp_auto_fmpz(counter);
    for (guint i = 0; i < simplifier->ties->len; i++) {
        const CpLongRow *row = cp_long_interval(policy, i)->row;
        const guint8 *is_tied = simplifier->ties->pdata[i];
        cp_wide_to_fmpz(counter, cp_long_interval(policy, i)->from);
        if (cp_step_has_ended(model, counter))
            continue;
        for (guint q = 0; q < model->n_states; q++)
            for (guint m = row->menu->first[q]; m < row->menu->first[q + 1]; m++) {
                guint action = row->menu->moves[m].action;
                if (action == CP_NO_INDEX)
                    cp_merger_allow_offered(merger, q, counter);
                else if (cp_state_has_choice_at(&model->states[q], counter) && is_tied[m] &&
                         (way == ALL_TIES || m == row->cells[q].move || is_neighbours(policy, i, q, action)))
                    cp_merger_allow(merger, q, action);
            }
        cp_merger_advance(merger, counter);
    }
    cp_merger_close(merger);
    return cp_merger_strategy(merger);
}

static gboolean matches(const CpValue *value, const CpValue *model, gboolean maximise, int bits)
{
    cp_auto_arf(own);
    cp_auto_arf(other);
    cp_auto_arf(slack);
    (maximise ? cp_value_lower : cp_value_upper)(own, value);
    (maximise ? cp_value_lower : cp_value_upper)(other, model);
    if (arf_is_finite(other)) {
        arf_abs(slack, other);
        arf_mul_2exp_si(slack, slack, -bits);
        (maximise ? arf_sub : arf_add)(other, other, slack, 2 * bits + FLINT_BITS, ARF_RND_DOWN);
    }
    return arf_cmp(own, other) * (maximise ? 1 : -1) >= 0;
}

static gboolean is_as_good(const CpStanding *standing, const CpStrategy *simple, int bits,
                           const CpControl *control)
{
    const CpPartition *cuts = standing->strategy->partition;
    g_autoptr(GArray) counters = cp_counters_new();
    for (guint i = 0; i < cuts->n_intervals; i += cuts->n_intervals / MAX_PROBES + 1)
        cp_counters_add(counters, cuts->starts + i);
    cp_counters_add(counters, cuts->starts + cuts->n_intervals - 1);
    cp_counters_sort(counters);
    gsize n = (gsize)counters->len * standing->model->n_states;
    CpValue *values = cp_value_array_new(2 * n);
    gboolean holds = TRUE;
    for (gsize i = 0; holds && i < 2; i++)
        holds = cp_evaluate_at(values + i * n, standing->model, standing->question,
                               i == 0 ? simple : standing->strategy, (const fmpz *)counters->data,
                               counters->len, standing->digits, control, NULL);
    for (gsize i = 0; holds && i < n; i++)
        holds = matches(&values[i], &values[n + i], standing->maximise, bits + LOSS_BITS);
    cp_value_array_free(values, 2 * n);
    return holds;
}

static void try_simple(CpStanding *standing, const CpStrategy *simple, int bits, const CpControl *control)
{
    cp_auto_value(value);
    if (simple->partition->n_intervals >= standing->strategy->partition->n_intervals ||
        !cp_evaluate(&value, standing->model, standing->question, simple, standing->digits, control, NULL) ||
        !matches(&value, &standing->value, standing->maximise, bits + TIE_BITS - LOSS_BITS))
        return;
    /* A view of the standing with that value, which owns nothing. */
    CpStanding trial = *standing;
    trial.value = value;
    gboolean is_exact_loss = standing->value.is_exact && standing->limit.is_exact && !value.is_exact;
    if (is_exact_loss || !cp_standing_is_optimal(&trial) || !is_as_good(standing, simple, bits, control))
        return;
    /* With a threshold to pass, no loss is small enough. */
    if (standing->verdict == CP_VERDICT_NONE)
        g_clear_pointer(&standing->strategy, cp_strategy_free);
    cp_standing_offer(standing, simple, &value);
}

void cp_long_simplify(CpStanding *standing, const CpLongValues *values, int bits, const CpControl *control)
{
    const CpLongGame *game = values->blocks->game;
    if (game->shape.period > 1 || standing->strategy->partition->n_intervals == 1)
        return;
    g_autoptr(GPtrArray) ties = g_ptr_array_new_with_free_func(g_free);
    Simplifier simplifier = {values, game, bits, ties};
    for (guint i = 0; i < values->policy->len - game->has_tail; i++) {
        const CpLongInterval *interval = cp_long_interval(values->policy, i);
        guint8 *is_tied = g_new(guint8, interval->row->menu->n_moves);
        memset(is_tied, TRUE, interval->row->menu->n_moves);
        g_ptr_array_add(ties, is_tied);
        if (cp_control_stopped(control))
            return;
        CpLongSpan span = cp_long_span(values, i);
        strike_losers(is_tied, &simplifier, &span);
        survey(is_tied, &simplifier, &span, interval);
    }
    for (Way way = 0; way < N_WAYS; way++) {
        g_autoptr(CpStrategy) simple = merge_ties(&simplifier, way);
        try_simple(standing, simple, bits, control);
    }
}
