#include "core/base/error.h"
#include "core/chain/compressed/tables.h"
#include "core/model/objective.h"

enum {
    MAX_PROBABILITIES = 3000000
};

static void list_phases(CpCompressed *self)
{
    CpChain *chain = &self->chain;
    const CpWalk *walk = self->walk;
    chain->n_phases = walk->n_phases;
    chain->phases = g_new(CpPhase, walk->n_phases);
    self->walk_phase = g_new(guint, walk->n_phases);
    self->chain_phase = g_new(guint, walk->n_phases);
    guint next_under_way = self->process->n_states;
    for (guint p = 0; p < walk->n_phases; p++) {
        const guint phase = walk->phases[p].steps_to_go == 0 ? walk->phases[p].state : next_under_way++;
        chain->phases[phase] = walk->phases[p];
        self->walk_phase[phase] = p;
        self->chain_phase[p] = phase;
    }
}

static void adopt_layout(CpCompressed *self)
{
    CpChain *chain = &self->chain;
    const CpRetained *retained = self->retained;
    chain->n_bands = retained->bands->len;
    chain->bands = (CpChainBand *)retained->bands->data;
    chain->n_pieces = retained->pieces->len;
    chain->pieces = (CpChainPiece *)retained->pieces->data;
    chain->n_columns = retained->columns->len;
    chain->columns = cp_retained_column(retained, 0);
    chain->start_column = retained->start_column;
    fmpz_set(chain->start_periods, retained->start_periods);
    self->n_tables = retained->rungs->len;

    CpChainColumn *last = &chain->columns[chain->n_columns - 1];
    chain->is_periodic = last->kind == CP_COLUMN_NEXT_PERIOD;
    if (chain->is_periodic) {
        fmpz_set(chain->period_from, chain->columns[last->successor[CP_JUMP_DOWN]].counter);
        fmpz_sub(chain->period_length, last->counter, chain->period_from);
        last->successor[CP_JUMP_DOWN] = last->table = CP_NO_INDEX;
        self->n_tables--;
    }
}

static gboolean make_room(CpCompressed *self, gboolean with_values, GError **error)
{
    CpChain *chain = &self->chain;
    const CpProcess *process = self->process;
    self->row_length = cp_walk_width(self->walk) + process->n_hubs + process->n_sinks;
    const gsize n_of_node =
        (with_values ? 1 : 0) +
        (chain->question->measure == CP_MEASURE_AVERAGE ? CP_N_AMOUNTS : chain->question->reward != NULL);
    const gsize n_nodes = (gsize)chain->n_columns * chain->n_phases;
    if (cp_compressed_n_entries(self) + n_of_node * n_nodes > MAX_PROBABILITIES) {
        g_set_error(error, CP_ERROR, CP_ERROR_LIMIT,
                    "the compressed chain would have more than %d probabilities", MAX_PROBABILITIES);
        return FALSE;
    }
    self->entries = cp_value_array_new(cp_compressed_n_entries(self));
    self->beyond_reach = g_new0(guint8, n_nodes);
    self->hubs = g_new(CpConfiguration, process->n_hubs + 1);
    for (guint h = 0; h < process->n_hubs; h++)
        self->hubs[h] =
            (CpConfiguration){cp_chain_find_column(chain, process->hubs[h].counter), process->hubs[h].state};
    cp_chain_make_room(chain, with_values);
    return TRUE;
}

static void add_jump(GArray *jumps, CpJump jump)
{
    if (!cp_value_is_zero(jump.probability))
        g_array_append_val(jumps, jump);
}

static void add_jumps(GArray *jumps, const CpChain *chain, CpConfiguration from)
{
    const CpCompressed *self = (const CpCompressed *)chain;
    const CpChainColumn *column = &chain->columns[from.column];
    const CpWalk *walk = self->walk;
    const CpValue *row = cp_compressed_row(self, column->table, self->walk_phase[from.phase]);
    for (CpJumpDirection direction = CP_JUMP_DOWN; direction <= CP_JUMP_UP; direction++) {
        for (guint to = 0; column->successor[direction] != CP_NO_INDEX && to < chain->n_phases; to++) {
            const guint phase = self->walk_phase[to], first = walk->first[direction];
            if (phase >= first && phase < first + walk->count[direction])
                add_jump(jumps, (CpJump){from,
                                         {column->successor[direction], to},
                                         row + cp_walk_column(walk, direction) + phase - first,
                                         FALSE,
                                         FALSE});
        }
    }
    const CpValue *hubs = row + cp_walk_width(walk), *sinks = hubs + self->process->n_hubs;
    for (guint h = 0; h < self->process->n_hubs; h++)
        add_jump(jumps, (CpJump){from, self->hubs[h], hubs + h, TRUE, FALSE});
    add_jump(jumps, (CpJump){from, cp_chain_sink(chain, CP_CHAIN_WON), sinks + CP_SINK_WON, FALSE, FALSE});
    add_jump(jumps, (CpJump){from, cp_chain_sink(chain, CP_CHAIN_LOST), sinks + CP_SINK_LOST, FALSE, FALSE});
}

static void clear(CpChain *chain)
{
    CpCompressed *self = (CpCompressed *)chain;
    cp_value_array_free(self->entries, cp_compressed_n_entries(self));
    g_free(chain->phases);
    g_free(self->beyond_reach);
    g_free(self->hubs);
    g_free(self->walk_phase);
    g_free(self->chain_phase);
    cp_tail_free(self->tail);
    cp_retained_free(self->retained);
    cp_walk_free(self->walk);
    cp_process_free(self->process);
}

static const CpChainClass COMPRESSED = {add_jumps, clear};

static gboolean lay_out(CpCompressed *self, const CpStrategy *strategy, const CpControl *control,
                        GError **error)
{
    const CpChain *chain = &self->chain;
    g_autofree guint *states = g_new(guint, chain->model->n_states);
    for (guint s = 0; s < chain->model->n_states; s++)
        states[s] = s;
    const CpRetainedOptions options = {.start = chain->question->start_counter, .shares_kernels = TRUE};
    self->process = cp_process_new(chain->model, chain->question, strategy, CP_GOAL_CHAIN, control, error);
    if (self->process == NULL)
        return FALSE;
    self->walk = cp_walk_new(self->process, states, chain->model->n_states, error);
    if (self->walk == NULL)
        return FALSE;
    self->retained = cp_retained_new(self->process, &options, error);
    if (self->retained == NULL)
        return FALSE;
    list_phases(self);
    adopt_layout(self);
    return TRUE;
}

static gsize count_reachable(const CpChain *chain)
{
    gsize count = 0;
    for (gsize node = 0; node < (gsize)chain->n_columns * chain->n_phases; node++)
        count += chain->reachable[node];
    return count;
}

/* `compressed` has no columns if it could not be laid out. */
static CpChain *build_plain(const CpChain *compressed, const CpStrategy *strategy,
                            const CpChainOptions *options, const CpControl *control)
{
    CpChain *plain =
        cp_plain_chain_build(compressed->model, compressed->question, strategy, options, control, NULL);
    if (plain != NULL)
        plain->plain_cause = compressed->n_columns < plain->n_columns   ? CP_PLAIN_WIDE_UPDATES
                             : compressed->n_bands > 2 * plain->n_bands ? CP_PLAIN_GUARDS
                                                                        : CP_PLAIN_SHORT_INTERVALS;
    return plain;
}

CpChain *cp_chain_build(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy,
                        const CpChainOptions *options, const CpControl *control, GError **error)
{
    CpCompressed *self = g_new0(CpCompressed, 1);
    g_autoptr(CpChain) chain = &self->chain;
    cp_chain_init(chain, &COMPRESSED, model, question);
    chain->counts_down = cp_is_objective(model, question);
    g_autoptr(GError) failure = NULL;
    const gboolean is_laid_out = lay_out(self, strategy, control, &failure);
    const gsize size = is_laid_out ? (gsize)chain->n_columns * chain->n_phases : G_MAXSIZE;
    CpChain *plain = options->may_be_plain && cp_plain_chain_size(model) < size
                         ? build_plain(chain, strategy, options, control)
                         : NULL;
    if (plain != NULL)
        return plain;
    if (!is_laid_out) {
        g_propagate_error(error, g_steal_pointer(&failure));
        return NULL;
    }
    if (!make_room(self, options->with_values, error) ||
        !cp_compressed_compute(self, options->digits, control, error))
        return NULL;
    cp_chain_find_reachable(chain);
    if (options->may_be_plain && count_reachable(chain) == cp_plain_chain_size(model))
        plain = build_plain(chain, strategy, options, control);
    return plain != NULL ? plain : g_steal_pointer(&chain);
}
