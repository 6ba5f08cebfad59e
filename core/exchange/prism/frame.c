#include "core/exchange/prism/frame.h"

#include "core/document/limits.h"

/* What the reached pieces say about one end of the range. */
typedef struct {
    const fmpz *value;
    gboolean is_open;         /* runs go on past every value */
    gboolean is_settled;      /* no run starts or moves on there */
    gboolean has_all_targets; /* nowhere else is a target reached */
} End;

static const CpPrismState *state_at(const CpPrismSpace *space, guint index)
{
    return space->states->pdata[index];
}

static GPtrArray *reached_pieces(const CpPrismSpace *space)
{
    GPtrArray *reached = cp_prism_list(space->context);
    for (guint s = 0; s < space->states->len; s++) {
        const CpPrismState *state = state_at(space, s);
        for (guint i = 0; i < state->n_pieces; i++)
            if (state->pieces[i].is_reached)
                g_ptr_array_add(reached, &state->pieces[i]);
    }
    return reached;
}

static End study_end(const CpPrismSpace *space, const GPtrArray *reached, CpPrismSide side)
{
    const CpPrismVariable *counter = space->counter.variable;
    End end = {.value = side == CP_SIDE_LOW ? counter->low : counter->high, .has_all_targets = TRUE};
    if (!counter->has_range) {
        end.value = counter->initial;
        for (guint i = 0; i < reached->len; i++) {
            const fmpz *extreme = ((const CpPrismPiece *)reached->pdata[i])->extremes[side].value;
            if ((fmpz_cmp(extreme, end.value) < 0) == (side == CP_SIDE_LOW))
                end.value = extreme;
        }
        end.is_open = !cp_counter_is_within_limit(end.value);
    }
    end.is_settled = !end.is_open && !fmpz_equal(counter->initial, end.value);
    for (guint i = 0; i < reached->len; i++) {
        const CpPrismPiece *piece = reached->pdata[i];
        if (piece->kind == CP_PIECE_MOVES && fmpz_equal(piece->extremes[side].value, end.value))
            end.is_settled = FALSE;
        if (piece->kind == CP_PIECE_TARGET && !fmpz_equal(piece->extremes[!side].value, end.value))
            end.has_all_targets = FALSE;
    }
    return end;
}

static gboolean reaches_kind(const CpPrismState *state, gboolean target)
{
    for (guint i = 0; i < state->n_pieces; i++) {
        const CpPrismPiece *piece = &state->pieces[i];
        if (piece->is_reached && (piece->kind == CP_PIECE_TARGET) == target)
            return TRUE;
    }
    return FALSE;
}

/* A play that ends there could not take the step to the goal. */
static gboolean has_step_to_goal(const CpPrismState *state, const End *end, CpPrismSide side)
{
    for (guint i = 0; i < state->n_pieces; i++) {
        const CpPrismPiece *piece = &state->pieces[i];
        if (piece->is_reached && piece->kind == CP_PIECE_TARGET &&
            fmpz_equal(piece->extremes[side].value, end->value))
            return TRUE;
    }
    return FALSE;
}

static void choose_reach(CpPrismFrame *frame, const CpPrismSpace *space, End *ends, gboolean has_targets)
{
    frame->objective = CP_OBJECTIVE_REACH;
    frame->needs_goal = !has_targets;
    for (guint s = 0; s < space->states->len; s++) {
        const CpPrismState *state = state_at(space, s);
        if (!frame->is_target[s] || !reaches_kind(state, FALSE))
            continue;
        frame->is_target[s] = FALSE;
        frame->needs_goal = TRUE;
        for (CpPrismSide side = CP_SIDE_LOW; side <= CP_SIDE_HIGH; side++)
            ends[side].is_settled &= !has_step_to_goal(state, &ends[side], side);
    }
}

static void choose_objective(CpPrismFrame *frame, const CpPrismSpace *space, End *ends)
{
    const CpPrismProperty *property =
        space->queries->len > 0 ? ((const CpPrismQuery *)space->queries->pdata[0])->property : NULL;
    frame->is_target = cp_prism_own(space->context, g_new0(gboolean, space->states->len), g_free);
    gboolean has_targets = FALSE;
    for (guint s = 0; s < space->states->len; s++) {
        frame->is_target[s] = property == NULL || reaches_kind(state_at(space, s), TRUE);
        has_targets |= frame->is_target[s];
    }
    const gboolean is_at_foot =
        has_targets && ends[CP_SIDE_LOW].is_settled && ends[CP_SIDE_LOW].has_all_targets;
    if (!is_at_foot && has_targets && ends[CP_SIDE_HIGH].is_settled && ends[CP_SIDE_HIGH].has_all_targets)
        frame->objective = CP_OBJECTIVE_TOP;
    else if (is_at_foot || property == NULL)
        frame->objective = CP_OBJECTIVE_TERMINATE;
    else
        choose_reach(frame, space, ends, has_targets);

    if (property == NULL)
        cp_prism_note(space->context, (CpPrismPlace){0},
                      "with no property to ask, the objective is %s; give one such as Pmax=? [ F %s=0 ]",
                      frame->objective == CP_OBJECTIVE_TOP ? "to end at the top of the range"
                      : ends[CP_SIDE_LOW].is_settled       ? "to end at the foot of the range"
                                                           : "to terminate, which no run does",
                      space->counter.variable->expr != NULL ? space->counter.variable->name : "x");
    else if (!has_targets)
        cp_prism_note(space->context, property->goal->place, "no run reaches this target");
}

static gboolean has_choices(const GPtrArray *reached)
{
    for (guint i = 0; i < reached->len; i++) {
        const CpPrismPiece *piece = reached->pdata[i];
        if (piece->kind == CP_PIECE_MOVES && piece->n_choices > 1)
            return TRUE;
    }
    return FALSE;
}

static gboolean fits_objective(const CpPrismSpace *space)
{
    const CpPrismQuery *query = space->queries->len > 0 ? space->queries->pdata[0] : NULL;
    return query == NULL ||
           (space->queries->len == 1 && query->property->name == NULL && query->property->number == 0 &&
            query->property->measure == CP_MEASURE_REACH && !space->is_timed &&
            query->events[CP_EVENT_START] == NULL && space->starts->len == 1);
}

static void choose_ends(CpPrismFrame *frame, const CpPrismSpace *space, End *ends)
{
    gboolean goes_on = space->is_endless || space->starts->len > 1;
    for (guint q = 0; q < space->queries->len; q++)
        goes_on |= ((const CpPrismQuery *)space->queries->pdata[q])->events[CP_EVENT_START] != NULL;
    if (fmpz_equal(ends[CP_SIDE_LOW].value, ends[CP_SIDE_HIGH].value))
        return;
    frame->floor_stays = goes_on || !ends[CP_SIDE_LOW].is_settled;
    frame->bound_stays = !ends[CP_SIDE_HIGH].is_open && (goes_on || !ends[CP_SIDE_HIGH].is_settled);
    ends[CP_SIDE_LOW].is_settled = ends[CP_SIDE_HIGH].is_settled = TRUE;
}

gboolean cp_prism_frame(CpPrismFrame *frame, CpPrismSpace *space, const CpPrismQuery *asked)
{
    CpPrismContext *context = space->context;
    const CpPrismVariable *counter = space->counter.variable;
    const GPtrArray *reached = reached_pieces(space);
    End ends[] = {study_end(space, reached, CP_SIDE_LOW), study_end(space, reached, CP_SIDE_HIGH)};
    if (ends[CP_SIDE_LOW].is_open) {
        cp_prism_fail(context, counter->place, "the counter %s can fall without end; give it a least value",
                      counter->name);
        return FALSE;
    }
    *frame = (CpPrismFrame){.offset = cp_prism_integer(context), .has_objective = fits_objective(space)};
    if (frame->has_objective)
        choose_objective(frame, space, ends);
    else
        choose_ends(frame, space, ends);
    if (space->is_timed)
        frame->floor_stays = ((const CpPrismQuery *)space->queries->pdata[0])->latest == NULL;

    fmpz_sub_ui(frame->offset, ends[CP_SIDE_LOW].value, !ends[CP_SIDE_LOW].is_settled);
    if (!ends[CP_SIDE_HIGH].is_open) {
        frame->bound = cp_prism_integer(context);
        fmpz_add_ui(frame->bound, ends[CP_SIDE_HIGH].value, !ends[CP_SIDE_HIGH].is_settled);
        fmpz_sub(frame->bound, frame->bound, frame->offset);
    }
    if (!cp_counter_is_within_limit(frame->offset) ||
        (frame->bound != NULL && !cp_counter_is_within_limit(frame->bound)))
        cp_prism_fail(context, counter->place, "the range of %s passes 10^%d, the limit on counters",
                      counter->name, CP_MAX_COUNTER_EXPONENT);
    if (cp_prism_ok(context))
        frame->senses = cp_prism_find_senses(space, asked, has_choices(reached));
    return cp_prism_ok(context);
}
