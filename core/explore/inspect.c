#include "core/explore/inspect.h"

#include "core/chain/solve/evaluate.h"
#include "core/edit/strategy/intervals.h"
#include "core/edit/strategy/strategy-table.h"
#include "core/explore/curve.h"
#include "core/explore/labels.h"
#include "core/model/step.h"

enum {
    CURVE_POINTS = 120,
    MAX_SAMPLED_CUTS = 200,
    /* In a larger model, endings that cannot happen get no bar. */
    MAX_STATES_WITH_EMPTY_BARS = 4,
};

static CpSample *ending_sample(const CpModel *model, const CpQuestion *question, guint index)
{
    if (index == 2 * model->n_states) {
        CpSample *never = cp_sample_new("does not end");
        never->name = g_strdup("plays on for ever");
        return never;
    }
    const gboolean is_top = index >= model->n_states;
    const guint state = is_top ? index - model->n_states : index;
    cp_auto_fmpz(zero);
    const fmpz *end = is_top ? model->bound : zero;
    g_autofree char *counter = cp_counter_label(model, end);
    CpSample *sample = cp_sample_new(is_top ? "ends at the bound" : "ends at the bottom");
    sample->name = g_strdup_printf("%s at %s", model->states[state].name, counter);
    if (question->measure == CP_MEASURE_REACH && !question->barrier &&
        cp_event_holds(question->goal, state, end) && !cp_event_holds_always(question->goal, state))
        sample->note = g_strdup("meets the objective");
    return sample;
}

gboolean cp_explore_endings(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy,
                            const CpSink *sink, GError **error)
{
    const guint count = 2 * model->n_states + 1;
    CpValue *endings = cp_value_array_new(count);
    const gboolean is_done =
        cp_evaluate_endings(endings, model, question, strategy, sink->digits, sink->control, error);
    for (guint i = 0; i < count && is_done; i++) {
        const gboolean is_an_end =
            i < model->n_states ? !model->floor_stays : model->is_bounded && !model->bound_stays;
        const gboolean is_shown_empty = is_an_end && model->n_states <= MAX_STATES_WITH_EMPTY_BARS;
        if (cp_value_is_zero(&endings[i]) && !is_shown_empty && i + 1 < count)
            continue;
        CpSample *sample = ending_sample(model, question, i);
        fmpq_set_si(sample->x, i, 1);
        cp_value_set(&sample->value, &endings[i]);
        sink->take(sample, sink->user_data);
    }
    cp_value_array_free(endings, count);
    return is_done;
}

static void add_both_sides(GArray *counters, const fmpz *cuts, guint n_cuts)
{
    cp_auto_fmpz(below);
    for (guint i = 0; i < MIN(n_cuts, MAX_SAMPLED_CUTS); i++) {
        fmpz_sub_ui(below, cuts + i, 1);
        cp_counters_add(counters, below);
        cp_counters_add(counters, cuts + i);
    }
}

GArray *cp_curve_counters(const CpModel *model, const CpQuestion *question, const CpPartition *partition,
                          const fmpz_t extent, gboolean is_logarithmic)
{
    GArray *counters = cp_counters_new();
    cp_counters_spread(counters, extent, CURVE_POINTS, is_logarithmic);
    cp_auto_fmpz(end);
    if (model->floor_stays)
        cp_counters_add(counters, end);
    fmpz_one(end);
    cp_counters_add(counters, end);
    fmpz_sub_ui(end, extent,
                model->is_bounded && model->bound_stays && fmpz_equal(extent, model->bound) ? 0 : 1);
    cp_counters_add(counters, end);
    if (!cp_step_has_ended(model, question->start_counter))
        cp_counters_add(counters, question->start_counter);
    add_both_sides(counters, partition->starts + 1, partition->n_intervals - 1);
    g_autoptr(GArray) cuts = cp_step_cuts(model, question);
    add_both_sides(counters, (const fmpz *)cuts->data, cuts->len);
    cp_counters_sort(counters);
    if (is_logarithmic && counters->len > 1 && fmpz_is_zero(&g_array_index(counters, fmpz, 0)))
        g_array_remove_index(counters, 0);
    return counters;
}

static gboolean explore_curve(const CpModel *model, const CpQuestion *question, const char *name,
                              const CpStrategy *strategy, guint state, GArray *counters, const CpSink *sink,
                              GError **error)
{
    g_autoptr(CpValueCurve) curve =
        cp_value_curve_new(model, question, strategy, counters, sink->digits, sink->control, error);
    for (guint point = 0; curve && point < counters->len; point++) {
        CpSample *sample = cp_sample_new(name);
        fmpz_add(fmpq_numref(sample->x), &g_array_index(counters, fmpz, point), model->counter_offset);
        cp_value_set(&sample->value, cp_value_curve_at(curve, point, state));
        sink->take(sample, sink->user_data);
    }
    return curve != NULL;
}

gboolean cp_explore_curves(const CpModel *model, const CpQuestion *question, guint state,
                           gboolean is_logarithmic, const CpSink *sink, GError **error)
{
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autoptr(CpStrategy) only =
        model->n_strategies == 0 ? cp_model_choose_strategy(model, NULL, faults) : NULL;
    const guint count = MAX(model->n_strategies, 1);
    cp_auto_fmpz(extent);
    cp_auto_fmpz(own);
    for (guint i = 0; i < count; i++) {
        const CpStrategy *strategy = model->n_strategies > 0 ? model->strategies[i].strategy : only;
        if (strategy)
            cp_counter_extent(own, model, question, strategy->partition);
        cp_raise_to(extent, own);
    }
    for (guint i = 0; i < count; i++) {
        const CpStrategy *strategy = model->n_strategies > 0 ? model->strategies[i].strategy : only;
        if (!strategy)
            continue;
        g_autoptr(GArray) counters =
            cp_curve_counters(model, question, strategy->partition, extent, is_logarithmic);
        const char *name = only ? "value" : model->strategies[i].name;
        if (!explore_curve(model, question, name, strategy, state, counters, sink, error))
            return FALSE;
    }
    return TRUE;
}

CpOffer *cp_cell_offers(const CpModel *model, const CpPartition *partition, guint interval, guint state)
{
    const CpState *chooser = &model->states[state];
    CpOffer *offers = g_new0(CpOffer, chooser->n_actions);
    g_autofree gboolean *allowed = g_new0(gboolean, chooser->n_actions);
    const CpCellKind kind = cp_model_cell(allowed, model, partition, interval, state);
    if (kind == CP_CELL_NO_CHOICE)
        return offers;
    const gboolean can_be_cut = !partition->repeats || interval < partition->repeat_index;
    const fmpz *from = partition->starts + interval;
    cp_auto_fmpz(end);
    const gboolean has_end = cp_partition_end(end, partition, interval);
    for (guint i = 0; i <= model->n_guard_cuts && can_be_cut; i++) {
        const fmpz *counter = i < model->n_guard_cuts ? model->guard_cuts + i : from;
        if (fmpz_cmp(counter, from) < 0 || (has_end && fmpz_cmp(counter, end) > 0) ||
            cp_state_n_offered(chooser, counter) < 2)
            continue;
        for (guint a = 0; a < chooser->n_actions; a++) {
            if (cp_action_rule_at(&chooser->actions[a], counter))
                offers[a] = CP_OFFER_IN_PART;
        }
    }
    for (guint a = 0; a < chooser->n_actions && kind == CP_CELL_OPEN; a++) {
        if (allowed[a])
            offers[a] = CP_OFFER_THROUGHOUT;
    }
    return offers;
}

/* Takes the sample over, and hands it on with the value of a strategy; with NULL, the selected one. */
static gboolean score(CpSample *taken, const CpModel *model, const CpQuestion *question, const char *name,
                      const CpSink *sink, GError **error)
{
    g_autoptr(CpSample) sample = taken;
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autoptr(CpStrategy) strategy = cp_model_choose_strategy(model, name, faults);
    if (!strategy)
        sample->gap = g_strdup(cp_faults_first_error(faults)->message);
    else if (!cp_evaluate(&sample->value, model, question, strategy, sink->digits, sink->control, error))
        return FALSE;
    sink->take(g_steal_pointer(&sample), sink->user_data);
    return TRUE;
}

gboolean cp_explore_strategies(const CpModel *model, const CpQuestion *question, guint most,
                               const CpSink *sink, GError **error)
{
    for (guint i = 0; i < MIN(model->n_strategies, most); i++) {
        CpSample *sample = cp_sample_new("value");
        sample->name = g_strdup(model->strategies[i].name);
        fmpq_set_si(sample->x, i, 1);
        if (!score(sample, model, question, sample->name, sink, error))
            return FALSE;
    }
    return TRUE;
}

gboolean cp_explore_alternatives(const CpModel *model, const CpQuestion *question, guint interval,
                                 guint state, const CpSink *sink, GError **error)
{
    g_autoptr(CpStrategyTable) table = cp_table_new_drawn(model);
    g_autoptr(CpStrategy) drawn = cp_table_strategy(table);
    const CpMix *now = cp_strategy_mix(drawn, interval, state);
    const CpState *chooser = &model->states[state];
    g_autofree CpOffer *offers = cp_cell_offers(model, table->partition, interval, state);
    for (guint a = 0; a < chooser->n_actions; a++) {
        if (offers[a] == CP_OFFER_NOWHERE)
            continue;
        cp_control_report(sink->control, "Trying each action", (double)a / chooser->n_actions);
        g_autoptr(CpDocument) document = cp_edit_choose(model, interval, state, a, error);
        if (!document)
            return FALSE;
        g_autoptr(CpModel) changed = cp_model_compile(document, sink->control);
        if (!cp_control_check(sink->control, error))
            return FALSE;
        const gboolean is_chosen = now->n_picks == 1 && now->picks[0].action == a;
        CpSample *sample = cp_sample_new(is_chosen ? CP_SERIES_CHOSEN : CP_SERIES_ALTERNATIVE);
        sample->name = g_strdup(chooser->actions[a].name);
        sample->note = g_strdup(offers[a] == CP_OFFER_IN_PART ? "only where its guard offers it" : NULL);
        fmpq_set_si(sample->x, a, 1);
        if (!score(sample, changed, question, NULL, sink, error))
            return FALSE;
    }
    if (now->n_picks < 2)
        return TRUE;
    CpSample *sample = cp_sample_new(CP_SERIES_CHOSEN);
    sample->name = cp_mix_label(chooser, now);
    fmpq_set_si(sample->x, chooser->n_actions, 1);
    return score(sample, model, question, NULL, sink, error);
}
