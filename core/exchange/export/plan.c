#include "core/exchange/export/plan.h"

#include <string.h>

#include "core/base/error.h"
#include "core/model/choices.h"

static gboolean is_reserved(const char *word)
{
    static const char reserved[] =
        " A C E F G I P R S U W X Pmax Pmin Pmaxmax Pmaxmin Pminmax Pminmin Rmax Rmin Rmaxmax Rmaxmin Rminmax"
        " Rminmin array bool ceil clock const ctmc ctmdp double dtmc endinit endinvariant endmodule"
        " endobservables endplayer endrewards endsystem false filter floor formula func global init int"
        " invariant label log ma max maxmax maxmin mdp min minmax minmin mod module nondeterministic"
        " observable observables of player pomdp popta pow prob probabilistic pta rate rewards round smg"
        " stochastic system true"
        /* Storm's own */
        " HOA LRA MP T atLeastOneOf atMostOneOf exactlyOneOf multi quantile"
        /* and the names that the export itself uses */
        " BOUND model state ";
    g_autofree char *padded = g_strconcat(" ", word, " ", NULL);
    return strstr(reserved, padded) != NULL;
}

static char *identifier_of(const char *name)
{
    GString *word = g_string_new(g_ascii_isdigit(*name) || *name == '\0' ? "_" : "");
    for (const char *at = name; *at != '\0'; at = g_utf8_next_char(at)) {
        if ((guchar)*at < 0x80)
            g_string_append_c(word, g_ascii_isalnum(*at) ? *at : '_');
        else
            g_string_append_printf(word, "u%04X", g_utf8_get_char(at));
    }
    if (is_reserved(word->str))
        g_string_append_c(word, '_');
    return g_string_free(word, FALSE);
}

/* No keyword of either tool, and unlike all others of its kind, which is one character. */
static const char *unique(CpCheckerPlan *plan, char kind, const char *prefix, const char *name)
{
    g_autofree char *joined = g_strconcat(prefix, name, NULL);
    g_autofree char *word = identifier_of(joined);
    char *key = g_strdup_printf("%c%s", kind, word);
    for (guint count = 2; g_hash_table_contains(plan->taken, key); count++) {
        g_free(key);
        key = g_strdup_printf("%c%s_%u", kind, word, count);
    }
    g_hash_table_add(plan->taken, key);
    return key + 1;
}

static const char *add_reward(CpCheckerPlan *plan, const CpReward *reward, gboolean is_for_averages)
{
    for (guint r = 0; r < plan->rewards->len; r++) {
        const CpCheckerReward *known = cp_checker_reward(plan, r);
        if (g_str_equal(known->reward->name, reward->name) && known->is_for_averages == is_for_averages)
            return known->name;
    }
    const CpCheckerReward added = {reward, unique(plan, 'r', is_for_averages ? "rate_of_" : "", reward->name),
                                   is_for_averages};
    g_array_append_val(plan->rewards, added);
    return added.name;
}

static void add_question(CpCheckerPlan *plan, const CpQuestion *question)
{
    const gboolean is_first = plan->questions->len == 0;
    const CpQuestion *first = is_first ? question : cp_checker_question(plan, 0)->question;
    CpCheckerQuestion added = {.question = question};
    if (question->name != NULL)
        added.name = unique(plan, 'l', "", question->name);
    const char *suffix = is_first ? "" : added.name;
    if (question->goal != NULL || question->is_discounted)
        added.labels[0] = unique(plan, 'l', is_first ? "target" : "target_", suffix);
    if (question->barrier != NULL)
        added.labels[1] = unique(plan, 'l', is_first ? "barrier" : "barrier_", suffix);
    if (question->start_state != first->start_state ||
        !fmpz_equal(question->start_counter, first->start_counter))
        added.start = unique(plan, 'l', "start_", suffix);
    if (question->reward != NULL)
        added.reward = add_reward(plan, question->reward,
                                  plan->is_uniformised && question->measure == CP_MEASURE_AVERAGE);
    g_array_append_val(plan->questions, added);
}

static void study_actions(CpCheckerPlan *plan)
{
    const CpModel *model = plan->model;
    for (guint s = 0; s < model->n_states; s++) {
        plan->is_uniformised |=
            model->is_continuous && plan->strategy == NULL && cp_model_state_has_choice(model, s);
        for (guint a = 0; a < model->states[s].n_actions; a++) {
            const CpAction *action = &model->states[s].actions[a];
            if (!g_hash_table_contains(plan->actions, action->name))
                g_hash_table_insert(plan->actions, action->name,
                                    (gpointer)unique(plan, 'a', "", action->name));
            for (guint r = 0; r < action->n_rules; r++)
                if (fmpq_cmp(action->rules[r].rate, plan->rate) > 0)
                    fmpq_set(plan->rate, action->rules[r].rate);
        }
    }
}

CpCheckerPlan *cp_checker_plan_new(const CpModel *model, const CpQuestion *asked, const CpStrategy *strategy,
                                   const char *tool, GError **error)
{
    if (!model->is_bounded) {
        g_set_error(error, CP_ERROR, CP_ERROR_INVALID,
                    "%s reads only finite models, and this one has no bound; give it a bound, knowing that "
                    "plays then end there, or with 'stay' after it are held there",
                    tool);
        return NULL;
    }
    CpCheckerPlan *plan = g_new(CpCheckerPlan, 1);
    *plan = (CpCheckerPlan){.model = model,
                            .strategy = strategy,
                            .stop = asked->is_discounted ? model->n_states : CP_NO_INDEX,
                            .rewards = g_array_new(FALSE, FALSE, sizeof(CpCheckerReward)),
                            .questions = g_array_new(FALSE, FALSE, sizeof(CpCheckerQuestion)),
                            .actions = g_hash_table_new(g_str_hash, g_str_equal),
                            .taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
    fmpq_init(plan->rate);
    fmpq_one(plan->rate);
    plan->counter = unique(plan, 'a', "", model->counter_name);
    unique(plan, 'l', "", "deadlock");
    study_actions(plan);
    fmpq_init(plan->stop_rate);
    if (asked->is_discounted && model->is_continuous)
        fmpq_set(plan->stop_rate, asked->discount);
    fmpq_add(plan->rate, plan->rate, plan->stop_rate);
    plan->type = model->is_continuous && !plan->is_uniformised ? CP_CHECKER_CTMC
                 : strategy != NULL                            ? CP_CHECKER_DTMC
                                                               : CP_CHECKER_MDP;
    for (guint r = 0; r < model->n_rewards; r++)
        add_reward(plan, model->rewards[r], FALSE);
    add_question(plan, asked);
    for (guint q = 0; q < model->n_questions && !asked->is_discounted; q++)
        if (model->questions[q].question != NULL && !model->questions[q].question->is_discounted &&
            g_strcmp0(model->questions[q].name, asked->name) != 0)
            add_question(plan, model->questions[q].question);
    return plan;
}

void cp_checker_plan_free(CpCheckerPlan *plan)
{
    fmpq_clear(plan->rate);
    fmpq_clear(plan->stop_rate);
    g_array_unref(plan->rewards);
    g_array_unref(plan->questions);
    g_hash_table_unref(plan->actions);
    g_hash_table_unref(plan->taken);
    g_free(plan);
}

const CpCheckerQuestion *cp_checker_question(const CpCheckerPlan *plan, guint index)
{
    return &g_array_index(plan->questions, CpCheckerQuestion, index);
}

const CpCheckerReward *cp_checker_reward(const CpCheckerPlan *plan, guint index)
{
    return &g_array_index(plan->rewards, CpCheckerReward, index);
}

const char *cp_checker_action(const CpCheckerPlan *plan, guint state, guint action)
{
    return g_hash_table_lookup(plan->actions, plan->model->states[state].actions[action].name);
}
