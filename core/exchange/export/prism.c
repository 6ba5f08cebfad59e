#include "core/exchange/export/prism.h"

#include "core/exchange/export/prism-terms.h"
#include "core/exchange/export/properties.h"
#include "core/exchange/export/size.h"
#include "core/exchange/export/transitions.h"
#include "core/model/step.h"

/* The commands, and then the items of each reward, come from the same walk over a state's choices. */
typedef struct {
    GString *out;
    const CpCheckerPlan *plan;
    const fmpz *first, *last;      /* the lowest and the highest value at which a play goes on */
    const CpCheckerReward *reward; /* NULL for the commands */
    guint state;
    GArray *reward_cuts; /* where the ranges of the reward's terms for this state open or have just closed */
} Writer;

static void append_place_in_period(const Writer *writer, guint interval)
{
    const CpPartition *partition = writer->plan->strategy->partition;
    const fmpz *base = &partition->starts[partition->repeat_index];
    cp_auto_fmpz(period);
    cp_auto_fmpz(first);
    cp_auto_fmpz(last);
    cp_partition_period(period, partition);
    cp_partition_end(last, partition, interval);
    fmpz_sub(first, &partition->starts[interval], base);
    fmpz_sub(last, last, base);
    g_autofree char *base_text = cp_fmpz_text(base);
    g_autofree char *period_text = cp_fmpz_text(period);
    g_autofree char *term = g_strdup_printf("mod(%s-%s,%s)", writer->plan->counter, base_text, period_text);
    cp_prism_append_range(writer->out, writer->plan, term, first, last);
}

/* `label` is NULL for a state's own reward; `repeating` is an interval that repeats, or CP_NO_INDEX. */
static void append_guard(const Writer *writer, const char *label, const fmpz_t from, const fmpz_t to,
                         guint repeating)
{
    g_string_append(writer->out, "    ");
    if (label != NULL)
        g_string_append_printf(writer->out, "[%s] ", label);
    g_string_append_printf(writer->out, "state=%u", writer->state);
    cp_prism_append_range(writer->out, writer->plan, writer->plan->counter, from,
                          fmpz_cmp(to, writer->last) < 0 ? to : NULL);
    if (repeating != CP_NO_INDEX)
        append_place_in_period(writer, repeating);
}

/* The last value from `from` up to `to` that no cut parts from it. */
static void stretch_end(fmpz_t end, const GArray *cuts, const fmpz_t from, const fmpz_t to)
{
    const guint next = cp_count_up_to((const fmpz *)cuts->data, sizeof(fmpz), cuts->len, from);
    if (next < cuts->len && fmpz_cmp(&g_array_index(cuts, fmpz, next), to) <= 0)
        fmpz_sub_ui(end, &g_array_index(cuts, fmpz, next), 1);
    else
        fmpz_set(end, to);
}

static void write_choice(const Writer *writer, const CpChoiceTaken *choice, const char *label,
                         const fmpz_t from, const fmpz_t to, guint repeating)
{
    if (writer->reward == NULL) {
        g_autoptr(GArray) outcomes = cp_choice_outcomes(choice);
        if (writer->plan->strategy != NULL)
            cp_outcomes_merge(outcomes);
        append_guard(writer, label, from, to, repeating);
        cp_prism_append_outcomes(writer->out, writer->plan, outcomes);
        return;
    }
    cp_auto_fmpz(start);
    cp_auto_fmpz(end);
    cp_auto_fmpq_poly(earning);
    for (fmpz_set(start, from); fmpz_cmp(start, to) <= 0; fmpz_add_ui(start, end, 1)) {
        stretch_end(end, writer->reward_cuts, start, to);
        cp_choice_earning(earning, choice, writer->reward, start);
        if (fmpq_poly_is_zero(earning))
            continue;
        append_guard(writer, writer->plan->type == CP_CHECKER_MDP ? label : NULL, start, end, repeating);
        cp_prism_append_polynomial(g_string_append(writer->out, " : "), writer->plan, earning);
        g_string_append(writer->out, ";\n");
    }
}

static const fmpz *cut_short(const Writer *writer, gboolean has_end, const fmpz_t to)
{
    return has_end && fmpz_cmp(to, writer->last) < 0 ? to : writer->last;
}

/* Each rule is a command of its own. */
static void write_rules(const Writer *writer)
{
    const CpState *state = &writer->plan->model->states[writer->state];
    for (guint a = 0; a < state->n_actions; a++) {
        for (guint r = 0; r < state->actions[a].n_rules; r++) {
            const CpRule *rule = &state->actions[a].rules[r];
            const fmpz *to = cut_short(writer, rule->has_end, rule->to);
            g_auto(CpChoiceTaken) choice;
            cp_choice_taken_init(&choice, writer->plan, writer->state);
            cp_choice_take_rule(&choice, a, rule);
            if (fmpz_cmp(rule->from, to) <= 0)
                write_choice(writer, &choice, cp_checker_action(writer->plan, writer->state, a), rule->from,
                             to, CP_NO_INDEX);
        }
    }
    for (guint i = 0; i < state->n_stuck_spans; i++) {
        const CpCounterSpan *span = &state->stuck_spans[i];
        g_auto(CpChoiceTaken) staying;
        cp_choice_taken_init(&staying, writer->plan, writer->state);
        write_choice(writer, &staying, "", span->from, cut_short(writer, span->has_end, span->to),
                     CP_NO_INDEX);
    }
}

/* `interval` is CP_NO_INDEX where the state has no choice. */
static void write_step(const Writer *writer, const fmpz_t from, const fmpz_t to, guint interval,
                       gboolean repeats)
{
    const CpMix *mix =
        interval != CP_NO_INDEX ? cp_strategy_mix(writer->plan->strategy, interval, writer->state) : NULL;
    g_auto(CpChoiceTaken) choice;
    cp_choice_taken_init(&choice, writer->plan, writer->state);
    /* A mix that does not fit belongs to a place in the period that these values skip. */
    if (fmpz_cmp(from, to) <= 0 && cp_choice_take_mix(&choice, from, mix))
        write_choice(writer, &choice, "", from, to, repeats ? interval : CP_NO_INDEX);
}

static void write_intervals(const Writer *writer, const fmpz_t from, const fmpz_t to)
{
    const CpPartition *partition = writer->plan->strategy->partition;
    cp_auto_fmpz(end);
    for (guint i = 0; i < partition->n_intervals; i++) {
        const gboolean repeats = partition->repeats && i >= partition->repeat_index;
        const fmpz *start = &partition->starts[i];
        if (repeats || !cp_partition_end(end, partition, i) || fmpz_cmp(end, to) > 0)
            fmpz_set(end, to);
        write_step(writer, fmpz_cmp(start, from) > 0 ? start : from, end, i, repeats);
    }
}

static void add_cuts(GArray *cuts, const fmpz_t from, gboolean has_end, const fmpz_t to)
{
    cp_auto_fmpz(after);
    fmpz_add_ui(after, to, 1);
    cp_counters_add(cuts, from);
    if (has_end)
        cp_counters_add(cuts, after);
}

static gboolean write_chain(const Writer *writer, const CpControl *control, GError **error)
{
    const CpState *state = &writer->plan->model->states[writer->state];
    g_autoptr(GArray) cuts = cp_counters_new();
    cp_for_rules_of (rule, state)
        add_cuts(cuts, rule->from, rule->has_end, rule->to);
    cp_counters_sort(cuts);
    cp_auto_fmpz(from);
    cp_auto_fmpz(to);
    for (fmpz_set(from, writer->first); fmpz_cmp(from, writer->last) <= 0; fmpz_add_ui(from, to, 1)) {
        if (!cp_export_may_go_on(writer->out, control, error))
            return FALSE;
        stretch_end(to, cuts, from, writer->last);
        if (cp_state_has_choice_at(state, from))
            write_intervals(writer, from, to);
        else
            write_step(writer, from, to, CP_NO_INDEX, FALSE);
    }
    return TRUE;
}

/* The terms rise by state, and those for all states come last. `*next` is the first that may be this state's.
 */
static GArray *reward_cuts(const CpReward *reward, guint state, guint *next)
{
    GArray *cuts = cp_counters_new();
    const CpRewardTerm *terms = reward->terms;
    for (; *next < reward->n_terms && terms[*next].state == state; ++*next)
        add_cuts(cuts, terms[*next].span.from, terms[*next].span.has_end, terms[*next].span.to);
    for (guint i = reward->n_terms; i-- > 0 && terms[i].state == CP_NO_INDEX;)
        add_cuts(cuts, terms[i].span.from, terms[i].span.has_end, terms[i].span.to);
    cp_counters_sort(cuts);
    return cuts;
}

static gboolean write_states(Writer writer, const CpControl *control, GError **error)
{
    guint next_term = 0;
    for (writer.state = 0; writer.state < writer.plan->model->n_states; writer.state++) {
        g_autoptr(GArray) cuts =
            writer.reward != NULL ? reward_cuts(writer.reward->reward, writer.state, &next_term) : NULL;
        writer.reward_cuts = cuts;
        if (writer.plan->strategy == NULL)
            write_rules(&writer);
        else if (!write_chain(&writer, control, error))
            return FALSE;
        if (!cp_export_may_go_on(writer.out, control, error))
            return FALSE;
    }
    return TRUE;
}

static void write_declarations(GString *out, const CpCheckerPlan *plan, const CpQuestion *question)
{
    static const char *const types[] = {
        [CP_CHECKER_MDP] = "mdp", [CP_CHECKER_DTMC] = "dtmc", [CP_CHECKER_CTMC] = "ctmc"};
    g_autofree char *bound = cp_fmpz_text(plan->model->bound);
    g_autofree char *start = cp_fmpz_text(question->start_counter);
    g_string_append_printf(out, "// counter: %s\n", plan->counter);
    cp_checker_append_preamble(out, plan, NULL);
    g_string_append_printf(out, "\n%s\n\nconst int BOUND = %s;\n\nmodule model\n", types[plan->type], bound);
    /* PRISM wants two values in a range. */
    g_string_append_printf(out, "    state : [0..%u] init %u;\n",
                           plan->stop != CP_NO_INDEX ? plan->stop : MAX(plan->model->n_states - 1, 1),
                           question->start_state);
    g_string_append_printf(out, "    %s : [0..BOUND] init %s;\n\n", plan->counter, start);
}

static void write_endings(GString *out, const CpCheckerPlan *plan)
{
    g_autofree char *ended = cp_prism_ended_condition(plan);
    if (*ended != '\0')
        g_string_append_printf(out, "    [] %s -> true;\n", ended);
}

gboolean cp_export_prism(GString *out, const CpModel *model, const CpQuestion *question,
                         const CpStrategy *strategy, const CpControl *control, GError **error)
{
    g_autoptr(CpCheckerPlan) plan = cp_checker_plan_new(model, question, strategy, "PRISM", error);
    if (plan == NULL)
        return FALSE;
    cp_auto_fmpz(first);
    cp_auto_fmpz(last);
    fmpz_set_ui(first, cp_model_lowest(model));
    cp_model_highest(last, model);
    Writer writer = {.out = out, .plan = plan, .first = first, .last = last};
    write_declarations(out, plan, question);
    if (!write_states(writer, control, error))
        return FALSE;
    write_endings(out, plan);
    cp_prism_append_labels(g_string_append(out, "endmodule\n\n"), plan);
    for (guint r = 0; r < plan->rewards->len; r++) {
        writer.reward = cp_checker_reward(plan, r);
        g_string_append_printf(out, "\nrewards \"%s\"\n", writer.reward->name);
        const gsize length = out->len;
        if (!write_states(writer, control, error))
            return FALSE;
        /* Storm wants at least one item. */
        g_string_append(out, out->len == length ? "    true : 0;\nendrewards\n" : "endrewards\n");
    }
    return TRUE;
}

gboolean cp_export_properties(GString *out, const CpModel *model, const CpQuestion *question,
                              const CpStrategy *strategy, const CpControl *control, GError **error)
{
    g_autoptr(CpCheckerPlan) plan = cp_checker_plan_new(model, question, strategy, "PRISM", error);
    if (plan != NULL)
        cp_checker_append_properties(out, plan, NULL, FALSE);
    return plan != NULL && cp_export_may_go_on(out, control, error);
}
