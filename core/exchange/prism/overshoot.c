#include "core/exchange/prism/frame.h"

/* Whether, from this piece, the wider step stops at 0 or the bound just where the piece's own step lands. */
static gboolean lands_alike(const CpPrismFrame *frame, const CpPrismPiece *piece, slong own, slong wider)
{
    cp_auto_fmpz(landing);
    fmpz_sub(landing, piece->ends[CP_SIDE_LOW], frame->offset);
    fmpz_add_si(landing, landing, own);
    return wider == own || (wider < own && fmpz_is_zero(landing)) ||
           (wider > own && frame->bound != NULL && fmpz_equal(landing, frame->bound));
}

static gboolean differ_only_in_steps(const CpPrismChoice *a, const CpPrismChoice *b)
{
    for (guint i = 0; i < a->n_outcomes && a->n_outcomes == b->n_outcomes; i++)
        if (a->outcomes[i].target != b->outcomes[i].target || a->outcomes[i].weight != b->outcomes[i].weight)
            return FALSE;
    return a->n_outcomes == b->n_outcomes;
}

static void adopt_steps(const CpPrismFrame *frame, const CpPrismPiece *piece, const CpPrismChoice *choice,
                        const CpPrismChoice *model)
{
    if (!differ_only_in_steps(choice, model))
        return;
    for (guint i = 0; i < choice->n_outcomes; i++) {
        CpPrismOutcome *outcome = &choice->outcomes[i];
        const slong wider = model->outcomes[i].step;
        if (outcome->reset == NULL && lands_alike(frame, piece, outcome->step, wider))
            outcome->step = wider;
    }
}

static void follow_neighbour(const CpPrismSpace *space, const CpPrismFrame *frame, const CpPrismPiece *piece,
                             const CpPrismPiece *neighbour)
{
    if (piece->kind != CP_PIECE_MOVES || neighbour->kind != CP_PIECE_MOVES ||
        !fmpz_equal(piece->ends[CP_SIDE_LOW], piece->ends[CP_SIDE_HIGH]))
        return;
    for (guint c = 0; c < piece->n_choices &&
                      cp_prism_charge(space->context, space->counter.variable->place, neighbour->n_choices);
         c++) {
        const CpPrismChoice *choice = &piece->choices[c];
        for (guint n = 0; n < neighbour->n_choices; n++) {
            const CpPrismChoice *other = &neighbour->choices[n];
            if (other->name == choice->name && g_str_equal(other->numbers, choice->numbers))
                adopt_steps(frame, piece, choice, other);
        }
    }
}

void cp_prism_overshoot(const CpPrismSpace *space, const CpPrismFrame *frame)
{
    for (guint s = 0; s < space->states->len; s++) {
        const CpPrismState *state = space->states->pdata[s];
        for (guint i = 1; i < state->n_pieces; i++)
            follow_neighbour(space, frame, &state->pieces[i], &state->pieces[i - 1]);
        for (guint i = state->n_pieces; i-- > 1;)
            follow_neighbour(space, frame, &state->pieces[i - 1], &state->pieces[i]);
    }
}
