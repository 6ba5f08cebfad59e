#include "core/exchange/prism/space/horizon.h"

#include "core/exchange/prism/language/evaluate.h"

enum {
    FEW_CONFIGURATIONS = 200000,
    FEW_STATES = 1000,
    LONGEST_HORIZON = 1000000,
};

typedef struct {
    guint ends[2]; /* from, to */
    slong ticks;
} Edge;

static CpPrismState *state_at(const CpPrismSpace *space, guint index)
{
    return space->states->pdata[index];
}

static CpPrismPiece *only_piece(const CpPrismState *state)
{
    return state->pieces;
}

/* The last step of any window, or -1 if the space does not lend itself. */
static slong last_step(const CpPrismSpace *space)
{
    slong last = -1;
    cp_auto_linear(end);
    for (guint q = 0; q < space->queries->len; q++) {
        const CpPrismQuery *query = space->queries->pdata[q];
        if (query->latest == NULL || query->property->earning != CP_EARNING_NONE ||
            query->events[CP_EVENT_START] != NULL || space->starts->len > 1)
            return -1;
        cp_prism_evaluate(&end, query->latest, &(CpPrismScope){.context = space->context});
        if (fmpq_cmp_ui(end.offset, LONGEST_HORIZON) > 0)
            return -1;
        last = MAX(last, fmpz_get_si(fmpq_numref(end.offset)));
    }
    return last;
}

static GArray *list_edges(const CpPrismSpace *space)
{
    GArray *edges = g_array_new(FALSE, FALSE, sizeof(Edge));
    for (guint s = 0; s < space->states->len; s++) {
        const CpPrismPiece *piece = only_piece(state_at(space, s));
        for (guint c = 0; piece->kind == CP_PIECE_MOVES && c < piece->n_choices; c++) {
            const CpPrismChoice *choice = &piece->choices[c];
            for (guint i = 0; i < choice->n_outcomes; i++)
                g_array_append_val(
                    edges, ((Edge){{s, choice->outcomes[i].target->index}, -choice->outcomes[i].step}));
        }
    }
    return edges;
}

/* Lowers the distances along the edges, or against them. The states come in breadth-first order, so that few
 * sweeps in that direction do. */
static void relax(CpPrismContext *context, slong *distances, const GArray *edges, gboolean is_backward)
{
    for (gboolean has_changed = TRUE;
         has_changed && cp_prism_charge(context, (CpPrismPlace){0}, edges->len / 8);) {
        has_changed = FALSE;
        for (guint i = 0; i < edges->len; i++) {
            const Edge *edge = &g_array_index(edges, Edge, is_backward ? edges->len - 1 - i : i);
            const slong distance = distances[edge->ends[is_backward]] + edge->ticks;
            has_changed |= distance < distances[edge->ends[!is_backward]];
            distances[edge->ends[!is_backward]] = MIN(distance, distances[edge->ends[!is_backward]]);
        }
    }
}

static gboolean is_timely(const CpPrismState *state)
{
    return state->timely[CP_SIDE_LOW] <= state->timely[CP_SIDE_HIGH];
}

static void drop_late_states(CpPrismSpace *space)
{
    CpPrismState *late = cp_arena_array(space->arena, CpPrismState, 1);
    late->pieces = cp_arena_array(space->arena, CpPrismPiece, late->n_pieces = 1);
    late->pieces->kind = CP_PIECE_STAYS;
    guint kept = 0;
    for (guint s = 0; s < space->states->len; s++) {
        CpPrismState *state = state_at(space, s);
        const CpPrismPiece *piece = only_piece(state);
        if (s > 0 && !is_timely(state))
            continue;
        space->states->pdata[state->index = kept++] = state;
        for (guint c = 0; piece->kind == CP_PIECE_MOVES && c < piece->n_choices; c++) {
            const CpPrismChoice *choice = &piece->choices[c];
            for (guint i = 0; i < choice->n_outcomes; i++)
                choice->outcomes[i].target =
                    is_timely(choice->outcomes[i].target) ? choice->outcomes[i].target : late;
        }
    }
    g_ptr_array_set_size(space->states, (gint)(late->index = kept));
    g_ptr_array_add(space->states, late);
}

void cp_prism_trim_to_horizon(CpPrismSpace *space)
{
    const guint count = space->states->len;
    const slong last = last_step(space);
    if (count <= FEW_STATES || last * count <= FEW_CONFIGURATIONS)
        return;
    g_autofree slong *since_start = g_new(slong, count), *to_goal = g_new(slong, count);
    for (guint s = 0; s < count; s++) {
        since_start[s] = s == 0 ? 0 : last + 1;
        to_goal[s] = last + 1;
        for (guint q = 0; q < space->queries->len; q++)
            to_goal[s] =
                cp_prism_event_holds(only_piece(state_at(space, s)), q, CP_EVENT_GOAL) ? 0 : to_goal[s];
    }
    g_autoptr(GArray) edges = list_edges(space);
    relax(space->context, since_start, edges, FALSE);
    relax(space->context, to_goal, edges, TRUE);
    space->horizon = last + 1;
    for (guint s = 0; s < count; s++) {
        state_at(space, s)->timely[CP_SIDE_LOW] = (int)to_goal[s] + 1;
        state_at(space, s)->timely[CP_SIDE_HIGH] = (int)(space->horizon - since_start[s]);
    }
    for (guint q = 0; q < space->queries->len; q++)
        cp_prism_pin(((const CpPrismQuery *)space->queries->pdata[q])->latest);
    drop_late_states(space);
}
