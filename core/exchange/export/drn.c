#include "core/exchange/export/drn.h"

#include "core/base/error.h"
#include "core/exchange/export/checker.h"
#include "core/exchange/export/moves.h"
#include "core/exchange/export/size.h"
#include "core/model/step.h"

typedef struct {
    fmpz_t counter;
    guint state;
} Configuration;

typedef struct {
    const CpModel *model;
    const CpQuestion *question;
    const CpStrategy *strategy;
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

/* Empties `moves`. `action` is NULL where there is none to name. */
static void add_choice(Unrolling *unrolling, const fmpz_t counter, const char *action, GArray *moves)
{
    cp_auto_fmpz(landing);
    for (guint i = 0; i < moves->len; i++) {
        CpOutcome *move = &g_array_index(moves, CpOutcome, i);
        cp_step_land(landing, unrolling->model, counter, move);
        move->target = number_of(unrolling, move->target, landing);
        move->update = 0;
    }
    if (unrolling->out == NULL) {
        unrolling->n_choices++;
    } else {
        cp_moves_merge(moves);
        g_autofree char *name = action != NULL ? cp_checker_identifier(action) : g_strdup("0");
        g_string_append_printf(unrolling->out, "\taction %s\n", name);
        for (guint i = 0; i < moves->len; i++) {
            const CpOutcome *move = &g_array_index(moves, CpOutcome, i);
            g_autofree char *probability = cp_fmpq_text(move->probability);
            g_string_append_printf(unrolling->out, "\t\t%u : %s\n", move->target, probability);
        }
    }
    g_array_set_size(moves, 0);
}

static void write_state_line(const Unrolling *unrolling, guint number, const fmpz_t counter)
{
    const Configuration here = unrolling->configurations[number];
    const gboolean is_target = cp_event_holds(unrolling->question->goal, here.state, counter);
    g_autofree char *counter_text = cp_fmpz_text(counter);
    g_string_append_printf(unrolling->out, "state %u%s%s\n//[state=%u & counter=%s]\n", number,
                           number == 0 ? " init" : "", is_target ? " target" : "", here.state, counter_text);
}

static void visit(Unrolling *unrolling, guint number, GArray *moves)
{
    const CpModel *model = unrolling->model;
    const CpStrategy *strategy = unrolling->strategy;
    const Configuration here = unrolling->configurations[number];
    const CpState *state = &model->states[here.state];
    const fmpz *counter = here.counter;
    if (unrolling->out != NULL)
        write_state_line(unrolling, number, counter);

    if (cp_step_has_ended(model, counter) || cp_state_n_offered(state, counter) == 0) {
        cp_moves_add_stay(moves, here.state);
        add_choice(unrolling, counter, NULL, moves);
    } else if (strategy != NULL) {
        const guint interval = cp_partition_locate(strategy->partition, counter);
        cp_moves_add_mix(moves, model, here.state, counter, cp_strategy_mix(strategy, interval, here.state));
        add_choice(unrolling, counter, NULL, moves);
    } else {
        for (guint a = 0; a < state->n_actions; a++) {
            const CpRule *rule = cp_action_rule_at(&state->actions[a], counter);
            if (rule == NULL)
                continue;
            cp_moves_add_rule(moves, rule, NULL);
            add_choice(unrolling, counter, state->actions[a].name, moves);
        }
    }
}

static gboolean visit_all(Unrolling *unrolling, const GString *out, const CpControl *control, GError **error)
{
    g_autoptr(GArray) moves = cp_moves_new();
    for (guint number = 0; number < unrolling->n_configurations; number++) {
        if (number % 16 == 0 && !cp_export_may_go_on(out, control, error))
            return FALSE;
        visit(unrolling, number, moves);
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
    if (!cp_checker_require_bound(model, "Storm", error))
        return FALSE;
    g_autofree Configuration *configurations = g_new(Configuration, CP_DRN_MAX_CONFIGURATIONS + 1);
    g_autoptr(GHashTable) known =
        g_hash_table_new_full(hash_configuration, equal_configurations, clear_configuration, NULL);
    Unrolling unrolling = {.model = model,
                           .question = question,
                           .strategy = strategy,
                           .configurations = configurations,
                           .known = known};
    number_of(&unrolling, question->start_state, question->start_counter);
    if (!visit_all(&unrolling, out, control, error))
        return FALSE;
    cp_checker_append_preamble(out, model, question, strategy != NULL);
    g_string_append_printf(
        out, "@type: %s\n@parameters\n\n@reward_models\n\n@nr_states\n%u\n@nr_choices\n%u\n@model\n",
        strategy != NULL ? "DTMC" : "MDP", unrolling.n_configurations, unrolling.n_choices);
    unrolling.out = out;
    return visit_all(&unrolling, out, control, error);
}
