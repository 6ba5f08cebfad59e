#include "core/exchange/export/drn.h"

#include "core/base/error.h"
#include "core/exchange/export/properties.h"
#include "core/exchange/export/size.h"
#include "core/exchange/export/transitions.h"
#include "core/model/step.h"

typedef struct {
    fmpz_t counter;
    guint state;
} Configuration;

typedef struct {
    const CpCheckerPlan *plan;
    GHashTable *held; /* the labels that some configuration has */
    Configuration *configurations;
    guint n_configurations, n_choices;
    GHashTable *known; /* the elements of `configurations` */
    GString *out;      /* NULL on the first pass, which only counts */
} Unrolling;

static guint hash_configuration(gconstpointer key)
{
    const Configuration *configuration = key;
    return (guint)fmpz_fdiv_ui(configuration->counter, G_MAXINT32) * 1000003U + configuration->state;
}

static gboolean equal_configurations(gconstpointer first, gconstpointer second)
{
    const Configuration *a = first, *b = second;
    return fmpz_equal(a->counter, b->counter) && a->state == b->state;
}

static void clear_configuration(gpointer configuration)
{
    fmpz_clear(((Configuration *)configuration)->counter);
}

/* One more than the limit may be stored, which tells the caller that it is passed. */
static guint number_of(Unrolling *unrolling, guint state, const fmpz_t counter)
{
    const Configuration configuration = {{*counter}, state}; /* borrows the number */
    const Configuration *known = g_hash_table_lookup(unrolling->known, &configuration);
    if (known != NULL)
        return known - unrolling->configurations;
    if (unrolling->n_configurations > CP_DRN_MAX_CONFIGURATIONS)
        return 0;
    Configuration *added = &unrolling->configurations[unrolling->n_configurations];
    added->state = state;
    fmpz_init_set(added->counter, counter);
    g_hash_table_add(unrolling->known, added);
    return unrolling->n_configurations++;
}

static void append_fraction(GString *out, const char *before, const fmpq_t number)
{
    g_autofree char *text = cp_fmpq_text(number);
    g_string_append(g_string_append(out, before), text);
}

static void append_earnings(const Unrolling *unrolling, const CpChoiceTaken *choice, const fmpz_t counter)
{
    const CpCheckerPlan *plan = unrolling->plan;
    cp_auto_fmpq_poly(earning);
    cp_auto_fmpq(amount);
    for (guint r = 0; r < plan->rewards->len; r++) {
        cp_choice_earning(earning, choice, cp_checker_reward(plan, r), counter);
        fmpq_poly_evaluate_fmpz(amount, earning, counter);
        append_fraction(unrolling->out, r == 0 ? " [" : ",", amount);
    }
    g_string_append(unrolling->out, plan->rewards->len > 0 ? "]" : "");
}

static void add_label(const Unrolling *unrolling, const char *label, gboolean holds)
{
    if (holds && unrolling->out != NULL)
        g_string_append_printf(unrolling->out, " %s", label);
    else if (holds)
        g_hash_table_add(unrolling->held, (gpointer)label);
}

static void add_labels(const Unrolling *unrolling, guint number)
{
    const Configuration *here = &unrolling->configurations[number];
    add_label(unrolling, "init", number == 0);
    for (guint q = 0; q < unrolling->plan->questions->len; q++) {
        const CpCheckerQuestion *asked = cp_checker_question(unrolling->plan, q);
        const CpQuestion *question = asked->question;
        const gboolean has_stopped =
            question->is_discounted && (here->state == unrolling->plan->stop ||
                                        cp_step_has_ended(unrolling->plan->model, here->counter));
        add_label(unrolling, asked->labels[0],
                  has_stopped || cp_event_holds(question->goal, here->state, here->counter));
        add_label(unrolling, asked->labels[1], cp_event_holds(question->barrier, here->state, here->counter));
        add_label(unrolling, asked->start,
                  asked->start != NULL && question->start_state == here->state &&
                      fmpz_equal(question->start_counter, here->counter));
    }
}

/* A chain's line has the rate and the earnings of its only choice. */
static void write_state_line(const Unrolling *unrolling, guint number, const CpChoiceTaken *choice,
                             const GArray *outcomes)
{
    const Configuration *here = &unrolling->configurations[number];
    g_string_append_printf(unrolling->out, "state %u", number);
    if (unrolling->plan->type == CP_CHECKER_CTMC) {
        cp_auto_fmpq(rate);
        for (guint i = 0; i < outcomes->len; i++)
            fmpq_add(rate, rate, g_array_index(outcomes, CpOutcome, i).probability);
        append_fraction(unrolling->out, " !", rate);
    }
    if (unrolling->plan->type != CP_CHECKER_MDP)
        append_earnings(unrolling, choice, here->counter);
    add_labels(unrolling, number);
    g_autofree char *counter = cp_fmpz_text(here->counter);
    g_string_append_printf(unrolling->out, "\n//[state=%u & counter=%s]\n", here->state, counter);
}

static void add_choice(Unrolling *unrolling, guint number, const CpChoiceTaken *choice, const char *action,
                       gboolean is_first)
{
    const fmpz *counter = unrolling->configurations[number].counter;
    g_autoptr(GArray) outcomes = cp_choice_outcomes(choice);
    cp_auto_fmpz(landing);
    for (guint i = 0; i < outcomes->len; i++) {
        CpOutcome *outcome = &g_array_index(outcomes, CpOutcome, i);
        cp_step_land(landing, unrolling->plan->model, counter, outcome);
        outcome->target = number_of(unrolling, outcome->target, landing);
        outcome->update = 0;
        outcome->reset = CP_NO_INDEX;
    }
    if (unrolling->out == NULL) {
        unrolling->n_choices++;
        add_labels(unrolling, number);
        return;
    }
    cp_outcomes_merge(outcomes);
    if (is_first)
        write_state_line(unrolling, number, choice, outcomes);
    g_string_append_printf(unrolling->out, "\taction %s", action);
    if (unrolling->plan->type == CP_CHECKER_MDP)
        append_earnings(unrolling, choice, counter);
    for (guint i = 0; i < outcomes->len; i++) {
        const CpOutcome *outcome = &g_array_index(outcomes, CpOutcome, i);
        g_string_append_printf(unrolling->out, "\n\t\t%u", outcome->target);
        append_fraction(unrolling->out, " : ", outcome->probability);
    }
    g_string_append_c(unrolling->out, '\n');
}

static void visit(Unrolling *unrolling, guint number)
{
    const CpCheckerPlan *plan = unrolling->plan;
    const CpStrategy *strategy = plan->strategy;
    const Configuration here = unrolling->configurations[number];
    const CpState *state = &plan->model->states[here.state];
    const gboolean stays = here.state == plan->stop || cp_step_has_ended(plan->model, here.counter) ||
                           cp_state_n_offered(state, here.counter) == 0;
    if (stays || strategy != NULL) {
        g_auto(CpChoiceTaken) choice;
        cp_choice_taken_init(&choice, plan, here.state);
        if (!stays)
            cp_choice_take_mix(&choice, here.counter,
                               cp_strategy_mix(strategy,
                                               cp_partition_locate(strategy->partition, here.counter),
                                               here.state));
        add_choice(unrolling, number, &choice, "0", TRUE);
        return;
    }
    for (guint a = 0, n_added = 0; a < state->n_actions; a++) {
        const CpRule *rule = cp_action_rule_at(&state->actions[a], here.counter);
        if (rule == NULL)
            continue;
        g_auto(CpChoiceTaken) choice;
        cp_choice_taken_init(&choice, plan, here.state);
        cp_choice_take_rule(&choice, a, rule);
        add_choice(unrolling, number, &choice, cp_checker_action(plan, here.state, a), n_added++ == 0);
    }
}

static gboolean visit_all(Unrolling *unrolling, const GString *out, const CpControl *control, GError **error)
{
    for (guint number = 0; number < unrolling->n_configurations; number++) {
        if (number % 16 == 0 && !cp_export_may_go_on(out, control, error))
            return FALSE;
        visit(unrolling, number);
        if (unrolling->n_configurations > CP_DRN_MAX_CONFIGURATIONS) {
            g_set_error(error, CP_ERROR, CP_ERROR_LIMIT,
                        "DRN lists every configuration, and the start reaches more than %d; lower the bound, "
                        "or export to PRISM, which Storm reads too",
                        CP_DRN_MAX_CONFIGURATIONS);
            return FALSE;
        }
    }
    return TRUE;
}

gboolean cp_export_drn(GString *out, const CpModel *model, const CpQuestion *question,
                       const CpStrategy *strategy, const CpControl *control, GError **error)
{
    static const char *const types[] = {
        [CP_CHECKER_MDP] = "MDP", [CP_CHECKER_DTMC] = "DTMC", [CP_CHECKER_CTMC] = "CTMC"};
    g_autoptr(CpCheckerPlan) plan = cp_checker_plan_new(model, question, strategy, "Storm", error);
    if (plan == NULL)
        return FALSE;
    g_autofree Configuration *configurations = g_new(Configuration, CP_DRN_MAX_CONFIGURATIONS + 1);
    g_autoptr(GHashTable) known =
        g_hash_table_new_full(hash_configuration, equal_configurations, clear_configuration, NULL);
    g_autoptr(GHashTable) held = g_hash_table_new(g_str_hash, g_str_equal);
    Unrolling unrolling = {.plan = plan, .held = held, .configurations = configurations, .known = known};
    for (guint q = 0; q < plan->questions->len; q++) {
        const CpQuestion *asked = cp_checker_question(plan, q)->question;
        number_of(&unrolling, asked->start_state, asked->start_counter);
    }
    if (!visit_all(&unrolling, out, control, error))
        return FALSE;
    cp_checker_append_preamble(out, plan, held);
    g_string_append_printf(out, "@type: %s\n@parameters\n\n@reward_models\n", types[plan->type]);
    for (guint r = 0; r < plan->rewards->len; r++)
        g_string_append_printf(out, "%s%s", r > 0 ? " " : "", cp_checker_reward(plan, r)->name);
    g_string_append_printf(out, "\n@nr_states\n%u\n@nr_choices\n%u\n@model\n", unrolling.n_configurations,
                           unrolling.n_choices);
    unrolling.out = out;
    return visit_all(&unrolling, out, control, error);
}
