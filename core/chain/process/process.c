#include "core/chain/process/process.h"

#include "core/base/error.h"
#include "core/chain/process/stretches.h"
#include "core/model/choices.h"
#include "core/model/objective.h"

enum {
    MAX_MOVES = 10000000
};

typedef struct {
    const CpModel *model;
    const CpQuestion *question;
    const CpStrategy *strategy;
    CpGoal goal;
    CpProcess *process;
    GPtrArray *kernels;
    GHashTable *index_of_kernel;
    gsize n_moves;
} Builder;

guint cp_process_target(const CpProcess *process, guint state)
{
    return process->settled[state] == CP_NO_INDEX ? state : process->n_states + process->settled[state];
}

/* Where a kernel applies. */
typedef struct {
    const Builder *builder;
    guint interval;
    const fmpz *counter;
    GArray *moves;
} Place;

static void add_rule(guint action, const CpRule *rule, const CpPick *pick, gpointer user_data)
{
    const Place *place = user_data;
    const CpProcess *process = place->builder->process;
    for (const CpOutcome *outcome = rule->outcomes; outcome < rule->outcomes + rule->n_outcomes; outcome++) {
        const guint target = cp_process_target(process, outcome->target);
        CpMove *move = cp_moves_add(place->moves, target, target < process->n_states ? outcome->update : 0);
        fmpq_set(move->probability, outcome->probability);
        if (pick != NULL)
            fmpq_mul(move->probability, move->probability, pick->probability);
    }
}

static void list_moves(GArray *moves, guint s, gconstpointer user_data)
{
    Place place = *(const Place *)user_data;
    place.moves = moves;
    const Builder *builder = place.builder;
    const CpModel *model = builder->model;
    const CpQuestion *question = builder->question;
    const CpState *state = &model->states[s];
    const CpMix *mix = cp_strategy_mix(builder->strategy, place.interval, s);
    const guint n_before = moves->len;
    const gboolean is_settled = builder->process->settled[s] != CP_NO_INDEX;
    if (builder->goal == CP_GOAL_CHAIN && cp_objective_kind(question) == CP_OBJECTIVE_REACH &&
        cp_question_is_target(question, s))
        cp_moves_add(moves, s, -1);
    else if (!is_settled)
        cp_foreach_rule_taken(state, mix, place.counter, add_rule, &place);
    if (moves->len == n_before)
        cp_moves_add(moves, cp_process_target(builder->process, s), 0);
    if (builder->goal == CP_GOAL_CELLS && !is_settled &&
        (mix->n_picks == 0 || cp_state_has_choice_at(state, place.counter)))
        cp_moves_add(moves, model->n_states + place.interval * model->n_states + s, 0);
}

static guint find_kernel(Builder *builder, guint interval, const fmpz_t counter)
{
    const Place place = {builder, interval, counter, NULL};
    CpKernel *kernel = cp_kernel_new(builder->model->n_states, list_moves, &place);
    gpointer index;
    if (g_hash_table_lookup_extended(builder->index_of_kernel, kernel, NULL, &index)) {
        cp_kernel_free(kernel);
        return GPOINTER_TO_UINT(index);
    }
    builder->n_moves += cp_kernel_n_moves(kernel);
    g_hash_table_insert(builder->index_of_kernel, kernel, GUINT_TO_POINTER(builder->kernels->len));
    g_ptr_array_add(builder->kernels, kernel);
    return builder->kernels->len - 1;
}

static void free_kernels(CpProcess *process)
{
    for (guint k = 0; k < process->n_kernels; k++)
        cp_kernel_free(process->kernels[k]);
    g_free(process->kernels);
}

static gboolean build_kernels(Builder *builder, const CpControl *control, GError **error)
{
    CpProcess *process = builder->process;
    builder->kernels = g_ptr_array_new();
    builder->index_of_kernel = g_hash_table_new(cp_kernel_hash, cp_kernel_equal);
    builder->n_moves = 0;
    gboolean goes_on = TRUE;
    for (guint i = 0; i < process->n_stretches && goes_on; i++) {
        CpStretch *stretch = &process->stretches[i];
        for (guint r = 0; r < stretch->n_runs && goes_on; r++) {
            const guint kernel = find_kernel(builder, stretch->runs[r].interval, stretch->from);
            stretch->runs[r].kernel = kernel;
            stretch->only_kernel = r == 0 || stretch->only_kernel == kernel ? kernel : CP_NO_INDEX;
            goes_on = builder->n_moves <= MAX_MOVES && cp_control_check(control, error);
        }
    }
    if (builder->n_moves > MAX_MOVES)
        g_set_error(error, CP_ERROR, CP_ERROR_LIMIT,
                    "the strategy's intervals have more than %d transitions between them", MAX_MOVES);
    g_hash_table_unref(builder->index_of_kernel);
    free_kernels(process);
    process->n_kernels = builder->kernels->len;
    process->kernels = (CpKernel **)g_ptr_array_free(builder->kernels, FALSE);
    return goes_on;
}

static void choose_sinks(const Builder *builder)
{
    const CpModel *model = builder->model;
    const CpQuestion *question = builder->question;
    CpProcess *process = builder->process;
    const guint n = model->n_states;
    process->n_sinks = builder->goal == CP_GOAL_ENDINGS ? 2 * n + 1
                       : builder->goal == CP_GOAL_CELLS ? builder->strategy->partition->n_intervals * n + 1
                                                        : 2;
    const guint lost = process->n_sinks - 1, won = builder->goal == CP_GOAL_CELLS ? lost : CP_SINK_WON;
    const gboolean settles = builder->goal == CP_GOAL_OBJECTIVE || builder->goal == CP_GOAL_CELLS;
    for (guint s = 0; s < n; s++) {
        const gboolean is_target = cp_question_is_target(question, s);
        process->settled[s] =
            settles && is_target && cp_objective_kind(question) == CP_OBJECTIVE_REACH ? won : CP_NO_INDEX;
        process->at_floor[s] = is_target && cp_objective_kind(question) != CP_OBJECTIVE_TOP ? won : lost;
        process->at_ceiling[s] =
            is_target && cp_objective_kind(question) != CP_OBJECTIVE_TERMINATE ? won : lost;
        if (builder->goal == CP_GOAL_ENDINGS) {
            process->at_floor[s] = s;
            process->at_ceiling[s] = n + s;
        }
    }
}

/* A state that leads to no target is lost already, and what it does next is not worth computing. */
static gboolean settle_hopeless(const Builder *builder)
{
    CpProcess *process = builder->process;
    const guint n = process->n_states;
    g_autofree GSList **sources = g_new0(GSList *, n + process->n_sinks);
    for (guint k = 0; k < process->n_kernels; k++)
        for (guint s = 0; s < n; s++)
            for (guint m = process->kernels[k]->first_move[s]; m < process->kernels[k]->first_move[s + 1];
                 m++) {
                GSList **list = &sources[process->kernels[k]->moves[m].target];
                *list = g_slist_prepend(*list, GUINT_TO_POINTER(s));
            }
    g_autofree gboolean *hopes = g_new0(gboolean, n + process->n_sinks);
    g_autofree guint *queue = g_new(guint, n + 1);
    guint n_queued = 0;
    queue[n_queued++] = n + CP_SINK_WON;
    for (guint s = 0; s < n; s++)
        if (cp_question_is_target(builder->question, s)) {
            hopes[s] = TRUE;
            queue[n_queued++] = s;
        }
    for (guint q = 0; q < n_queued; q++)
        for (const GSList *link = sources[queue[q]]; link != NULL; link = link->next)
            if (!hopes[GPOINTER_TO_UINT(link->data)]) {
                hopes[GPOINTER_TO_UINT(link->data)] = TRUE;
                queue[n_queued++] = GPOINTER_TO_UINT(link->data);
            }
    for (guint s = 0; s < n + process->n_sinks; s++) {
        g_slist_free(sources[s]);
        if (s < n && !hopes[s])
            process->settled[s] = CP_SINK_LOST;
    }
    return n_queued <= n;
}

CpProcess *cp_process_new(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy,
                          CpGoal goal, const CpControl *control, GError **error)
{
    GArray *stretches = cp_stretches_new(model, strategy->partition, error);
    if (stretches == NULL)
        return NULL;
    g_autoptr(CpProcess) process = g_new0(CpProcess, 1);
    process->n_states = model->n_states;
    process->settled = g_new(guint, model->n_states);
    process->at_floor = g_new(guint, model->n_states);
    process->at_ceiling = g_new(guint, model->n_states);
    process->is_bounded = model->is_bounded;
    fmpz_set(process->bound, model->bound);
    process->n_stretches = stretches->len;
    process->stretches = (CpStretch *)g_array_free(stretches, FALSE);

    Builder builder = {
        .model = model, .question = question, .strategy = strategy, .goal = goal, .process = process};
    choose_sinks(&builder);
    if (!build_kernels(&builder, control, error))
        return NULL;
    if (goal == CP_GOAL_OBJECTIVE && settle_hopeless(&builder) && !build_kernels(&builder, control, error))
        return NULL;
    return g_steal_pointer(&process);
}

void cp_process_free(CpProcess *process)
{
    if (process == NULL)
        return;
    free_kernels(process);
    for (guint i = 0; i < process->n_stretches; i++)
        cp_stretch_clear(&process->stretches[i]);
    g_free(process->stretches);
    g_free(process->settled);
    g_free(process->at_floor);
    g_free(process->at_ceiling);
    fmpz_clear(process->bound);
    g_free(process);
}

gboolean cp_process_is_inside(const CpProcess *process, const fmpz_t counter)
{
    return fmpz_sgn(counter) > 0 && (!process->is_bounded || fmpz_cmp(counter, process->bound) < 0);
}

guint cp_process_find_stretch(const CpProcess *process, const fmpz_t counter)
{
    guint low = 0;
    for (guint high = process->n_stretches; high - low > 1;) {
        const guint middle = (low + high) / 2;
        *(fmpz_cmp(process->stretches[middle].from, counter) <= 0 ? &low : &high) = middle;
    }
    return low;
}

guint cp_process_kernel_at(const CpProcess *process, const fmpz_t counter)
{
    return cp_stretch_run_at(&process->stretches[cp_process_find_stretch(process, counter)], counter)->kernel;
}

guint cp_process_sink_at(const CpProcess *process, guint state, const fmpz_t counter)
{
    if (cp_process_is_inside(process, counter))
        return process->settled[state];
    return fmpz_sgn(counter) <= 0 ? process->at_floor[state] : process->at_ceiling[state];
}

slong cp_process_counter_bits(const CpProcess *process, const fmpz_t highest_start)
{
    if (process->is_bounded)
        return (slong)fmpz_bits(process->bound);
    const CpStretch *last = &process->stretches[process->n_stretches - 1];
    cp_auto_fmpz(highest);
    fmpz_add(highest, last->from, highest_start);
    fmpz_addmul_ui(highest, last->period, 1024);
    return (slong)fmpz_bits(highest);
}
