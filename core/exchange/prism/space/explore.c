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
    STATES_SAMPLED = 50000, /* to tell which variable takes the most values */
};

typedef struct {
    CpPrismSpace *space;
    GQueue waiting;
    gboolean is_tracing, is_stale;
} Explorer;

/* Counter values on their way from one piece into a state. */
typedef struct {
    const fmpz *ends[2];
    const fmpz *stride;
    const CpPrismPiece *cause;
    int step;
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

/* The causes may lead into a cycle that the piece is not on. A mark that is moved up at each power of two
 * finds that out within a few rounds of it. */
static gboolean causes_itself(const Explorer *explorer, const CpPrismPiece *piece, CpPrismSide side)
{
    const CpPrismPiece *at = piece, *mark = piece;
    slong gain = 0;
    guint length = 0;
    do {
        mark = (length & (length - 1)) == 0 ? at : mark;
        gain += at->extremes[side].step;
        at = at->extremes[side].cause;
        length++;
    } while (at != NULL && at != piece && at != mark);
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
        context->failure = *piece->failure;
    piece->is_reached = TRUE;
    fmpz_set(piece->stride, arrival->stride);
    for (CpPrismSide side = CP_SIDE_LOW; side <= CP_SIDE_HIGH; side++) {
        piece->extremes[side] = (CpPrismExtreme){.cause = arrival->cause, .step = arrival->step};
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

/* Whether runs are known to have every value of the piece, so that nothing can be new. */
static gboolean is_covered(const CpPrismPiece *piece)
{
    return piece->is_reached && fmpz_equal(piece->extremes[CP_SIDE_LOW].value, piece->ends[CP_SIDE_LOW]) &&
           fmpz_equal(piece->extremes[CP_SIDE_HIGH].value, piece->ends[CP_SIDE_HIGH]) &&
           (fmpz_is_one(piece->stride) || fmpz_equal(piece->ends[CP_SIDE_LOW], piece->ends[CP_SIDE_HIGH]));
}

static void reach_piece(Explorer *explorer, CpPrismPiece *piece, const Arrival *arrival)
{
    if (!explorer->space->context->is_trial && is_covered(piece))
        return;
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
    g_autoptr(GPtrArray) seen = g_ptr_array_new_with_free_func((GDestroyNotify)g_hash_table_unref);
    for (guint v = 0; v < program->n_variables; v++)
        g_ptr_array_add(seen, g_hash_table_new(NULL, NULL));
    g_autofree slong *values = g_new0(slong, program->n_variables + 1);
    for (guint i = 0; i < space->states->len; i += 1 + space->states->len / STATES_SAMPLED) {
        cp_prism_state_values(values, space->states->pdata[i]);
        for (guint v = 0; v < program->n_variables; v++)
            g_hash_table_add(seen->pdata[v], GSIZE_TO_POINTER(values[v]));
    }
    guint most = 0;
    for (guint v = 0; v < program->n_variables; v++) {
        if (g_hash_table_size(seen->pdata[v]) > most) {
            most = g_hash_table_size(seen->pdata[v]);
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

/* How many there will be is not known. */
static void report_progress(const CpPrismSpace *space)
{
    static const char *const stages[] = {
        "Finding the states, past 100,000", "Finding the states, past 200,000",
        "Finding the states, past 400,000", "Finding the states, past 800,000"};
    const guint count = space->states->len / 100000;
    cp_control_report(
        space->context->control,
        count > 0 ? stages[MIN(g_bit_storage(count), G_N_ELEMENTS(stages)) - 1] : "Finding the states", -1);
}

static void reach_state(Explorer *explorer, CpPrismState *state, const Arrival *arrival)
{
    CpPrismSpace *space = explorer->space;
    if (state->pieces == NULL) {
        if (space->states->len >= CP_PRISM_MAX_STATES)
            fail_too_many_states(space);
        if (space->states->len % STATES_BETWEEN_REPORTS == 0) {
            report_progress(space);
            explorer->is_stale = !space->context->is_trial && cp_prism_names_are_stale(space->program->names);
        }
        space->context->allowance += space->context->is_trial ? 0 : CP_PRISM_WORK_PER_STATE;
        state->index = space->states->len;
        g_ptr_array_add(space->states, state);
        cp_prism_space_cut(space, state);
    }
    for (guint i = cp_prism_state_piece_from(state, arrival->ends[CP_SIDE_LOW]);
         i < state->n_pieces && cp_prism_charge(space->context, space->counter.variable->place, 10) &&
         fmpz_cmp(state->pieces[i].ends[CP_SIDE_LOW], arrival->ends[CP_SIDE_HIGH]) <= 0;
         i++)
        reach_piece(explorer, &state->pieces[i], arrival);
}

static void leave(Explorer *explorer, const CpPrismPiece *piece)
{
    cp_auto_fmpz(low);
    cp_auto_fmpz(high);
    cp_auto_fmpz(stride);
    for (guint c = 0; c < piece->n_choices; c++) {
        const CpPrismChoice *choice = &piece->choices[c];
        for (guint i = 0; i < choice->n_outcomes && cp_prism_ok(explorer->space->context); i++) {
            const CpPrismOutcome *outcome = &choice->outcomes[i];
            const int step = explorer->space->is_timed ? 0 : (int)outcome->step;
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

static void list_starts(CpPrismSpace *space)
{
    const CpPrismProgram *program = space->program;
    const guint counter = space->counter.index;
    g_autofree slong *values = g_new0(slong, program->n_variables + 1);
    cp_auto_fmpz(start);
    fmpz_set(start, space->counter.variable->initial);
    for (guint k = 0; k < program->n_starts; k++) {
        for (guint v = 0; v < program->n_variables; v++) {
            const CpPrismVariable *variable = &program->variables[v];
            if (program->n_starts > 1)
                values[v] = program->starts[(gsize)k * program->n_variables + v];
            else if (fmpz_fits_si(variable->initial))
                values[v] = fmpz_get_si(variable->initial);
            else if (v != counter)
                cp_prism_fail(space->context, variable->place,
                              "%s is too large for a variable that is not the counter", variable->name);
        }
        if (program->n_starts > 1)
            fmpz_set_si(start, values[counter]);
        values[counter] = 0;
        const CpPrismConfiguration added = {cp_prism_space_state(space, values),
                                            cp_prism_space_integer(space, start)};
        g_array_append_val(space->starts, added);
    }
}

static void reach_starts(Explorer *explorer)
{
    const CpPrismSpace *space = explorer->space;
    cp_auto_fmpz(stride);
    for (guint k = 0; k < space->starts->len && (k == 0 || cp_prism_ok(space->context)); k++) {
        const CpPrismConfiguration *start = &g_array_index(space->starts, CpPrismConfiguration, k);
        reach_state(explorer, start->state, &(Arrival){{start->value, start->value}, stride, NULL, 0});
    }
}

/* How the extremes were found depends on a parameter's size. That no step leaves them is what has to hold
 * alike, so all steps are taken once more. */
static void trace_steps(Explorer *explorer)
{
    const GPtrArray *states = explorer->space->states;
    explorer->is_tracing = TRUE;
    reach_starts(explorer);
    for (guint s = 0; s < states->len; s++) {
        const CpPrismState *state = states->pdata[s];
        for (guint i = 0; i < state->n_pieces; i++) {
            const CpPrismPiece *piece = &state->pieces[i];
            if (cp_prism_traced(explorer->space->context, piece->is_reached) && piece->kind == CP_PIECE_MOVES)
                leave(explorer, piece);
        }
    }
}

CpPrismSpace *cp_prism_explore(CpPrismContext *context, const CpPrismProgram *program,
                               const GPtrArray *queries, const CpPrismCounter *counter, guint most_singles)
{
    CpPrismSpace *space = cp_prism_space_new(context, program, queries, counter);
    space->singles_left = most_singles;
    Explorer explorer = {.space = space, .waiting = G_QUEUE_INIT};
    list_starts(space);
    reach_starts(&explorer);
    while (!g_queue_is_empty(&explorer.waiting) && cp_prism_ok(context) && !explorer.is_stale) {
        CpPrismPiece *piece = g_queue_pop_head(&explorer.waiting);
        piece->is_queued = FALSE;
        leave(&explorer, piece);
    }
    if (context->is_trial && cp_prism_ok(context))
        trace_steps(&explorer);
    g_queue_clear(&explorer.waiting);
    return cp_prism_ok(context) && !explorer.is_stale ? space : NULL;
}
