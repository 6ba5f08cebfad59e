#include "core/synth/long/sketch.h"

#include "core/base/counters.h"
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

static void lay_bands(CpLongSketch *sketch)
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

static guint node_of(const CpLongSketch *sketch, guint state, CpWide level)
{
    const Band *bands = &g_array_index(sketch->bands, Band, 0);
    const guint band = cp_wide_last_up_to(&bands->from, sizeof *bands, sketch->bands->len, level);
    return CP_LONG_N_ENDS + band * sketch->game->n_states + state;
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

static void add_choice(CpLongSketch *sketch, const CpLongMove *move, CpWide level, guint8 is_free)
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
    g_ptr_array_add(sketch->moves, (gpointer)move);
}

static gboolean draw(CpLongSketch *sketch, const CpControl *control)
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

static GArray *zeros(guint length)
{
    return g_array_set_size(g_array_new(FALSE, TRUE, sizeof(guint)), length);
}

CpLongSketch *cp_long_sketch_new(const CpLongGame *game, const CpControl *control)
{
    g_autoptr(CpLongSketch) sketch = g_new(CpLongSketch, 1);
    *sketch = (CpLongSketch){.game = game,
                             .is_free = g_byte_array_new(),
                             .moves = g_ptr_array_new(),
                             .step = MAX(MAX(game->max_fall, game->max_rise), 1),
                             .bands = g_array_new(FALSE, FALSE, sizeof(Band)),
                             .first_choice = zeros(CP_LONG_N_ENDS + 1),
                             .first_target = zeros(1),
                             .targets = zeros(0)};
    lay_bands(sketch);
    if (!draw(sketch, control))
        return NULL;
    cp_choice_graph_init(&sketch->graph, sketch->first_choice->len - 1,
                         (const guint *)sketch->first_choice->data, (const guint *)sketch->first_target->data,
                         (const guint *)sketch->targets->data);
    sketch->start = node_of(sketch, game->start.state, game->start.level);
    return g_steal_pointer(&sketch);
}

void cp_long_sketch_free(CpLongSketch *sketch)
{
    cp_choice_graph_clear(&sketch->graph);
    g_byte_array_unref(sketch->is_free);
    g_ptr_array_unref(sketch->moves);
    g_array_unref(sketch->bands);
    g_array_unref(sketch->first_choice);
    g_array_unref(sketch->first_target);
    g_array_unref(sketch->targets);
    g_free(sketch);
}
