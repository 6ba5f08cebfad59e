#include "core/exchange/export/drn.h"

#include "core/base/error.h"
#include "core/exchange/export/checker.h"
#include "core/exchange/export/moves.h"
#include "core/exchange/export/size.h"
#include "core/model/choices.h"
#include "core/model/objective.h"

/* Counter values are kept as distances from the start's, which the limits keep small. */
typedef struct {
    gint64 distance;
    guint state;
} Configuration;

typedef struct {
    const CpModel *model;
    const CpQuestion *question;
    const CpStrategy *strategy;
    gint64 lowest, highest; /* the distances of 0 and of the bound, or further than any that is reached */
    Configuration *configurations;
    guint n_configurations, n_choices;
    GHashTable *known; /* the elements of `configurations` */
    GString *out;      /* NULL on the first pass, which only counts */
} Unrolling;

static guint hash_configuration(gconstpointer key)
{
    const Configuration *configuration = key;
    return (guint)configuration->distance * 1000003U + configuration->state;
}

static gboolean equal_configurations(gconstpointer first, gconstpointer second)
{
    const Configuration *a = first, *b = second;
    return a->distance == b->distance && a->state == b->state;
}

/* One more than the limit may be stored, which tells the caller that it is passed. */
static guint number_of(Unrolling *unrolling, Configuration configuration)
{
    const Configuration *known = g_hash_table_lookup(unrolling->known, &configuration);
    if (known != NULL)
        return known - unrolling->configurations;
    if (unrolling->n_configurations > CP_DRN_MAX_CONFIGURATIONS)
        return 0;
    unrolling->configurations[unrolling->n_configurations] = configuration;
    g_hash_table_add(unrolling->known, &unrolling->configurations[unrolling->n_configurations]);
    return unrolling->n_configurations++;
}

/* Empties `moves`. `action` is NULL where there is none to name. */
static void add_choice(Unrolling *unrolling, Configuration from, const char *action, GArray *moves)
{
    for (guint i = 0; i < moves->len; i++) {
        CpOutcome *move = &g_array_index(moves, CpOutcome, i);
        const gint64 distance = CLAMP(from.distance + move->update, unrolling->lowest, unrolling->highest);
        move->target = number_of(unrolling, (Configuration){distance, move->target});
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
    const CpQuestion *question = unrolling->question;
    const Configuration here = unrolling->configurations[number];
    const gboolean is_target =
        cp_question_is_target(question, here.state) &&
        (cp_objective_kind(question) == CP_OBJECTIVE_REACH ||
         here.distance ==
             (cp_objective_kind(question) == CP_OBJECTIVE_TOP ? unrolling->highest : unrolling->lowest));
    g_autofree char *counter_text = cp_fmpz_text(counter);
    g_string_append_printf(unrolling->out, "state %u%s%s\n//[state=%u & counter=%s]\n", number,
                           number == 0 ? " init" : "", is_target ? " target" : "", here.state, counter_text);
}

static void visit(Unrolling *unrolling, guint number, GArray *moves)
{
    const CpModel *model = unrolling->model;
    const CpQuestion *question = unrolling->question;
    const CpStrategy *strategy = unrolling->strategy;
    const Configuration here = unrolling->configurations[number];
    const CpState *state = &model->states[here.state];
    cp_auto_fmpz(counter);
    fmpz_add_si(counter, question->start_counter, here.distance);
    if (unrolling->out != NULL)
        write_state_line(unrolling, number, counter);

    const gboolean has_ended = here.distance == unrolling->lowest || here.distance == unrolling->highest;
    if (has_ended || cp_state_n_offered(state, counter) == 0) {
        cp_moves_add_stay(moves, here.state);
        add_choice(unrolling, here, NULL, moves);
    } else if (strategy != NULL) {
        const guint interval = cp_partition_locate(strategy->partition, counter);
        cp_moves_add_mix(moves, model, here.state, counter, cp_strategy_mix(strategy, interval, here.state));
        add_choice(unrolling, here, NULL, moves);
    } else {
        for (guint a = 0; a < state->n_actions; a++) {
            const CpRule *rule = cp_action_rule_at(&state->actions[a], counter);
            if (rule == NULL)
                continue;
            cp_moves_add_rule(moves, rule, NULL);
            add_choice(unrolling, here, state->actions[a].name, moves);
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

static gint64 distance_to(const fmpz_t end, const fmpz_t start)
{
    cp_auto_fmpz(distance);
    fmpz_sub(distance, end, start);
    return fmpz_fits_si(distance) ? fmpz_get_si(distance) : fmpz_sgn(distance) * G_MAXINT64;
}

gboolean cp_export_drn(GString *out, const CpModel *model, const CpQuestion *question,
                       const CpStrategy *strategy, const CpControl *control, GError **error)
{
    if (!cp_checker_require_bound(model, "Storm", error))
        return FALSE;
    cp_auto_fmpz(zero);
    g_autofree Configuration *configurations = g_new(Configuration, CP_DRN_MAX_CONFIGURATIONS + 1);
    g_autoptr(GHashTable) known = g_hash_table_new(hash_configuration, equal_configurations);
    Unrolling unrolling = {.model = model,
                           .question = question,
                           .strategy = strategy,
                           .lowest = distance_to(zero, question->start_counter),
                           .highest = distance_to(model->bound, question->start_counter),
                           .configurations = configurations,
                           .known = known};
    number_of(&unrolling, (Configuration){0, question->start_state});
    if (!visit_all(&unrolling, out, control, error))
        return FALSE;
    cp_checker_append_preamble(out, model, question, strategy != NULL);
    g_string_append_printf(
        out, "@type: %s\n@parameters\n\n@reward_models\n\n@nr_states\n%u\n@nr_choices\n%u\n@model\n",
        strategy != NULL ? "DTMC" : "MDP", unrolling.n_configurations, unrolling.n_choices);
    unrolling.out = out;
    return visit_all(&unrolling, out, control, error);
}
