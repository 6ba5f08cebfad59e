#include "core/synth/long/game.h"

#include "core/base/error.h"
#include "core/graph/graph.h"
#include "core/model/step.h"
#include "core/synth/long/cuts.h"

enum {
    MAX_TAIL_START_BITS = 104,
    FEW_STATES = 32,
    MAX_PHASES = 400,
    MAX_STATES = 2000,
    MAX_RESETS = 400,
    MAX_EDGES = 2000000,
};

typedef struct {
    CpLongGame *game;
    GArray *resets;
    GHashTable *menus; /* by their spelling */
    gsize n_edges;
    const CpLongZone *zone; /* whose menu is being made */
} Builder;

static void menu_free(gpointer data)
{
    CpLongMenu *menu = data;
    for (guint m = 0; m < menu->n_moves; m++) {
        CpLongMove *move = &menu->moves[m];
        for (guint e = 0; e < move->n_edges; e++)
            fmpq_clear(move->edges[e].weight);
        g_free(move->edges);
        fmpq_poly_clear(move->earning);
        fmpq_clear(move->duration);
    }
    g_free(menu->moves);
    g_free(menu->first);
    g_free(menu);
}

void cp_long_game_free(CpLongGame *game)
{
    g_ptr_array_unref(game->menus);
    g_free(game->zones);
    g_free(game->resets);
    g_free(game->is_in_play);
    g_free(game->first_down);
    g_free(game->first_up);
    g_free(game);
}

const CpLongZone *cp_long_zone_at(const CpLongGame *game, CpWide level)
{
    return &game->zones[cp_wide_last_up_to(&game->zones->from, sizeof *game->zones, game->n_zones, level)];
}

static CpLongPlace place_of(const CpLongGame *game, guint state, const fmpz_t counter)
{
    CpWide value = cp_wide_from_fmpz(counter);
    guint period = game->shape.period;
    return (CpLongPlace){state * period + (guint)(value % period), value / period};
}

static guint find_reset(Builder *builder, CpLongPlace place)
{
    for (guint i = 0; i < builder->resets->len; i++) {
        const CpLongPlace *known = &g_array_index(builder->resets, CpLongPlace, i);
        if (known->state == place.state && known->level == place.level)
            return i;
    }
    g_array_append_val(builder->resets, place);
    return builder->resets->len - 1;
}

static CpLongMove *add_move(GArray *moves, guint action, guint room)
{
    g_array_set_size(moves, moves->len + 1);
    CpLongMove *move = &g_array_index(moves, CpLongMove, moves->len - 1);
    *move = (CpLongMove){.action = action, .edges = g_new0(CpLongEdge, room)};
    fmpq_poly_init(move->earning);
    fmpq_init(move->duration);
    fmpq_one(move->duration);
    return move;
}

/* Its weight is 1. */
static CpLongEdge *add_edge(CpLongMove *move, CpLongEdgeKind kind, guint target, int shift)
{
    CpLongEdge *edge = &move->edges[move->n_edges++];
    *edge = (CpLongEdge){.kind = kind, .target = target, .shift = shift};
    fmpq_init(edge->weight);
    fmpq_one(edge->weight);
    return edge;
}

static void add_outcome(Builder *builder, CpLongMove *move, CpWide level, const fmpz_t counter,
                        const CpOutcome *outcome, const fmpq_t survival)
{
    cp_auto_fmpz(landing);
    cp_step_land(landing, builder->game->model, counter, outcome);
    CpLongPlace place = place_of(builder->game, outcome->target, landing);
    CpLongEdge *edge = outcome->reset != CP_NO_INDEX
                           ? add_edge(move, CP_LONG_RESET, find_reset(builder, place), 0)
                           : add_edge(move, CP_LONG_STEP, place.state, (int)(place.level - level));
    fmpq_mul(edge->weight, outcome->probability, survival);
    /* A reset rises most from its zone's first level, which this is. */
    if (builder->game->shape.price != NULL) {
        cp_auto_fmpq(worth);
        fmpz_sub(landing, landing, counter);
        fmpq_mul_fmpz(worth, builder->game->shape.price, landing);
        fmpq_mul(worth, worth, edge->weight);
        fmpq_poly_add_fmpq(move->earning, move->earning, worth);
    }
}

/* `rule` is NULL for staying for want of an action. */
static void add_action(Builder *builder, GArray *moves, CpLongPlace place, const fmpz_t counter, guint action,
                       const CpRule *rule)
{
    const CpLongGame *game = builder->game;
    guint period = game->shape.period;
    CpLongMove *move = add_move(moves, action, (rule != NULL ? rule->n_outcomes : 1) + 1);
    g_auto(CpStepWorth) worth;
    cp_step_worth_init(&worth);
    cp_step_worth(&worth, game->model, game->question, place.state / period, action, counter);
    if (builder->zone->end == place.level + 1 && cp_long_vanishes_at(worth.earning, counter))
        fmpq_poly_zero(worth.earning);
    cp_auto_fmpq_poly(counter_of_level);
    fmpq_poly_set_coeff_ui(counter_of_level, 0, place.state % period);
    fmpq_poly_set_coeff_ui(counter_of_level, 1, period);
    fmpq_poly_compose(move->earning, worth.earning, counter_of_level);
    fmpq_poly_scalar_mul_si(move->earning, move->earning, game->sense);
    fmpq_set(move->duration, worth.duration);

    for (guint o = 0; rule != NULL && o < rule->n_outcomes; o++)
        add_outcome(builder, move, place.level, counter, &rule->outcomes[o], worth.survival);
    if (rule == NULL)
        fmpq_set(add_edge(move, CP_LONG_STEP, place.state, 0)->weight, worth.survival);
    if (!fmpq_is_one(worth.survival)) {
        CpLongEdge *leak = add_edge(move, CP_LONG_END, CP_LONG_ZERO, 0);
        fmpq_sub(leak->weight, leak->weight, worth.survival);
    }
    /* To stand still at no cost is pointless unless it is for ever. */
    CpLongEdge *only = move->edges;
    if (move->n_edges == 1 && only->kind == CP_LONG_STEP && only->target == place.state && only->shift == 0 &&
        fmpq_poly_is_zero(move->earning) && game->question->measure != CP_MEASURE_AVERAGE) {
        only->kind = CP_LONG_END;
        only->target = game->never;
    }
    /* Plays may circle in the level at an end for ever. As resets, those steps are in sight of the search. */
    gboolean is_at_end =
        place.level == 0 || (!game->has_tail && place.level + 1 == cp_long_last_zone(game)->end);
    for (CpLongEdge *edge = move->edges; edge < move->edges + move->n_edges; edge++)
        if (is_at_end && game->n_states <= FEW_STATES && edge->kind == CP_LONG_STEP && edge->shift == 0) {
            edge->kind = CP_LONG_RESET;
            edge->target = find_reset(builder, (CpLongPlace){edge->target, place.level});
        }
}

static void add_moves(Builder *builder, GArray *moves, CpLongPlace place)
{
    const CpLongGame *game = builder->game;
    const CpModel *model = game->model;
    guint index = place.state / game->shape.period;
    cp_auto_fmpz(counter);
    cp_wide_to_fmpz(counter, place.level * game->shape.period + place.state % game->shape.period);
    gboolean is_past = model->is_bounded && fmpz_cmp(counter, model->bound) > 0;
    CpFate fate = is_past ? CP_FATE_BARRIER : cp_question_fate(game->question, index, counter);
    if (fate != CP_FATE_OPEN || cp_step_has_ended(model, counter)) {
        CpLongEnd goal = game->question->measure == CP_MEASURE_REACH ? CP_LONG_UNIT : CP_LONG_ZERO;
        add_edge(add_move(moves, CP_NO_INDEX, 1), CP_LONG_END, fate == CP_FATE_GOAL ? goal : game->never, 0);
        return;
    }
    const CpState *state = &model->states[index];
    guint before = moves->len;
    for (guint a = 0; a < state->n_actions; a++) {
        const CpRule *rule = cp_action_rule_at(&state->actions[a], counter);
        if (rule != NULL)
            add_action(builder, moves, place, counter, a, rule);
    }
    if (moves->len == before)
        add_action(builder, moves, place, counter, CP_NO_INDEX, NULL);
}

static void spell_fraction(GString *spelling, const fmpq_t number)
{
    g_autofree char *text = cp_fmpq_text(number);
    g_string_append_printf(spelling, " %s", text);
}

/* Rounds its numbers, and gives a text that equal menus share. */
static char *finish_menu(CpLongGame *game, CpLongMenu *menu)
{
    GString *spelling = g_string_new(NULL);
    cp_auto_fmpq(term);
    for (guint q = 0; q < game->n_states; q++)
        for (guint m = menu->first[q]; m < menu->first[q + 1]; m++) {
            CpLongMove *move = &menu->moves[m];
            g_string_append_printf(spelling, "\n%u %u", q, move->action);
            spell_fraction(spelling, move->duration);
            move->rounded_duration = cp_real_from_fmpq(move->duration);
            game->n_terms = MAX(game->n_terms, fmpq_poly_length(move->earning));
            for (slong i = 0; i < fmpq_poly_length(move->earning); i++) {
                fmpq_poly_get_coeff_fmpq(term, move->earning, i);
                spell_fraction(spelling, term);
                move->rounded_earning[i] = cp_real_from_fmpq(term);
            }
            for (CpLongEdge *edge = move->edges; edge < move->edges + move->n_edges; edge++) {
                g_string_append_printf(spelling, ";%d %u %d", edge->kind, edge->target, edge->shift);
                spell_fraction(spelling, edge->weight);
                edge->rounded = cp_real_from_fmpq(edge->weight);
            }
        }
    return g_string_free(spelling, FALSE);
}

static const CpLongMenu *menu_of(Builder *builder, const CpLongZone *zone)
{
    builder->zone = zone;
    CpLongGame *game = builder->game;
    CpLongMenu *menu = g_new0(CpLongMenu, 1);
    GArray *moves = g_array_new(FALSE, FALSE, sizeof(CpLongMove));
    menu->first = g_new0(guint, game->n_states + 1);
    for (guint q = 0; q < game->n_states; q++) {
        add_moves(builder, moves, (CpLongPlace){q, zone->from});
        menu->first[q + 1] = moves->len;
    }
    menu->n_moves = moves->len;
    menu->moves = (CpLongMove *)g_array_free(moves, FALSE);
    g_autofree char *spelling = finish_menu(game, menu);
    const CpLongMenu *known = g_hash_table_lookup(builder->menus, spelling);
    if (known != NULL) {
        menu_free(menu);
        return known;
    }
    for (guint m = 0; m < menu->n_moves; m++)
        builder->n_edges += menu->moves[m].n_edges;
    g_hash_table_insert(builder->menus, g_steal_pointer(&spelling), menu);
    g_ptr_array_add(game->menus, menu);
    return menu;
}

/* A strategy may have to change where two terms of a reward balance, far above every cut. */
static int reward_bits(const CpReward *reward)
{
    slong bits = 0;
    for (guint i = 0; reward != NULL && i < reward->n_terms; i++) {
        const fmpq_poly_struct *amount = reward->terms[i].amount;
        slong above = FLINT_ABS(_fmpz_vec_max_bits(amount->coeffs, amount->length));
        bits = MAX(bits, above + (slong)fmpz_bits(amount->den));
    }
    return (int)MIN(bits, CP_LONG_COUNTER_BITS);
}

static gboolean lay_zones(CpLongGame *game)
{
    const CpModel *model = game->model;
    g_autoptr(GArray) cuts = cp_long_cuts(model, game->question);
    if (fmpz_bits(&g_array_index(cuts, fmpz, cuts->len - 1)) > CP_LONG_COUNTER_BITS ||
        fmpz_bits(game->question->start_counter) > CP_LONG_COUNTER_BITS)
        return FALSE;

    guint period = game->shape.period;
    CpWide end = model->is_bounded ? cp_wide_from_fmpz(model->bound) / period + 1 : 0;
    game->start = place_of(game, game->question->start_state, game->question->start_counter);
    game->zones = g_new0(CpLongZone, 2 * cuts->len + 2);
    for (guint i = 0; i < cuts->len; i++) {
        CpWide cut = cp_wide_from_fmpz(&g_array_index(cuts, fmpz, i));
        for (CpWide level = cut / period; level <= (cut + period - 1) / period; level++)
            if ((game->n_zones == 0 || level > cp_long_last_zone(game)->from) && (end == 0 || level < end))
                game->zones[game->n_zones++].from = level;
    }
    game->last_cut = MAX(cp_long_last_zone(game)->from, game->start.level);
    if (game->has_tail) {
        int bits = MAX(cp_wide_bits(game->last_cut), reward_bits(game->question->reward));
        CpWide from = cp_wide_power(MIN(bits + game->shape.far_bits, MAX_TAIL_START_BITS));
        game->zones[game->n_zones++].from = from;
        end = from + cp_wide_power(game->shape.tail_bits);
    }
    for (guint z = 0; z < game->n_zones; z++)
        game->zones[z].end = z + 1 < game->n_zones ? game->zones[z + 1].from : end;
    return TRUE;
}

/* Numbers the phases, and finds the states in play. */
static void survey_edges(CpLongGame *game)
{
    guint n = game->n_states;
    g_autofree int *falls = g_new0(int, n), *rises = g_new0(int, n);
    g_autoptr(GArray) arcs = cp_graph_arcs_new();
    for (guint i = 0; i < game->menus->len; i++) {
        const CpLongMenu *menu = game->menus->pdata[i];
        for (guint q = 0; q < n; q++)
            for (guint m = menu->first[q]; m < menu->first[q + 1]; m++)
                for (guint e = 0; e < menu->moves[m].n_edges; e++) {
                    const CpLongEdge *edge = &menu->moves[m].edges[e];
                    if (edge->kind == CP_LONG_RESET)
                        cp_graph_arcs_add(arcs, q, game->resets[edge->target].state);
                    if (edge->kind != CP_LONG_STEP)
                        continue;
                    cp_graph_arcs_add(arcs, q, edge->target);
                    falls[edge->target] = MAX(falls[edge->target], -edge->shift);
                    rises[edge->target] = MAX(rises[edge->target], edge->shift);
                    game->max_fall = MAX(game->max_fall, -edge->shift);
                    game->max_rise = MAX(game->max_rise, edge->shift);
                }
    }
    game->first_down = g_new0(guint, n + 1);
    game->first_up = g_new0(guint, n + 1);
    for (guint q = 0; q < n; q++)
        game->first_down[q + 1] = game->first_down[q] + falls[q];
    game->n_down = game->first_up[0] = game->first_down[n];
    for (guint q = 0; q < n; q++)
        game->first_up[q + 1] = game->first_up[q] + rises[q];
    game->n_phases = game->first_up[n];

    g_auto(CpGraph) graph;
    cp_graph_init(&graph, n, arcs);
    game->is_in_play = g_new0(guint8, n);
    game->is_in_play[game->start.state] = TRUE;
    cp_graph_reach(game->is_in_play, &graph);
}

static void set_payoffs(CpLongGame *game)
{
    const CpQuestion *question = game->question;
    gboolean must_arrive = cp_question_must_arrive(question);
    gboolean is_probability = cp_question_is_probability(question);
    game->never = must_arrive || question->measure == CP_MEASURE_AVOID ? CP_LONG_UNIT : CP_LONG_ZERO;
    game->payoffs[CP_LONG_UNIT] = cp_real_power(is_probability ? 0 : cp_wide_power(CP_LONG_UNIT_BITS));
    game->payoffs[CP_LONG_UNIT].sign = game->sense;
}

static CpLongGame *refuse(GError **error, const char *excess)
{
    g_set_error(error, CP_ERROR, CP_ERROR_LIMIT, "the counter is too long to list, and %s", excess);
    return NULL;
}

CpLongGame *cp_long_game_new(const CpModel *model, const CpQuestion *question, const CpLongShape *shape,
                             const CpControl *control, GError **error)
{
    g_autoptr(CpLongGame) game = g_new(CpLongGame, 1);
    *game = (CpLongGame){.model = model,
                         .question = question,
                         .shape = *shape,
                         .sense = question->direction == CP_MAXIMISE ? 1 : -1,
                         .n_states = model->n_states * shape->period,
                         .n_terms = !cp_question_is_probability(question),
                         .has_tail = !model->is_bounded,
                         .menus = g_ptr_array_new_with_free_func(menu_free)};
    set_payoffs(game);
    if (game->n_states > MAX_STATES)
        return refuse(error, "there are more than 2,000 states");
    if (!lay_zones(game))
        return refuse(error, "the model names counter values past 2^100");
    if (game->n_zones > CP_LONG_MAX_ZONES)
        return refuse(error, "guards and wide updates cut it into more than 5,000 pieces");

    g_autoptr(GArray) resets = g_array_new(FALSE, FALSE, sizeof(CpLongPlace));
    g_autoptr(GHashTable) menus = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Builder builder = {.game = game, .resets = resets, .menus = menus};
    for (guint z = 0; z < game->n_zones; z++) {
        if (!cp_control_check(control, error))
            return NULL;
        game->zones[z].menu = menu_of(&builder, &game->zones[z]);
        if (builder.n_edges > MAX_EDGES)
            return refuse(error, "its pieces have more than 2,000,000 outcomes");
        if (resets->len > MAX_RESETS)
            return refuse(error, "it is set in more than 400 ways");
    }
    game->n_resets = resets->len;
    game->resets = g_array_steal(resets, NULL);
    survey_edges(game);
    if (game->n_phases > MAX_PHASES)
        return refuse(error, "its updates need more than 400 phases");
    return g_steal_pointer(&game);
}
