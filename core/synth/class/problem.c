#include "core/synth/class/problem.h"

#include <math.h>

#include "core/base/error.h"

#define MAX_INTERVALS 100000
#define MAX_WEIGHTS 4000000
/* Rarer outcomes could underflow in products of doubles. */
#define SMALLEST_FAST_ODDS 1e-60

static gboolean is_always_offered(const CpProblem *problem, const CpAction *action)
{
    cp_auto_fmpz(counter);
    fmpz_set_ui(counter, problem->lowest);
    for (const CpRule *rule; (rule = cp_action_rule_at(action, counter)) != NULL;) {
        fmpz_add_ui(counter, rule->to, 1);
        if (!rule->has_end || cp_model_is_past_top(problem->model, counter))
            return TRUE;
    }
    return FALSE;
}

double cp_nearest_double(const fmpq_t fraction)
{
    cp_auto_arf(rounded);
    arf_set_fmpq(rounded, fraction, 53, ARF_RND_NEAR);
    return arf_get_d(rounded, ARF_RND_NEAR);
}

static double *rule_odds(CpProblem *problem, const CpRule *rule)
{
    double *odds = g_new(double, rule->n_outcomes);
    for (guint i = 0; i < rule->n_outcomes; i++) {
        odds[i] = cp_nearest_double(rule->outcomes[i].probability);
        problem->fits_doubles &= odds[i] >= SMALLEST_FAST_ODDS;
        problem->can_rise |= rule->outcomes[i].update > 0;
        problem->max_update = MAX(problem->max_update, (guint)ABS(rule->outcomes[i].update));
    }
    return odds;
}

static void tabulate(CpProblem *problem)
{
    const CpModel *model = problem->model;
    problem->n_states = model->n_states;
    problem->first_slot = g_new0(guint, model->n_states + 1);
    for (guint state = 0; state < model->n_states; state++)
        problem->first_slot[state + 1] = problem->first_slot[state] + model->states[state].n_actions;
    problem->n_slots = problem->first_slot[model->n_states];
    problem->guarded = g_new0(gboolean, model->n_states);
    problem->first_rule = g_new0(guint, problem->n_slots + 1);
    problem->fits_doubles = TRUE;
    problem->max_update = 1;

    GPtrArray *odds = g_ptr_array_new();
    for (guint state = 0, slot = 0; state < model->n_states; state++) {
        for (guint a = 0; a < model->states[state].n_actions; a++, slot++) {
            const CpAction *action = &model->states[state].actions[a];
            problem->guarded[state] |= !is_always_offered(problem, action);
            for (guint rule = 0; rule < action->n_rules; rule++)
                g_ptr_array_add(odds, rule_odds(problem, &action->rules[rule]));
            problem->first_rule[slot + 1] = odds->len;
        }
        problem->has_guards |= problem->guarded[state];
    }
    problem->odds = (double **)g_ptr_array_free(odds, FALSE);
}

static CpPartition *below_bound(const CpProblem *problem, const CpPartition *partition)
{
    guint kept = partition->n_intervals;
    while (kept > 1 && cp_model_is_past_top(problem->model, &partition->starts[kept - 1]))
        kept--;
    if (kept == partition->n_intervals)
        return cp_partition_copy(partition);
    CpPartition *shorter = cp_partition_new(kept);
    _fmpz_vec_set(shorter->starts, partition->starts, kept);
    return shorter;
}

static gboolean refuse_conflict(const CpProblem *problem, guint interval, guint state, GError **error)
{
    const CpPartition *partition = problem->partition;
    cp_auto_fmpz(end);
    cp_auto_fmpz(cut);
    const gboolean has_end = cp_partition_end(end, partition, interval);
    const gboolean can_cut = cp_problem_guard_limit(cut, problem, &partition->starts[interval]) &&
                             (!has_end || fmpz_cmp(cut, end) <= 0);
    g_autofree char *from = cp_fmpz_text(&partition->starts[interval]);
    g_autofree char *to = has_end ? cp_fmpz_text(end) : g_strdup("");
    g_autofree char *at = cp_fmpz_text(cut);
    g_autofree char *remedy = can_cut ? g_strdup_printf("start a new interval at %s", at)
                                      : g_strdup("start the repeat above the last guard");
    return cp_refuse(error,
                     "in the interval %s..%s the guards leave state '%s' no action that is offered "
                     "wherever it has a choice: %s, or widen a guard",
                     from, to, problem->model->states[state].name, remedy);
}

static gboolean take_partition(CpProblem *problem, const CpPartition *partition, GError **error)
{
    problem->partition = below_bound(problem, partition);
    problem->n_intervals = problem->partition->n_intervals;
    g_autofree gboolean *allowed = g_new(gboolean, problem->n_slots + 1);
    for (guint interval = 0; interval < problem->n_intervals && problem->has_guards; interval++)
        for (guint state = 0; state < problem->n_states; state++)
            if (cp_problem_cell(allowed, problem, problem->partition, interval, state) == CP_CELL_CONFLICT)
                return refuse_conflict(problem, interval, state, error);
    return TRUE;
}

static gboolean take_sizes(CpProblem *problem, const CpStrategyClass *strategy_class, GError **error)
{
    if (strategy_class->kind == CP_CLASS_ALL)
        return cp_refuse(
            error, "this needs a class of interval strategies: give a partition, or intervals and a size");
    problem->n_intervals = strategy_class->max_intervals;
    problem->cyclic = strategy_class->cyclic;
    fmpz_set(problem->max_size, strategy_class->max_size);
    if (problem->model->is_bounded && fmpz_cmp_ui(problem->highest, problem->n_intervals) < 0)
        problem->n_intervals = MAX(fmpz_get_si(problem->highest) + 1 - (slong)problem->lowest, 1);
    return TRUE;
}

static gboolean check_size(const CpProblem *problem, GError **error)
{
    const guint most = MIN(MAX_INTERVALS, MAX(MAX_WEIGHTS / MAX(problem->n_slots, problem->n_states), 1));
    if (problem->n_intervals > most)
        g_set_error(error, CP_ERROR, CP_ERROR_INVALID,
                    "%u intervals are too many to search in this model: ask for at most %u",
                    problem->n_intervals, most);
    return problem->n_intervals <= most;
}

static gboolean take_options(CpProblem *problem, const CpSynthOptions *options, GError **error)
{
    problem->optimise = options->optimise || !problem->question->has_threshold;
    problem->z3_helper = options->z3_helper;
    if (options->gap != NULL)
        fmpq_set(problem->gap, options->gap);
    else
        fmpq_set_si(problem->gap, 1, 1000000000);
    if (!cp_gap_check(problem->gap, error))
        return FALSE;
    const slong gap_bits = fmpz_bits(fmpq_denref(problem->gap)) - fmpz_bits(fmpq_numref(problem->gap)) + 1;
    problem->digits = MAX(MAX(options->digits, 15), (guint)ceil(gap_bits * G_LOG_2_BASE_10) + 3);
    problem->resolution =
        problem->optimise ? gap_bits + 3 : (slong)fmpq_height_bits(problem->question->threshold) + 48;
    return TRUE;
}

CpQuestion *cp_opposite_question(const CpQuestion *question)
{
    if (!question->has_threshold || cp_question_passes(question, question->direction == CP_MAXIMISE ? 1 : -1))
        return NULL;
    CpQuestion *opposite = cp_question_copy(question);
    opposite->comparison = cp_comparison_opposite(question->comparison);
    return opposite;
}

CpProblem *cp_problem_new(const CpModel *model, const CpQuestion *question,
                          const CpStrategyClass *strategy_class, const CpSynthOptions *options,
                          const CpControl *control, GError **error)
{
    g_autoptr(CpProblem) problem = g_new0(CpProblem, 1);
    fmpz_init(problem->max_size);
    fmpz_init(problem->highest);
    fmpq_init(problem->gap);
    problem->model = model;
    problem->question = question;
    problem->control = control;
    problem->maximise = question->direction == CP_MAXIMISE;
    problem->lowest = cp_model_lowest(model);
    cp_model_highest(problem->highest, model);
    problem->cuts = cp_step_cuts(model, question);
    problem->randomised = strategy_class->randomised;
    tabulate(problem);
    const gboolean has_class = strategy_class->partition != NULL
                                   ? take_partition(problem, strategy_class->partition, error)
                                   : take_sizes(problem, strategy_class, error);
    if (!has_class || !check_size(problem, error) ||
        !take_options(problem, options != NULL ? options : &(CpSynthOptions){0}, error))
        return NULL;
    return g_steal_pointer(&problem);
}

void cp_problem_free(CpProblem *problem)
{
    for (guint rule = 0; rule < problem->first_rule[problem->n_slots]; rule++)
        g_free(problem->odds[rule]);
    g_free(problem->odds);
    g_free(problem->first_rule);
    g_free(problem->guarded);
    g_free(problem->first_slot);
    g_clear_pointer(&problem->partition, cp_partition_free);
    fmpz_clear(problem->max_size);
    fmpz_clear(problem->highest);
    g_array_unref(problem->cuts);
    fmpq_clear(problem->gap);
    g_free(problem);
}

CpCellKind cp_problem_cell(gboolean *allowed, const CpProblem *problem, const CpPartition *partition,
                           guint interval, guint state)
{
    const CpModel *model = problem->model;
    if (problem->guarded[state] || (model->is_bounded && fmpz_cmp_ui(problem->highest, problem->lowest) < 0))
        return cp_model_cell(allowed, model, partition, interval, state);
    const guint n_actions = cp_problem_n_actions(problem, state);
    for (guint action = 0; action < n_actions; action++)
        allowed[action] = TRUE;
    return n_actions > 1 ? CP_CELL_OPEN : CP_CELL_NO_CHOICE;
}

/* Strikes out what a state with a choice does not offer at the counter; FALSE if that leaves one nothing. */
static gboolean keeps_common_actions(gboolean *struck, const CpProblem *problem, const fmpz_t counter)
{
    for (guint s = 0; s < problem->n_states; s++) {
        const CpState *state = &problem->model->states[s];
        if (!problem->guarded[s] || cp_state_n_offered(state, counter) < 2)
            continue;
        gboolean *row = struck + problem->first_slot[s];
        gboolean any_left = FALSE;
        for (guint a = 0; a < state->n_actions; a++) {
            row[a] |= cp_action_rule_at(&state->actions[a], counter) == NULL;
            any_left |= !row[a];
        }
        if (!any_left)
            return FALSE;
    }
    return TRUE;
}

gboolean cp_problem_guard_limit(fmpz_t next_start, const CpProblem *problem, const fmpz_t from)
{
    if (!problem->has_guards)
        return FALSE;
    const CpModel *model = problem->model;
    g_autofree gboolean *struck = g_new0(gboolean, problem->n_slots);
    keeps_common_actions(struck, problem, from);
    for (guint i = 0; i < model->n_guard_cuts; i++) {
        const fmpz *cut = &model->guard_cuts[i];
        if (fmpz_cmp(cut, from) > 0 && !keeps_common_actions(struck, problem, cut)) {
            fmpz_set(next_start, cut);
            return TRUE;
        }
    }
    return FALSE;
}

void cp_problem_extreme(arf_t end, const CpProblem *problem, gboolean is_best)
{
    cp_auto_value(anything);
    cp_value_forget(&anything, cp_question_range(problem->question));
    (is_best ? cp_problem_hopeful_end : cp_problem_sure_end)(end, problem, &anything);
}

gboolean cp_problem_prefers(const CpProblem *problem, const arf_t a, const arf_t b)
{
    return problem->maximise ? arf_cmp(a, b) > 0 : arf_cmp(a, b) < 0;
}

void cp_problem_sure_end(arf_t end, const CpProblem *problem, const CpValue *value)
{
    (problem->maximise ? cp_value_lower : cp_value_upper)(end, value);
}

void cp_problem_hopeful_end(arf_t end, const CpProblem *problem, const CpValue *value)
{
    (problem->maximise ? cp_value_upper : cp_value_lower)(end, value);
}

/* The sign of number - fraction * other, exactly. */
static int compare_scaled(const arf_t number, const fmpq_t fraction, const arf_t other)
{
    cp_auto_arf(left);
    cp_auto_arf(right);
    arf_mul_fmpz(left, number, fmpq_denref(fraction), ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_mul_fmpz(right, other, fmpq_numref(fraction), ARF_PREC_EXACT, ARF_RND_DOWN);
    return arf_cmp(left, right);
}

gboolean cp_problem_misses_threshold(const CpProblem *problem, const arf_t number)
{
    cp_auto_arf(one);
    arf_one(one);
    return !cp_question_passes(problem->question, compare_scaled(number, problem->question->threshold, one));
}

gboolean cp_problem_value_misses(const CpProblem *problem, const CpValue *value)
{
    if (value->is_exact) {
        const int side = fmpq_cmp(value->exact, problem->question->threshold);
        return !cp_question_passes(problem->question, CLAMP(side, -1, 1));
    }
    cp_auto_arf(hope);
    cp_problem_hopeful_end(hope, problem, value);
    return cp_problem_misses_threshold(problem, hope);
}

gboolean cp_problem_within_gap(const CpProblem *problem, const arf_t value, const arf_t limit, ulong divisor)
{
    if (!cp_problem_prefers(problem, limit, value))
        return TRUE;
    if (!arf_is_finite(value) || !arf_is_finite(limit) || arf_sgn(value) != arf_sgn(limit))
        return FALSE;
    cp_auto_fmpq(share);
    fmpq_set_si(share, -1, divisor);
    fmpq_mul(share, share, problem->gap);
    fmpq_add_si(share, share, 1);
    const gboolean is_limit_larger = arf_cmpabs(limit, value) > 0;
    return arf_sgn(value) *
               compare_scaled(is_limit_larger ? value : limit, share, is_limit_larger ? limit : value) >=
           0;
}

gboolean cp_problem_wants_certainty(const CpProblem *problem)
{
    const CpQuestion *question = problem->question;
    return !problem->optimise && question->measure == CP_MEASURE_REACH && cp_question_passes(question, 0) &&
           (problem->maximise ? fmpq_is_one(question->threshold) : fmpq_is_zero(question->threshold));
}
