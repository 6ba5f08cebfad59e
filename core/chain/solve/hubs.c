#include "core/chain/solve/hubs.h"

CpWalk *cp_hubs_walk(const CpProcess *process, const CpStarts *starts, GError **error)
{
    g_autoptr(GArray) states = g_array_new(FALSE, FALSE, sizeof(guint));
    g_array_append_vals(states, starts->states, starts->n_states);
    for (guint h = 0; h < process->n_hubs; h++)
        g_array_append_val(states, process->hubs[h].state);
    return cp_walk_new(process, &g_array_index(states, guint, 0), states->len, error);
}

GArray *cp_hubs_counters(const CpProcess *process, const CpStarts *starts)
{
    GArray *counters = cp_counters_new();
    for (guint i = 0; i < starts->n_counters; i++)
        cp_counters_add(counters, starts->counters + i);
    for (guint h = 0; h < process->n_hubs; h++)
        if (cp_process_is_inside(process, process->hubs[h].counter))
            cp_counters_add(counters, process->hubs[h].counter);
    cp_counters_sort(counters);
    return counters;
}

/* Both matrices have the hubs as their first columns. Fates come in the order of their counter values. */
typedef struct {
    const CpWalk *walk;
    const CpStarts *starts;
    const fmpz *counters;
    CpMatrix *of_starts, *of_hubs;
    guint next_start, next_hub;
} Collector;

static void copy_row(CpMatrix *matrix, guint row, const CpWalk *walk, const CpMatrix *fate, guint phase)
{
    cp_window_add(matrix->arith, cp_matrix_window(matrix, row, 1, 0, matrix->n_columns),
                  cp_matrix_window(fate, phase, 1, cp_walk_width(walk), matrix->n_columns));
    matrix->defect = MAX(matrix->defect, fate->defect);
}

static void collect(guint point, const CpMatrix *fate, gpointer user_data)
{
    Collector *self = user_data;
    const CpProcess *process = self->walk->process;
    const CpStarts *starts = self->starts;
    if (self->next_start < starts->n_counters &&
        fmpz_equal(starts->counters + self->next_start, self->counters + point)) {
        for (guint i = 0; i < starts->n_states; i++)
            copy_row(self->of_starts, self->next_start * starts->n_states + i, self->walk, fate,
                     starts->states != NULL ? cp_walk_phase(self->walk, starts->states[i], 0) : i);
        self->next_start++;
        /* No chain has two of these rows, whereas one has all those of the hubs. */
        self->of_starts->error = MAX(self->of_starts->error, fate->error);
    }
    const guint first_hub = self->next_hub;
    for (; self->next_hub < process->n_hubs &&
           fmpz_equal(process->hubs[self->next_hub].counter, self->counters + point);
         self->next_hub++)
        copy_row(self->of_hubs, self->next_hub, self->walk, fate,
                 cp_walk_phase(self->walk, process->hubs[self->next_hub].state, 0));
    if (self->next_hub > first_hub)
        self->of_hubs->error += fate->error;
}

static CpMatrix *new_rows(const CpProcess *process, CpArith *arith, guint n_rows)
{
    CpMatrix *rows = cp_matrix_new_tallying(arith, n_rows, process->n_hubs + process->n_sinks,
                                            process->n_sinks, process->tallies);
    rows->error = 0;
    return rows;
}

static void end_hubs(Collector *self)
{
    const CpProcess *process = self->walk->process;
    for (guint h = 0; h < process->n_hubs; h++) {
        const CpHub *hub = &process->hubs[h];
        if (cp_process_is_inside(process, hub->counter))
            continue;
        const guint sink = cp_process_sink_at(process, hub->state, hub->counter);
        cp_number_set_one(self->of_hubs->arith, cp_matrix_at(self->of_hubs, h, process->n_hubs + sink));
        self->next_hub += self->next_hub == h;
    }
}

CpMatrix *cp_hubs_solve(const CpWalk *walk, CpBlocks *blocks, CpTail *tail, const CpStarts *starts)
{
    const CpProcess *process = walk->process;
    CpArith *arith = cp_blocks_arith(blocks);
    g_autoptr(GArray) counters = cp_hubs_counters(process, starts);
    g_autoptr(CpMatrix) of_starts = new_rows(process, arith, starts->n_counters * starts->n_states);
    g_autoptr(CpMatrix) of_hubs = new_rows(process, arith, process->n_hubs);
    Collector collector = {walk, starts, &g_array_index(counters, fmpz, 0), of_starts, of_hubs, 0, 0};
    end_hubs(&collector);
    cp_find_fates(walk, blocks, tail, collector.counters, counters->len, collect, &collector);
    if (process->n_hubs == 0)
        return g_steal_pointer(&of_starts);
    of_hubs = cp_matrix_absorb(of_hubs);
    return cp_matrix_route(of_starts, 0, &(CpRoute){.count = process->n_hubs, .next = of_hubs}, 1);
}
