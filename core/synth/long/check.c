#include "core/synth/long/check.h"

enum {
    PRECISION = CP_LONG_PRECISION,
    INTEREST_BITS = 118, /* on a debt, a margin of 2^-(2^118) of it is asked */
};

CpLongCeiling *cp_long_ceiling_new(const CpLongGame *game, const CpReal *anchors, guint n_anchors,
                                   const CpReal *charge)
{
    CpLongCeiling *ceiling = g_new(CpLongCeiling, 1);
    *ceiling = (CpLongCeiling){.game = game,
                               .n_anchors = n_anchors,
                               .anchors = _arb_vec_init(n_anchors),
                               .is_charged = charge != NULL,
                               .pieces = g_array_new(FALSE, FALSE, sizeof(CpLongPiece))};
    for (guint i = 0; i < n_anchors; i++)
        cp_real_to_arb(ceiling->anchors + i, &anchors[i]);
    arb_init(ceiling->charge);
    if (charge != NULL)
        cp_real_to_arb(ceiling->charge, charge);
    return ceiling;
}

static CpLongPiece *piece_of(const CpLongCeiling *ceiling, guint index)
{
    return &g_array_index(ceiling->pieces, CpLongPiece, index);
}

void cp_long_ceiling_free(CpLongCeiling *ceiling)
{
    for (guint i = 0; i < ceiling->pieces->len; i++)
        cp_long_formulae_free(piece_of(ceiling, i)->formulae, ceiling->game);
    g_array_unref(ceiling->pieces);
    _arb_vec_clear(ceiling->anchors, ceiling->n_anchors);
    arb_clear(ceiling->charge);
    g_free(ceiling);
}

CpLongFormula *cp_long_formulae_new(const CpLongGame *game)
{
    CpLongFormula *formulae = g_new0(CpLongFormula, game->n_states);
    for (guint q = 0; q < game->n_states; q++)
        cp_long_wave_init(&formulae[q].wave);
    return formulae;
}

void cp_long_formulae_free(CpLongFormula *formulae, const CpLongGame *game)
{
    for (guint q = 0; q < game->n_states; q++)
        cp_long_wave_clear(&formulae[q].wave);
    g_free(formulae);
}

void cp_long_ceiling_add(CpLongCeiling *ceiling, CpWide end, CpLongFormula *formulae)
{
    CpWide from = ceiling->pieces->len > 0 ? piece_of(ceiling, ceiling->pieces->len - 1)->end : 0;
    g_array_append_vals(ceiling->pieces, &(CpLongPiece){from, end, formulae}, 1);
}

/* The value at a place, as its anchor and what is above that. */
typedef struct {
    CpWide level;
    gboolean is_known;
    guint anchor;
    arb_t above;
} Point;

typedef struct {
    const CpLongCeiling *ceiling;
    const CpLongGame *game;
    guint n_levels; /* that `points` remembers */
    Point *points, *resets;
    arb_t payoffs[CP_LONG_N_ENDS], interest;
    gboolean must_end; /* never ending is worth infinity */
    gboolean may_end;  /* some finite value leads to an end */
    CpWide doubt;
} Check;

static void evaluate(Point *point, const CpLongCeiling *ceiling, CpLongPlace place)
{
    const CpLongPiece *piece = piece_of(ceiling, 0);
    piece += cp_wide_last_up_to(&piece->from, sizeof *piece, ceiling->pieces->len, place.level);
    const CpLongFormula *formula = &piece->formulae[place.state];
    point->level = place.level;
    point->is_known = TRUE;
    point->anchor = formula->anchor;
    cp_long_wave_at(point->above, &formula->wave, place.level - piece->from);
}

/* It stays valid among the levels that one step joins. */
static const Point *point_at(const Check *check, guint state, CpWide level)
{
    Point *point = &check->points[(guint)(level % check->n_levels) * check->game->n_states + state];
    if (!point->is_known || point->level != level)
        evaluate(point, check->ceiling, (CpLongPlace){state, level});
    return point;
}

/* Takes off a margin what an edge gains in anchors, and all that it gains if it is no step. Anchors that are
 * the same cancel exactly, however small the rest. FALSE if the edge leads to infinity. */
static gboolean take_edge(arb_t margin, Check *check, guint anchor, const CpLongEdge *edge,
                          const arb_t weight, guint step_anchor)
{
    arb_srcptr anchors = check->ceiling->anchors;
    cp_auto_arb(gain);
    if (edge->kind == CP_LONG_END) {
        const CpReal *payoff = &check->game->payoffs[edge->target];
        if (payoff->sign > 0 && cp_long_is_infinite(payoff))
            return FALSE;
        check->may_end = TRUE;
        arb_sub(gain, check->payoffs[edge->target], anchors + anchor, PRECISION);
    } else {
        guint other = edge->kind == CP_LONG_RESET ? check->resets[edge->target].anchor : step_anchor;
        if (other == CP_NO_INDEX)
            return FALSE;
        arb_sub(gain, anchors + other, anchors + anchor, PRECISION);
        if (edge->kind == CP_LONG_RESET)
            arb_add(gain, gain, check->resets[edge->target].above, PRECISION);
    }
    arb_submul(margin, weight, gain, PRECISION);
    return TRUE;
}

/* Where plays must end, every step earns a little more, so that a finite limit shows that they do. */
static void set_charge(arb_t margin, const Check *check, const CpLongMove *move)
{
    arb_set_fmpq(margin, move->duration, PRECISION);
    arb_mul(margin, margin, check->ceiling->charge, PRECISION);
    if (check->must_end)
        arb_sub(margin, margin, check->interest, PRECISION);
}

/* How far an anchor lies above the payoff of never ending. A value below that payoff is a debt. */
static void set_credit(arb_t credit, const Check *check, guint anchor)
{
    CpLongEnd never = check->must_end ? CP_LONG_ZERO : check->game->never;
    arb_sub(credit, check->ceiling->anchors + anchor, check->payoffs[never], PRECISION);
}

static gboolean holds_at(Check *check, CpLongPlace place, const CpLongMove *move)
{
    const Point *own = point_at(check, place.state, place.level);
    cp_auto_arb(margin);
    cp_auto_arb(number);
    set_charge(margin, check, move);
    arb_add(margin, margin, own->above, PRECISION);
    if (!fmpq_poly_is_zero(move->earning)) {
        cp_auto_fmpz(level);
        cp_auto_fmpq(earning);
        cp_wide_to_fmpz(level, place.level);
        fmpq_poly_evaluate_fmpz(earning, move->earning, level);
        arb_set_fmpq(number, earning, PRECISION);
        arb_sub(margin, margin, number, PRECISION);
    }
    for (const CpLongEdge *edge = move->edges; edge < move->edges + move->n_edges; edge++) {
        const Point *next =
            edge->kind == CP_LONG_STEP ? point_at(check, edge->target, place.level + edge->shift) : NULL;
        arb_set_fmpq(number, edge->weight, PRECISION);
        if (!take_edge(margin, check, own->anchor, edge, number, next != NULL ? next->anchor : CP_NO_INDEX))
            return FALSE;
        if (next != NULL)
            arb_submul(margin, number, next->above, PRECISION);
    }
    if (arb_is_positive(margin))
        return TRUE;
    set_credit(number, check, own->anchor);
    arb_add(number, number, own->above, PRECISION);
    return arb_is_nonnegative(margin) && arb_is_nonnegative(number);
}

/* The value less that of a move, where all its steps stay in the piece. NULL if it leads to infinity. */
static GArray *margin_within(Check *check, const CpLongPiece *piece, guint state, const CpLongMove *move)
{
    const CpLongFormula *own = &piece->formulae[state];
    g_autoptr(GArray) margin = cp_long_sum_new();
    cp_auto_arb(constant);
    cp_auto_arb(number);
    set_charge(constant, check, move);
    arb_one(number);
    cp_long_sum_add(margin, number, &own->wave, 0);
    for (const CpLongEdge *edge = move->edges; edge < move->edges + move->n_edges; edge++) {
        const CpLongFormula *next = edge->kind == CP_LONG_STEP ? &piece->formulae[edge->target] : NULL;
        arb_set_fmpq(number, edge->weight, PRECISION);
        if (!take_edge(constant, check, own->anchor, edge, number, next != NULL ? next->anchor : CP_NO_INDEX))
            return NULL;
        arb_neg(number, number);
        if (next != NULL)
            cp_long_sum_add(margin, number, &next->wave, edge->shift);
    }
    cp_long_sum_add_constant(margin, constant);

    CpLongWave earning;
    cp_long_wave_init(&earning);
    CpReal from = cp_real_from_wide(piece->from);
    cp_real_to_arb(number, &from);
    arb_poly_set_fmpq_poly(earning.polynomial, move->earning, PRECISION);
    arb_poly_taylor_shift(earning.polynomial, earning.polynomial, number, PRECISION);
    arb_set_si(number, -1);
    cp_long_sum_add(margin, number, &earning, 0);
    cp_long_wave_clear(&earning);
    return g_steal_pointer(&margin);
}

/* Levels count from the piece's first. `last` is NULL for no end. */
static gboolean holds_within(Check *check, const CpLongPiece *piece, guint state, const CpLongMove *move,
                             CpWide first, const CpWide *last)
{
    const CpLongFormula *own = &piece->formulae[state];
    g_autoptr(GArray) margin = margin_within(check, piece, state, move);
    check->doubt = first;
    if (margin == NULL)
        return FALSE;
    if (!cp_long_sum_is_zero(margin)) {
        if (!cp_long_sum_is_positive(margin, first, last, &check->doubt))
            return FALSE;
        if (last != NULL)
            return TRUE;
    }
    /* On endless levels it is not enough that the margin is positive: it must keep in proportion to any debt.
     */
    cp_auto_arb(credit);
    set_credit(credit, check, own->anchor);
    arb_mul(credit, credit, check->interest, PRECISION);
    cp_long_sum_add_constant(margin, credit);
    cp_long_sum_add(margin, check->interest, &own->wave, 0);
    return cp_long_sum_is_zero(margin) || cp_long_sum_is_positive(margin, first, last, &check->doubt);
}

static gboolean holds_on_levels(Check *check, const CpLongPiece *piece, CpWide from, CpWide end)
{
    for (check->doubt = from; check->doubt < end; check->doubt++) {
        const CpLongMenu *menu = cp_long_zone_at(check->game, check->doubt)->menu;
        for (guint q = 0; q < check->game->n_states; q++)
            for (guint m = menu->first[q]; piece->formulae[q].anchor != CP_NO_INDEX && m < menu->first[q + 1];
                 m++)
                if (!holds_at(check, (CpLongPlace){q, check->doubt}, &menu->moves[m]))
                    return FALSE;
    }
    return TRUE;
}

/* A debt may grow no faster than a polynomial. */
static gboolean is_tame(const CpLongWave *wave)
{
    const arb_poly_struct *polynomial = wave->polynomial;
    return arf_sgn(wave->rate) <= 0 || polynomial->length == 0 ||
           arb_is_positive(polynomial->coeffs + polynomial->length - 1);
}

static gboolean holds_on_piece(Check *check, const CpLongPiece *piece, gboolean is_endless)
{
    const CpLongGame *game = check->game;
    const CpLongZone *zone = cp_long_zone_at(game, piece->from);
    check->doubt = piece->from;
    if (is_endless ? !cp_long_is_tail(game, zone) : piece->end <= piece->from || piece->end > zone->end)
        return FALSE;
    CpWide first = game->max_fall, last = piece->end - piece->from - 1 - game->max_rise;
    if (!is_endless && last <= first)
        return holds_on_levels(check, piece, piece->from, piece->end);
    if (!holds_on_levels(check, piece, piece->from, piece->from + first))
        return FALSE;
    for (guint q = 0; q < game->n_states; q++) {
        const CpLongFormula *formula = &piece->formulae[q];
        for (guint m = zone->menu->first[q]; formula->anchor != CP_NO_INDEX && m < zone->menu->first[q + 1];
             m++)
            if (!holds_within(check, piece, q, &zone->menu->moves[m], first, is_endless ? NULL : &last) ||
                (is_endless && !is_tame(&formula->wave))) {
                check->doubt += piece->from;
                return FALSE;
            }
    }
    return is_endless || holds_on_levels(check, piece, piece->from + last + 1, piece->end);
}

static gboolean holds_everywhere(arf_t limit, Check *check, const CpControl *control)
{
    const CpLongCeiling *ceiling = check->ceiling;
    const CpLongGame *game = check->game;
    guint n_pieces = ceiling->pieces->len;
    if (n_pieces == 0 ||
        (!game->has_tail && piece_of(ceiling, n_pieces - 1)->end != cp_long_last_zone(game)->end))
        return FALSE;
    for (guint r = 0; r < game->n_resets; r++)
        evaluate(&check->resets[r], ceiling, game->resets[r]);
    for (guint i = 0; i < n_pieces; i++)
        if (cp_control_stopped(control) ||
            !holds_on_piece(check, piece_of(ceiling, i), game->has_tail && i + 1 == n_pieces))
            return FALSE;
    const Point *start = point_at(check, game->start.state, game->start.level);
    check->doubt = game->start.level;
    if (start->anchor == CP_NO_INDEX)
        return FALSE;
    cp_auto_arb(value);
    arb_add(value, start->above, ceiling->anchors + start->anchor, PRECISION);
    arb_get_ubound_arf(limit, ceiling->is_charged ? ceiling->charge : value, PRECISION);
    /* A play that has ended averages 0. */
    if (ceiling->is_charged && check->may_end && arf_sgn(limit) < 0)
        arf_zero(limit);
    return TRUE;
}

gboolean cp_long_ceiling_check(arf_t limit, const CpLongCeiling *ceiling, CpWide *doubt,
                               const CpControl *control)
{
    const CpLongGame *game = ceiling->game;
    Check check = {.ceiling = ceiling, .game = game, .n_levels = game->max_fall + game->max_rise + 1};
    gsize n_cached = (gsize)check.n_levels * game->n_states, n_points = n_cached + game->n_resets;
    g_autofree Point *points = check.points = g_new0(Point, n_points);
    check.resets = points + n_cached;
    for (gsize i = 0; i < n_points; i++)
        arb_init(points[i].above);
    for (guint end = 0; end < CP_LONG_N_ENDS; end++) {
        arb_init(check.payoffs[end]);
        cp_real_to_arb(check.payoffs[end], &game->payoffs[end]);
    }
    const CpReal *never = &game->payoffs[game->never],
                 interest = cp_real_power(-cp_wide_power(INTEREST_BITS));
    check.must_end = never->sign > 0 && cp_long_is_infinite(never);
    arb_init(check.interest);
    cp_real_to_arb(check.interest, &interest);
    gboolean holds = holds_everywhere(limit, &check, control);
    *doubt = check.doubt;
    arb_clear(check.interest);
    for (gsize i = 0; i < n_points; i++)
        arb_clear(points[i].above);
    for (guint end = 0; end < CP_LONG_N_ENDS; end++)
        arb_clear(check.payoffs[end]);
    return holds;
}
