/* Which pieces a run can reach, without visiting counter values one by one: each piece keeps the extremes and
 * the stride of the values that arrive in it, and a cycle that keeps moving an extreme is run to its end at
 * once. */
#include "core/exchange/prism/space/space.h"

enum {
    MOVES_BEFORE_ACCELERATING = 2,
    STATES_BETWEEN_REPORTS = 1024,
    /* In a large model, an extreme that keeps moving in a wide piece goes straight to its end. */
    MANY_STATES = 5000,
    WIDE_PIECE = 1000,
};

typedef struct {
    CpPrismSpace *space;
    GQueue waiting;
    guint n_reached;
    gboolean is_tracing;
} Explorer;

/* Counter values on their way from one piece into a state. */
typedef struct {
    const fmpz *ends[2];
    const fmpz *stride;
    const CpPrismPiece *cause;
    slong step;
} Arrival;

static gboolean is_beyond(const fmpz_t value, const fmpz_t other, CpPrismSide side)
{
    return side == CP_SIDE_LOW ? fmpz_cmp(value, other) < 0 : fmpz_cmp(value, other) > 0;
}

/* Moves `value` inwards to the nearest number that differs from `anchor` by a multiple of `stride`. */
static void align(fmpz_t value, const fmpz_t anchor, const fmpz_t stride, CpPrismSide side)
{
    fmpz_sub(value, value, anchor);
    if (side == CP_SIDE_LOW)
        fmpz_cdiv_q(value, value, stride);
    else
        fmpz_fdiv_q(value, value, stride);
    fmpz_mul(value, value, stride);
    fmpz_add(value, value, anchor);
}

static gboolean causes_itself(const Explorer *explorer, const CpPrismPiece *piece, CpPrismSide side)
{
    const CpPrismPiece *at = piece;
    slong gain = 0;
    guint length = 0;
    do {
        gain += at->extremes[side].step;
        at = at->extremes[side].cause;
    } while (at != NULL && at != piece && ++length < explorer->n_reached);
    cp_prism_charge(explorer->space->context, explorer->space->counter.variable->place, length / 4);
    return at == piece && (side == CP_SIDE_LOW ? gain < 0 : gain > 0);
}

/* Going round the cycle moves the extreme until one of the cycle's pieces has no more room. */
static void accelerate(CpPrismPiece *piece, CpPrismSide side)
{
    cp_auto_fmpz(limit);
    cp_auto_fmpz(candidate);
    fmpz_set(limit, piece->ends[side]);
    const CpPrismPiece *at = piece;
    slong gain = 0;
    do {
        gain += at->extremes[side].step;
        at = at->extremes[side].cause;
        g_assert(at != NULL);
        fmpz_add_si(candidate, at->ends[side], gain);
        if (is_beyond(limit, candidate, side))
            fmpz_set(limit, candidate);
    } while (at != piece);
    align(limit, piece->extremes[side].value, piece->stride, side);
    if (is_beyond(limit, piece->extremes[side].value, side))
        fmpz_set(piece->extremes[side].value, limit);
}

static void reach_first(Explorer *explorer, CpPrismPiece *piece, const Arrival *arrival)
{
    CpPrismContext *context = explorer->space->context;
    if (piece->kind == CP_PIECE_FAULTY)
        context->failure = piece->failure;
    piece->is_reached = TRUE;
    explorer->n_reached++;
    fmpz_set(piece->stride = cp_prism_integer(context), arrival->stride);
    for (CpPrismSide side = CP_SIDE_LOW; side <= CP_SIDE_HIGH; side++) {
        piece->extremes[side] = (CpPrismExtreme){cp_prism_integer(context), arrival->cause, arrival->step, 0};
        fmpz_set(piece->extremes[side].value, arrival->ends[side]);
    }
}

static gboolean is_worth_widening(const Explorer *explorer, const CpPrismPiece *piece)
{
    cp_auto_fmpz(width);
    fmpz_sub(width, piece->ends[CP_SIDE_HIGH], piece->ends[CP_SIDE_LOW]);
    return explorer->space->states->len > MANY_STATES && explorer->space->counter.variable->has_range &&
           fmpz_cmp_ui(width, WIDE_PIECE) > 0;
}

/* Whether the arrival brings anything new. */
static gboolean reach_again(const Explorer *explorer, CpPrismPiece *piece, const Arrival *arrival)
{
    cp_auto_fmpz(stride);
    fmpz_sub(stride, arrival->ends[CP_SIDE_LOW], piece->extremes[CP_SIDE_LOW].value);
    fmpz_gcd(stride, stride, arrival->stride);
    fmpz_gcd(stride, stride, piece->stride);
    gboolean is_new = !fmpz_equal(stride, piece->stride);
    fmpz_set(piece->stride, stride);
    for (CpPrismSide side = CP_SIDE_LOW; side <= CP_SIDE_HIGH; side++) {
        CpPrismExtreme *extreme = &piece->extremes[side];
        if (!is_beyond(arrival->ends[side], extreme->value, side))
            continue;
        fmpz_set(extreme->value, arrival->ends[side]);
        extreme->cause = arrival->cause;
        extreme->step = arrival->step;
        if (is_worth_widening(explorer, piece)) {
            fmpz_set(stride, piece->ends[side]);
            align(stride, extreme->value, piece->stride, side);
            fmpz_set(extreme->value, stride);
        } else if (++extreme->n_moves > MOVES_BEFORE_ACCELERATING && causes_itself(explorer, piece, side)) {
            accelerate(piece, side);
        }
        is_new = TRUE;
    }
    return is_new;
}

static void reach_piece(Explorer *explorer, CpPrismPiece *piece, const Arrival *arrival)
{
    cp_auto_fmpz(low);
    cp_auto_fmpz(high);
    cp_auto_fmpz(stride);
    fmpz *ends[] = {low, high};
    for (CpPrismSide side = CP_SIDE_LOW; side <= CP_SIDE_HIGH; side++) {
        const gboolean is_cut = is_beyond(arrival->ends[side], piece->ends[side], side);
        if (explorer->is_tracing)
            cp_prism_traced(explorer->space->context, 2 * (slong)piece->index + is_cut);
        fmpz_set(ends[side], is_cut ? piece->ends[side] : arrival->ends[side]);
        if (is_cut && !fmpz_is_zero(arrival->stride))
            align(ends[side], arrival->ends[side], arrival->stride, side);
    }
    if (fmpz_cmp(low, high) > 0)
        return;
    /* A stride is not linear in a parameter. */
    if (explorer->space->context->is_trial)
        fmpz_one(stride);
    else if (!fmpz_equal(low, high))
        fmpz_set(stride, arrival->stride);
    const Arrival within = {{low, high}, stride, arrival->cause, arrival->step};
    if (!piece->is_reached)
        reach_first(explorer, piece, &within);
    else if (!reach_again(explorer, piece, &within))
        return;
    if (piece->kind == CP_PIECE_MOVES && !piece->is_queued) {
        piece->is_queued = TRUE;
        g_queue_push_tail(&explorer->waiting, piece);
    }
}

static void fail_too_many_states(const CpPrismSpace *space)
{
    const CpPrismProgram *program = space->program;
    const CpPrismVariable *widest = space->counter.variable;
    guint most = 0;
    for (guint v = 0; v < program->n_variables; v++) {
        g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
        for (guint i = 0; i < space->states->len; i++)
            g_hash_table_add(seen,
                             GSIZE_TO_POINTER(((const CpPrismState *)space->states->pdata[i])->values[v]));
        if (g_hash_table_size(seen) > most) {
            most = g_hash_table_size(seen);
            widest = &program->variables[v];
        }
    }
    cp_prism_fail_limit(space->context, widest->place,
                        cp_prism_format(space->context,
                                        "states, and the variables beside the counter make more; %s takes "
                                        "the most values, at least %u",
                                        widest->name, most),
                        CP_PRISM_MAX_STATES);
}

static void reach_state(Explorer *explorer, CpPrismState *state, const Arrival *arrival)
{
    CpPrismSpace *space = explorer->space;
    if (state->pieces == NULL) {
        if (space->states->len >= CP_PRISM_MAX_STATES)
            fail_too_many_states(space);
        if (space->states->len % STATES_BETWEEN_REPORTS == 0)
            cp_control_report(space->context->control, "Finding the states", -1);
        space->context->allowance += space->context->is_trial ? 0 : CP_PRISM_WORK_PER_STATE;
        state->index = space->states->len;
        g_ptr_array_add(space->states, state);
        cp_prism_space_cut(space, state);
    }
    CpPrismPiece **pieces = (CpPrismPiece **)state->pieces->pdata;
    guint first = 0;
    for (guint past = state->pieces->len; first < past;) {
        const guint middle = (first + past) / 2;
        if (fmpz_cmp(pieces[middle]->ends[CP_SIDE_HIGH], arrival->ends[CP_SIDE_LOW]) < 0)
            first = middle + 1;
        else
            past = middle;
    }
    for (guint i = first;
         i < state->pieces->len && cp_prism_charge(space->context, space->counter.variable->place, 10) &&
         fmpz_cmp(pieces[i]->ends[CP_SIDE_LOW], arrival->ends[CP_SIDE_HIGH]) <= 0;
         i++)
        reach_piece(explorer, pieces[i], arrival);
}

static void leave(Explorer *explorer, const CpPrismPiece *piece)
{
    cp_auto_fmpz(low);
    cp_auto_fmpz(high);
    cp_auto_fmpz(stride);
    for (guint c = 0; c < piece->choices->len; c++) {
        const CpPrismChoice *choice = piece->choices->pdata[c];
        for (guint i = 0; i < choice->n_outcomes && cp_prism_ok(explorer->space->context); i++) {
            const CpPrismOutcome *outcome = &choice->outcomes[i];
            const slong step = explorer->space->is_timed ? 0 : outcome->step;
            fmpz_add_si(low, piece->extremes[CP_SIDE_LOW].value, step);
            fmpz_add_si(high, piece->extremes[CP_SIDE_HIGH].value, step);
            fmpz_set(stride, piece->stride);
            Arrival arrival = {{low, high}, stride, piece, step};
            if (outcome->reset != NULL) {
                fmpz_zero(stride);
                arrival = (Arrival){{outcome->reset, outcome->reset}, stride, NULL, 0};
            }
            reach_state(explorer, outcome->target, &arrival);
        }
    }
}

static CpPrismState *start_state(CpPrismSpace *space)
{
    const CpPrismProgram *program = space->program;
    g_autofree slong *values = g_new0(slong, program->n_variables + 1);
    for (guint i = 0; i < program->n_variables; i++) {
        const CpPrismVariable *variable = &program->variables[i];
        if (i == space->counter.index)
            continue;
        if (fmpz_fits_si(variable->initial))
            values[i] = fmpz_get_si(variable->initial);
        else
            cp_prism_fail(space->context, variable->place,
                          "%s is too large for a variable that is not the counter", variable->name);
    }
    return cp_prism_space_state(space, values);
}

/* How the extremes were found depends on a parameter's size. That no step leaves them is what has to hold
 * alike, so all steps are taken once more. */
static void trace_steps(Explorer *explorer, const Arrival *start)
{
    const GPtrArray *states = explorer->space->states;
    explorer->is_tracing = TRUE;
    reach_state(explorer, states->pdata[0], start);
    for (guint s = 0; s < states->len; s++) {
        const GPtrArray *pieces = ((const CpPrismState *)states->pdata[s])->pieces;
        for (guint i = 0; i < pieces->len; i++) {
            const CpPrismPiece *piece = pieces->pdata[i];
            if (cp_prism_traced(explorer->space->context, piece->is_reached) && piece->kind == CP_PIECE_MOVES)
                leave(explorer, piece);
        }
    }
}

/* GLib's hash of bytes collides on rows of small words. */
static guint hash_values(gconstpointer key)
{
    gsize size;
    const slong *values = g_bytes_get_data((GBytes *)key, &size);
    guint64 hash = 0;
    for (gsize i = 0; i < size / sizeof *values; i++) {
        hash = (hash + (guint64)values[i]) * G_GUINT64_CONSTANT(0x9e3779b97f4a7c15);
        hash ^= hash >> 32;
    }
    return (guint)hash;
}

CpPrismSpace *cp_prism_explore(CpPrismContext *context, const CpPrismProgram *program,
                               const GPtrArray *queries, const CpPrismCounter *counter, guint most_singles)
{
    GHashTable *known =
        g_hash_table_new_full(hash_values, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    CpPrismSpace *space = cp_prism_new(context, CpPrismSpace);
    *space = (CpPrismSpace){.context = context,
                            .program = program,
                            .counter = *counter,
                            .queries = queries,
                            .rewards = cp_prism_list(context),
                            .singles_left = most_singles,
                            .known = cp_prism_own(context, known, (GDestroyNotify)g_hash_table_unref),
                            .states = cp_prism_list(context)};
    for (guint q = 0; q < queries->len; q++) {
        const CpPrismQuery *query = queries->pdata[q];
        space->is_timed = cp_prism_query_is_timed(query);
        space->is_endless |= space->is_timed || cp_prism_query_is_endless(query);
        if (query->reward != NULL && !g_ptr_array_find(space->rewards, query->reward, NULL))
            g_ptr_array_add(space->rewards, (gpointer)query->reward);
    }
    Explorer explorer = {space, G_QUEUE_INIT, 0, FALSE};
    const fmpz *start = counter->variable->initial;
    const Arrival arrival = {{start, start}, cp_prism_integer(context), NULL, 0};
    reach_state(&explorer, start_state(space), &arrival);
    while (!g_queue_is_empty(&explorer.waiting) && cp_prism_ok(context)) {
        CpPrismPiece *piece = g_queue_pop_head(&explorer.waiting);
        piece->is_queued = FALSE;
        leave(&explorer, piece);
    }
    if (context->is_trial && cp_prism_ok(context))
        trace_steps(&explorer, &arrival);
    g_queue_clear(&explorer.waiting);
    return cp_prism_ok(context) ? space : NULL;
}
