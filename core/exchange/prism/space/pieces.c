/* One state, piece by piece: which questions are settled there, and what it earns. */
#include "core/exchange/prism/language/spell.h"
#include "core/exchange/prism/space/cutter.h"

static gboolean applies(const CpPrismRewardItem *item, const CpPrismGroup *group)
{
    return group == NULL ? !item->is_on_transition
                         : item->is_on_transition && g_strcmp0(item->label, group->label) == 0;
}

static void blame_reward(const CpPrismCutter *cutter, const CpPrismRewards *rewards)
{
    const GPtrArray *queries = cutter->space->queries;
    for (guint q = 0; q < queries->len && cutter->context->failure.query == NULL; q++)
        if (((const CpPrismQuery *)queries->pdata[q])->reward == rewards)
            cutter->context->failure.query = queries->pdata[q];
}

gboolean cp_prism_spell_earning(GString *out, CpPrismCutter *cutter, guint reward, const CpPrismGroup *group)
{
    const CpPrismRewards *rewards = cutter->space->rewards->pdata[reward];
    const gsize start = out->len;
    if (!cp_prism_ok(cutter->context))
        return FALSE;
    for (guint i = 0; i < rewards->items->len; i++) {
        const CpPrismRewardItem *item = rewards->items->pdata[i];
        if (!applies(item, group) || !cp_prism_holds(item->guard, &cutter->scope))
            continue;
        const gsize before = out->len;
        g_string_append(out, before > start ? " + " : "");
        const gsize term = out->len;
        cp_prism_spell(out, item->amount, CP_BINDS_AS_SUM, TRUE, &cutter->scope);
        if (g_str_equal(out->str + term, "0"))
            g_string_truncate(out, before);
    }
    if (!cp_prism_ok(cutter->context))
        blame_reward(cutter, rewards);
    return out->len > start;
}

slong cp_prism_tick(CpPrismCutter *cutter, const CpPrismGroup *group)
{
    const CpPrismRewards *clock = ((const CpPrismQuery *)cutter->space->queries->pdata[0])->clock;
    if (clock == NULL)
        return 1;
    cp_auto_fmpq(sum);
    cp_auto_linear(amount);
    for (guint i = 0; i < clock->items->len; i++) {
        const CpPrismRewardItem *item = clock->items->pdata[i];
        if ((applies(item, NULL) || applies(item, group)) && cp_prism_holds(item->guard, &cutter->scope)) {
            cp_prism_evaluate(&amount, item->amount, &cutter->scope);
            fmpq_add(sum, sum, amount.offset);
        }
    }
    if (fmpz_is_one(fmpq_denref(sum)) && fmpq_sgn(sum) >= 0 && fmpq_cmp_ui(sum, CP_MAX_UPDATE) <= 0)
        return fmpz_get_si(fmpq_numref(sum));
    cp_prism_fail(
        cutter->context, clock->place,
        "a bound on these rewards can be the counter only if each step earns an integer from 0 to %d",
        CP_MAX_UPDATE);
    return 0;
}

static gboolean only_loops(const CpPrismState *state, const CpPrismPiece *piece)
{
    for (guint c = 0; c < piece->n_choices; c++) {
        const CpPrismChoice *choice = &piece->choices[c];
        for (guint i = 0; i < choice->n_outcomes; i++) {
            const CpPrismOutcome *outcome = &choice->outcomes[i];
            if (outcome->target != state || outcome->step != 0 || outcome->reset != NULL)
                return FALSE;
        }
    }
    return TRUE;
}

/* Whether no question needs to know what follows. One with a filter may start anywhere. */
static gboolean find_events(CpPrismCutter *cutter)
{
    const GPtrArray *queries = cutter->space->queries;
    guint8 *events = cutter->piece->events;
    gboolean are_settled = queries->len > 0;
    for (guint q = 0; q < queries->len && cp_prism_ok(cutter->context); q++) {
        const CpPrismQuery *query = queries->pdata[q];
        for (guint e = 0; e < CP_N_EVENTS; e++)
            events[q] |= (query->events[e] != NULL && cp_prism_holds(query->events[e], &cutter->scope)) << e;
        if (!cp_prism_ok(cutter->context))
            cutter->context->failure.query = query;
        are_settled &= query->events[CP_EVENT_START] == NULL &&
                       ((cp_prism_event_holds(cutter->piece, q, CP_EVENT_GOAL) && query->earliest == NULL) ||
                        cp_prism_event_holds(cutter->piece, q, CP_EVENT_BARRIER));
    }
    return are_settled;
}

static CpPrismPieceKind classify(CpPrismCutter *cutter)
{
    CpPrismPiece *piece = cutter->piece;
    if (find_events(cutter))
        return cp_prism_event_holds(piece, 0, CP_EVENT_GOAL) ? CP_PIECE_TARGET : CP_PIECE_STAYS;
    cp_prism_find_choices(cutter);
    for (guint r = 0; r < cutter->space->rewards->len; r++) {
        g_autoptr(GString) amount = g_string_new(NULL);
        if (cp_prism_spell_earning(amount, cutter, r, NULL))
            piece->earnings[r] = cp_prism_intern(cutter->context, amount->str);
    }
    const gboolean stays =
        cutter->space->is_endless ? piece->n_choices == 0 : only_loops(cutter->state, piece);
    return stays ? CP_PIECE_STAYS : CP_PIECE_MOVES;
}

static void fill_piece(CpPrismSpace *space, CpPrismState *state, const slong *values, CpPrismPiece *piece)
{
    CpPrismContext *context = space->context;
    piece->earnings = cp_arena_array(space->arena, const char *, space->rewards->len);
    piece->events = cp_arena_array(space->arena, guint8, space->queries->len);
    CpPrismCutter cutter = {space,
                            context,
                            state,
                            piece,
                            {context, values, space->counter.index, space->counter.variable->name,
                             piece->ends[CP_SIDE_LOW], piece->ends[CP_SIDE_HIGH], &space->singles_left}};
    piece->kind = classify(&cutter);
    if (!cp_prism_ok(context) && !context->failure.is_final) {
        CpPrismFailure *failure = cp_arena_array(space->arena, CpPrismFailure, 1);
        *failure = cp_prism_take_failure(context);
        piece->kind = CP_PIECE_FAULTY;
        piece->failure = failure;
        piece->events = NULL;
        piece->earnings = NULL;
    }
    if (piece->n_choices == 0 && ++space->n_standing > CP_PRISM_MAX_STANDING)
        cp_prism_fail_limit(context, space->counter.variable->place,
                            "stretches of the counter where nothing moves, in all states together",
                            CP_PRISM_MAX_STANDING);
}

void cp_prism_space_cut(CpPrismSpace *space, CpPrismState *state)
{
    const CpPrismVariable *counter = space->counter.variable;
    g_autofree slong *values = g_new0(slong, space->program->n_variables + 1);
    cp_prism_state_values(values, state);
    g_autoptr(GArray) pieces = g_array_new(FALSE, FALSE, sizeof(CpPrismPiece));
    cp_auto_fmpz(from);
    fmpz_set(from, counter->low);
    while (fmpz_cmp(from, counter->high) <= 0 && cp_prism_charge(space->context, counter->place, 200)) {
        CpPrismPiece piece = {.index = pieces->len};
        fmpz_set(piece.ends[CP_SIDE_LOW], from);
        fmpz_set(piece.ends[CP_SIDE_HIGH], counter->high);
        fill_piece(space, state, values, &piece);
        cp_prism_traced(space->context, fmpz_equal(from, piece.ends[CP_SIDE_HIGH]));
        g_array_append_val(pieces, piece);
        fmpz_add_ui(from, piece.ends[CP_SIDE_HIGH], 1);
    }
    state->n_pieces = pieces->len;
    state->pieces = cp_arena_array(space->arena, CpPrismPiece, pieces->len);
    for (guint i = 0; i < pieces->len; i++)
        state->pieces[i] = g_array_index(pieces, CpPrismPiece, i);
}
