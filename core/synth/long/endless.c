#include "core/synth/long/endless.h"

#include "core/base/counters.h"
#include "core/graph/choices.h"
#include "core/question/polynomial.h"

enum {
    WINDOW_STEPS = 8, /* of the longest, on each side of a cut */
    MAX_TARGETS = 5000000,
};

/* Levels that share a node for each state. */
typedef struct {
    CpWide from, end;
    const CpLongMenu *menu;
} Band;

typedef struct {
    const CpLongGame *game;
    int step;
    GArray *bands;
    GArray *first_choice, *first_target, *targets; /* the ends are the first nodes */
    GByteArray *is_free;                           /* of each choice: it may cost nothing */
} Sketch;

static void lay_bands(Sketch *sketch)
{
    const CpLongGame *game = sketch->game;
    CpWide window = (CpWide)WINDOW_STEPS * sketch->step;
    for (guint z = 0; z < game->n_zones - game->has_tail; z++) {
        const CpLongZone *zone = &game->zones[z];
        /* The tail has the moves of the zone before it. */
        gboolean is_open = game->has_tail && z + 2 == game->n_zones;
        for (CpWide level = zone->from, end; level < zone->end; level = end) {
            gboolean is_middle = level == zone->from + window && zone->end - zone->from > 3 * window;
            end = !is_middle ? level + 1 : is_open ? zone->end : zone->end - window;
            g_array_append_vals(sketch->bands, &(Band){level, end, zone->menu}, 1);
        }
    }
}

static guint node_of(const Sketch *sketch, guint state, CpWide level)
{
    guint low = 0, high = sketch->bands->len;
    while (high - low > 1) {
        guint middle = (low + high) / 2;
        *(g_array_index(sketch->bands, Band, middle).from <= level ? &low : &high) = middle;
    }
    return CP_LONG_N_ENDS + low * sketch->game->n_states + state;
}

static gboolean may_be_free(const CpLongMove *move, const Band *band, gboolean is_open)
{
    cp_auto_fmpz(from);
    cp_auto_fmpz(end);
    cp_auto_fmpq(earning);
    cp_wide_to_fmpz(from, band->from);
    cp_wide_to_fmpz(end, band->end);
    fmpq_poly_evaluate_fmpz(earning, move->earning, from);
    gboolean is_free = fmpq_is_zero(earning);
    g_autoptr(GArray) cuts = cp_counters_new();
    if (band->end > band->from + 1)
        cp_polynomial_sign_cuts(cuts, move->earning);
    for (guint i = 0; i < cuts->len; i++) {
        const fmpz *cut = &g_array_index(cuts, fmpz, i);
        is_free |= fmpz_cmp(cut, from) > 0 && (is_open || fmpz_cmp(cut, end) < 0);
    }
    return is_free;
}

static void add_choice(Sketch *sketch, const CpLongMove *move, CpWide level, guint8 is_free)
{
    for (const CpLongEdge *edge = move->edges; edge < move->edges + move->n_edges; edge++) {
        guint target = edge->target;
        if (edge->kind == CP_LONG_STEP)
            target = node_of(sketch, target, level + edge->shift);
        else if (edge->kind == CP_LONG_RESET)
            target = node_of(sketch, sketch->game->resets[target].state, sketch->game->resets[target].level);
        g_array_append_val(sketch->targets, target);
    }
    g_array_append_val(sketch->first_target, sketch->targets->len);
    g_byte_array_append(sketch->is_free, &is_free, 1);
}

static gboolean draw(Sketch *sketch, const CpControl *control)
{
    for (guint b = 0; b < sketch->bands->len; b++) {
        const Band *band = &g_array_index(sketch->bands, Band, b);
        gboolean is_open = sketch->game->has_tail && b + 1 == sketch->bands->len;
        for (guint q = 0; q < sketch->game->n_states; q++) {
            for (guint m = band->menu->first[q]; m < band->menu->first[q + 1]; m++) {
                gboolean is_free = may_be_free(&band->menu->moves[m], band, is_open);
                /* Levels more than a step inside are all alike. */
                for (CpWide level = band->from; level < band->end; level++) {
                    add_choice(sketch, &band->menu->moves[m], level, is_free);
                    if (level == band->from + sketch->step)
                        level = band->end - 1 - sketch->step;
                }
            }
            g_array_append_val(sketch->first_choice, sketch->is_free->len);
        }
        if (sketch->targets->len > MAX_TARGETS || cp_control_stopped(control))
            return FALSE;
    }
    return TRUE;
}

static gboolean keeps_level(const CpLongMove *move, const guint8 *is_lost)
{
    cp_auto_fmpq(drift);
    cp_auto_fmpq(term);
    for (const CpLongEdge *edge = move->edges; edge < move->edges + move->n_edges; edge++) {
        if (edge->kind != CP_LONG_STEP || !is_lost[edge->target])
            return FALSE;
        fmpq_mul_si(term, edge->weight, edge->shift);
        fmpq_add(drift, drift, term);
    }
    return fmpq_sgn(drift) >= 0;
}

/* Where no move lowers the counter on average, a play takes an infinite expected time to come down. If it
 * cannot idle there, that is an infinite cost. */
static void lose_top(guint8 *is_usable, const Sketch *sketch, const CpChoiceGraph *graph,
                     const guint8 *can_idle)
{
    const CpLongMenu *menu = cp_long_last_zone(sketch->game)->menu;
    guint n = sketch->game->n_states, first = graph->n_nodes - n;
    g_autofree guint8 *is_lost = g_new(guint8, n);
    for (guint q = 0; q < n; q++)
        is_lost[q] = !can_idle[first + q];
    for (gboolean shrinks = TRUE; shrinks;) {
        shrinks = FALSE;
        for (guint q = 0; q < n; q++)
            for (guint m = menu->first[q]; is_lost[q] && m < menu->first[q + 1]; m++)
                if (!keeps_level(&menu->moves[m], is_lost)) {
                    is_lost[q] = FALSE;
                    shrinks = TRUE;
                }
    }
    for (guint choice = graph->first_choice[first]; choice < graph->n_choices; choice++)
        is_usable[choice] = !is_lost[graph->node_of[choice] - first];
}

static gboolean cannot_finish(const Sketch *sketch, const CpControl *control)
{
    const CpLongGame *game = sketch->game;
    g_auto(CpChoiceGraph) graph;
    cp_choice_graph_init(&graph, sketch->first_choice->len - 1, (const guint *)sketch->first_choice->data,
                         (const guint *)sketch->first_target->data, (const guint *)sketch->targets->data);
    g_autofree guint *group_of = g_new(guint, graph.n_nodes);
    g_autofree guint8 *can_idle = g_new0(guint8, graph.n_nodes), *is_finite = g_new0(guint8, graph.n_nodes);
    g_autofree guint8 *is_usable = g_new(guint8, graph.n_choices);
    cp_end_components(group_of, sketch->is_free->data, &graph, control);
    for (guint choice = 0; choice < graph.n_choices; choice++) {
        is_usable[choice] = TRUE;
        can_idle[graph.node_of[choice]] |= sketch->is_free->data[choice];
    }
    if (game->has_tail)
        lose_top(is_usable, sketch, &graph, can_idle);
    for (guint node = 0; game->never == CP_LONG_ZERO && node < graph.n_nodes; node++)
        is_finite[node] = can_idle[node];
    is_finite[CP_LONG_ZERO] = TRUE;
    return cp_choices_can_reach_surely(is_finite, NULL, &graph, is_usable, control) &&
           !cp_control_stopped(control) && !is_finite[node_of(sketch, game->start.state, game->start.level)];
}

static GArray *zeros(guint length)
{
    return g_array_set_size(g_array_new(FALSE, TRUE, sizeof(guint)), length);
}

gboolean cp_long_is_endless(const CpLongGame *game, const CpControl *control)
{
    g_autoptr(GArray) bands = g_array_new(FALSE, FALSE, sizeof(Band));
    g_autoptr(GArray) first_choice = zeros(CP_LONG_N_ENDS + 1), first_target = zeros(1), targets = zeros(0);
    g_autoptr(GByteArray) is_free = g_byte_array_new();
    Sketch sketch = {
        game,   MAX(MAX(game->max_fall, game->max_rise), 1), bands, first_choice, first_target, targets,
        is_free};
    lay_bands(&sketch);
    return draw(&sketch, control) && cannot_finish(&sketch, control);
}
