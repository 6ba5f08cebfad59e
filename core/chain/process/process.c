#include "core/chain/process/process.h"

#include "core/chain/process/builder.h"
#include "core/chain/process/stretches.h"

typedef struct {
    CpTakenFunc take;
    gpointer user_data;
    const CpStretch *stretch;
    guint state;
    gboolean has_rule;
} Visit;

static void visit_rule(guint action, const CpRule *rule, const CpPick *pick, gpointer user_data)
{
    Visit *visit = user_data;
    visit->has_rule = TRUE;
    visit->take(visit->stretch, visit->state, action, rule, visit->user_data);
}

void cp_builder_foreach_rule(const CpBuilder *builder, CpTakenFunc take, gpointer user_data)
{
    const CpProcess *process = builder->process;
    for (const CpStretch *stretch = process->stretches; stretch < process->stretches + process->n_stretches;
         stretch++)
        for (guint r = 0; r < stretch->n_runs && !cp_control_stopped(builder->control); r++)
            for (guint s = 0; s < process->n_states; s++) {
                if (process->settled[s] != CP_NO_INDEX)
                    continue;
                Visit visit = {take, user_data, stretch, s, FALSE};
                cp_foreach_rule_taken(&builder->model->states[s],
                                      cp_strategy_mix(builder->strategy, stretch->runs[r].interval, s),
                                      stretch->from, visit_rule, &visit);
                if (!visit.has_rule)
                    take(stretch, s, CP_NO_INDEX, NULL, user_data);
            }
}

static void free_stretches(CpProcess *process)
{
    for (guint i = 0; i < process->n_stretches; i++)
        cp_stretch_clear(&process->stretches[i]);
    g_free(process->stretches);
}

static gboolean cut_stretches(const CpBuilder *builder, const GArray *cuts, GError **error)
{
    GArray *stretches = cp_stretches_new(builder->model, cuts, builder->strategy->partition, error);
    if (stretches == NULL)
        return FALSE;
    free_stretches(builder->process);
    builder->process->n_stretches = stretches->len;
    builder->process->stretches = (CpStretch *)g_array_free(stretches, FALSE);
    return TRUE;
}

static gboolean build_moves(const CpBuilder *builder, GError **error)
{
    cp_build_hubs(builder);
    return cp_control_check(builder->control, error) && cp_build_kernels(builder, error);
}

static void add_cut(GArray *cuts, const CpProcess *process, const fmpz_t counter)
{
    if (cp_process_is_inside(process, counter) && fmpz_cmp_ui(counter, process->floor_stays ? 0 : 1) > 0)
        cp_counters_add(cuts, counter);
}

/* The compressed chain keeps the first value of every stretch. Only the resets that the strategy plays count.
 */
static gboolean add_chain_cuts(GArray *cuts, const CpBuilder *builder)
{
    const CpProcess *process = builder->process;
    const guint n_before = cuts->len;
    cp_auto_fmpz(one);
    fmpz_one(one);
    add_cut(cuts, process, one);
    if (process->is_bounded)
        add_cut(cuts, process, process->bound);
    cp_build_hubs(builder);
    for (guint h = 0; h < process->n_hubs; h++)
        add_cut(cuts, process, process->hubs[h].counter);
    cp_counters_sort(cuts);
    return cuts->len > n_before;
}

CpProcess *cp_process_new(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy,
                          CpGoal goal, const CpControl *control, GError **error)
{
    g_autoptr(CpProcess) process = g_new0(CpProcess, 1);
    process->n_states = model->n_states;
    process->settled = g_new(guint, model->n_states);
    process->at_floor = g_new(guint, model->n_states);
    process->at_ceiling = g_new(guint, model->n_states);
    process->is_bounded = model->is_bounded;
    process->floor_stays = model->floor_stays;
    process->bound_stays = model->is_bounded && model->bound_stays;
    fmpz_set(process->bound, model->bound);

    const CpBuilder builder = {model, question, strategy, goal, process, control};
    cp_build_sinks(&builder);
    cp_build_tallies(&builder);
    g_autoptr(GArray) cuts = cp_step_cuts(model, question);
    if (!cut_stretches(&builder, cuts, error) ||
        (cp_add_zero_cuts(cuts, &builder) && !cut_stretches(&builder, cuts, error)) ||
        (goal == CP_GOAL_CHAIN && add_chain_cuts(cuts, &builder) && !cut_stretches(&builder, cuts, error)) ||
        !build_moves(&builder, error))
        return NULL;
    if (goal == CP_GOAL_OBJECTIVE && cp_settle_hopeless(&builder) && !build_moves(&builder, error))
        return NULL;
    return g_steal_pointer(&process);
}

void cp_process_free(CpProcess *process)
{
    if (process == NULL)
        return;
    cp_process_free_kernels(process);
    free_stretches(process);
    g_free(process->hubs);
    g_free(process->settled);
    g_free(process->at_floor);
    g_free(process->at_ceiling);
    fmpz_clear(process->bound);
    g_free(process);
}

guint cp_process_target(const CpProcess *process, guint state)
{
    return process->settled[state] == CP_NO_INDEX ? state
                                                  : cp_process_sink_target(process, process->settled[state]);
}

CpEnds cp_process_ends(const CpProcess *process)
{
    return (CpEnds){process->is_bounded ? process->bound : NULL, process->floor_stays, process->bound_stays};
}

gboolean cp_process_is_inside(const CpProcess *process, const fmpz_t counter)
{
    return fmpz_sgn(counter) >= 0 && (!process->is_bounded || fmpz_cmp(counter, process->bound) <= 0) &&
           !cp_ends_are_reached(cp_process_ends(process), counter);
}

guint cp_process_find_stretch(const CpProcess *process, const fmpz_t counter)
{
    return cp_last_up_to(process->stretches->from, sizeof(CpStretch), process->n_stretches, counter);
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
