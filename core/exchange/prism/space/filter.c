#include "core/exchange/prism/space/filter.h"

typedef struct {
    CpPrismState *state;
    fmpz_t value;
} Visit;

static guint hash_visit(gconstpointer key)
{
    const Visit *visit = key;
    return (guint)fmpz_fdiv_ui(visit->value, G_MAXINT32) * 1000003U + visit->state->index;
}

static gboolean equal_visits(gconstpointer first, gconstpointer second)
{
    const Visit *a = first, *b = second;
    return a->state == b->state && fmpz_equal(a->value, b->value);
}

static void visit_free(gpointer visit)
{
    fmpz_clear(((Visit *)visit)->value);
    g_free(visit);
}

static void visit(GPtrArray *visits, GHashTable *seen, CpPrismState *state, const fmpz_t value)
{
    if (g_hash_table_contains(seen, &(Visit){state, {*value}}))
        return;
    Visit *added = g_new0(Visit, 1);
    added->state = state;
    fmpz_set(added->value, value);
    g_ptr_array_add(visits, added);
    g_hash_table_add(seen, added);
}

static void add_start(GArray *starts, CpPrismSpace *space, CpPrismState *state, const fmpz_t value)
{
    const CpPrismConfiguration start = {state, cp_prism_space_integer(space, value)};
    g_array_append_val(starts, start);
}

/* The pieces' extremes may admit values that no run has, and those must not count for a maximum or a mean. */
static void list_exactly(GArray *starts, CpPrismSpace *space, guint query, CpPrismPlace place)
{
    g_autoptr(GPtrArray) visits = g_ptr_array_new_with_free_func(visit_free);
    g_autoptr(GHashTable) seen = g_hash_table_new(hash_visit, equal_visits);
    for (guint k = 0; k < space->starts->len; k++)
        visit(visits, seen, g_array_index(space->starts, CpPrismConfiguration, k).state,
              g_array_index(space->starts, CpPrismConfiguration, k).value);
    cp_auto_fmpz(landing);
    for (guint k = 0; k < visits->len && cp_prism_charge(space->context, place, 1); k++) {
        const Visit *here = visits->pdata[k];
        const CpPrismPiece *piece = &here->state->pieces[cp_prism_state_piece_from(here->state, here->value)];
        if (cp_prism_event_holds(piece, query, CP_EVENT_START))
            add_start(starts, space, here->state, here->value);
        for (guint c = 0; piece->kind == CP_PIECE_MOVES && c < piece->n_choices; c++) {
            for (guint i = 0; i < piece->choices[c].n_outcomes; i++) {
                const CpPrismOutcome *outcome = &piece->choices[c].outcomes[i];
                fmpz_add_si(landing, here->value, space->is_timed ? 0 : outcome->step);
                visit(visits, seen, outcome->target, outcome->reset != NULL ? outcome->reset : landing);
            }
        }
        if (visits->len > CP_PRISM_MAX_LISTED || starts->len > CP_PRISM_MAX_STARTS)
            cp_prism_fail(
                space->context, place,
                "a filter over several states needs them listed, and runs reach too many; give each "
                "variable one value");
    }
}

/* Gives how many there may be: 0, 1, or more. */
static guint list_roughly(GArray *starts, CpPrismSpace *space, guint query)
{
    guint count = 0;
    for (guint s = 0; s < space->states->len && count < 2; s++) {
        CpPrismState *state = space->states->pdata[s];
        for (const CpPrismPiece *piece = state->pieces; piece < state->pieces + state->n_pieces; piece++) {
            if (!piece->is_reached || !cp_prism_event_holds(piece, query, CP_EVENT_START))
                continue;
            const fmpz *lowest = piece->extremes[CP_SIDE_LOW].value;
            count += fmpz_equal(lowest, piece->extremes[CP_SIDE_HIGH].value) ? 1 : 2;
            add_start(starts, space, state, lowest);
        }
    }
    return count;
}

const GArray *cp_prism_filter_starts(CpPrismSpace *space, guint query)
{
    CpPrismContext *context = space->context;
    const CpPrismQuery *asked = space->queries->pdata[query];
    if (asked->events[CP_EVENT_START] == NULL)
        return space->starts;
    const CpPrismPlace place = asked->property->start->place;
    GArray *starts = cp_prism_own(context, g_array_new(FALSE, FALSE, sizeof(CpPrismConfiguration)),
                                  (GDestroyNotify)g_array_unref);
    const gboolean has_several = list_roughly(starts, space, query) > 1;
    if (has_several && context->is_trial)
        cp_prism_fail(context, place, "a list of starts is not linear in a parameter");
    else if (has_several)
        list_exactly(g_array_set_size(starts, 0), space, query, place);
    if (starts->len == 0)
        cp_prism_fail(context, place, "no run reaches a state of this filter");
    return starts;
}
