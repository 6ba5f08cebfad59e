/* The kernels of a process: what each state does throughout a run, under the strategy and for the question.
 */
#include "core/base/error.h"
#include "core/chain/process/builder.h"
#include "core/model/objective.h"

enum {
    MAX_MOVES = 10000000
};

/* Where a kernel applies, and the state whose moves are being listed. */
typedef struct {
    const CpBuilder *builder;
    const CpStretch *stretch;
    guint interval, state;
    GArray *moves;
    CpStepWorth *sum; /* of the actions taken, by their weights; `survival` is unused */
} Place;

/* With no rule, the step of staying for want of an action. */
static void add_rule(guint action, const CpRule *rule, const CpPick *pick, gpointer user_data)
{
    const Place *place = user_data;
    const CpBuilder *builder = place->builder;
    const CpProcess *process = builder->process;
    cp_auto_fmpq(weight);
    fmpq_one(weight);
    if (pick != NULL)
        fmpq_set(weight, pick->probability);
    if (cp_builder_heeds_reward(builder)) {
        g_auto(CpStepWorth) worth;
        cp_step_worth_init(&worth);
        cp_step_worth(&worth, builder->model, builder->question, place->state, action, place->stretch->from);
        fmpq_poly_scalar_mul_fmpq(worth.earning, worth.earning, weight);
        fmpq_poly_add(place->sum->earning, place->sum->earning, worth.earning);
        fmpq_addmul(place->sum->duration, weight, worth.duration);
        if (!fmpq_is_one(worth.survival)) {
            CpMove *leak = cp_moves_add(place->moves, cp_process_sink_target(process, CP_SINK_LOST), 0);
            fmpq_set(leak->probability, weight);
            fmpq_mul(weight, weight, worth.survival);
            fmpq_sub(leak->probability, leak->probability, weight);
        }
    }
    if (rule == NULL)
        fmpq_set(cp_moves_add(place->moves, place->state, 0)->probability, weight);
    for (guint o = 0; rule != NULL && o < rule->n_outcomes; o++) {
        const CpOutcome *outcome = &rule->outcomes[o];
        const guint target = cp_builder_target(builder, outcome);
        CpMove *move = cp_moves_add(place->moves, target, target < process->n_states ? outcome->update : 0);
        fmpq_mul(move->probability, outcome->probability, weight);
    }
}

static void add_steps(Place *place)
{
    const CpBuilder *builder = place->builder;
    const CpProcess *process = builder->process;
    const CpState *state = &builder->model->states[place->state];
    const CpMix *mix = cp_strategy_mix(builder->strategy, place->interval, place->state);
    const guint n_before = place->moves->len;
    g_auto(CpStepWorth) sum;
    cp_step_worth_init(&sum);
    place->sum = &sum;
    cp_foreach_rule_taken(state, mix, place->stretch->from, add_rule, place);
    if (place->moves->len == n_before)
        add_rule(CP_NO_INDEX, NULL, NULL, place);
    place->sum = NULL;
    if (cp_builder_heeds_reward(builder))
        cp_add_tally_moves(place->moves, process, place->stretch, &sum);
    if (builder->goal == CP_GOAL_CELLS &&
        (mix->n_picks == 0 || cp_state_has_choice_at(state, place->stretch->from)))
        cp_moves_add(place->moves,
                     cp_process_sink_target(process, place->interval * process->n_states + place->state), 0);
}

/* In the paper's chain for a `reach` objective, a target counts down to 0 and wins there. */
static gboolean counts_down(const CpBuilder *builder, guint state)
{
    const CpQuestion *question = builder->question;
    return builder->goal == CP_GOAL_CHAIN && cp_is_objective(builder->model, question) &&
           cp_event_holds_always(question->goal, state);
}

static void list_moves(GArray *moves, guint state, gconstpointer user_data)
{
    Place place = *(const Place *)user_data;
    place.moves = moves;
    place.state = state;
    const CpProcess *process = place.builder->process;
    const guint sink = process->settled[state] != CP_NO_INDEX
                           ? process->settled[state]
                           : cp_builder_sink_of_event(place.builder, state, place.stretch->from);
    if (counts_down(place.builder, state))
        cp_moves_add(moves, state, -1);
    else if (sink != CP_NO_INDEX)
        cp_moves_add(moves, cp_process_sink_target(process, sink), 0);
    else
        add_steps(&place);
}

typedef struct {
    GPtrArray *kernels;
    GHashTable *index_of_kernel;
    gsize n_moves;
} Catalogue;

static guint find_kernel(Catalogue *catalogue, const Place *place)
{
    CpKernel *kernel = cp_kernel_new(place->builder->model->n_states, list_moves, place);
    gpointer index;
    if (g_hash_table_lookup_extended(catalogue->index_of_kernel, kernel, NULL, &index)) {
        cp_kernel_free(kernel);
        return GPOINTER_TO_UINT(index);
    }
    catalogue->n_moves += cp_kernel_n_moves(kernel);
    g_hash_table_insert(catalogue->index_of_kernel, kernel, GUINT_TO_POINTER(catalogue->kernels->len));
    g_ptr_array_add(catalogue->kernels, kernel);
    return catalogue->kernels->len - 1;
}

void cp_process_free_kernels(CpProcess *process)
{
    for (guint k = 0; k < process->n_kernels; k++)
        cp_kernel_free(process->kernels[k]);
    g_free(process->kernels);
}

gboolean cp_build_kernels(const CpBuilder *builder, GError **error)
{
    CpProcess *process = builder->process;
    g_autoptr(GHashTable) index_of_kernel = g_hash_table_new(cp_kernel_hash, cp_kernel_equal);
    Catalogue catalogue = {g_ptr_array_new(), index_of_kernel, 0};
    gboolean goes_on = TRUE;
    for (guint i = 0; i < process->n_stretches && goes_on; i++) {
        CpStretch *stretch = &process->stretches[i];
        for (guint r = 0; r < stretch->n_runs && goes_on; r++) {
            const Place place = {
                .builder = builder, .stretch = stretch, .interval = stretch->runs[r].interval};
            const guint kernel = find_kernel(&catalogue, &place);
            stretch->runs[r].kernel = kernel;
            stretch->only_kernel = r == 0 || stretch->only_kernel == kernel ? kernel : CP_NO_INDEX;
            goes_on = catalogue.n_moves <= MAX_MOVES && cp_control_check(builder->control, error);
        }
    }
    if (catalogue.n_moves > MAX_MOVES)
        g_set_error(error, CP_ERROR, CP_ERROR_LIMIT,
                    "the strategy's intervals have more than %d transitions between them", MAX_MOVES);
    cp_process_free_kernels(process);
    process->n_kernels = catalogue.kernels->len;
    process->kernels = (CpKernel **)g_ptr_array_free(catalogue.kernels, FALSE);
    return goes_on;
}
