#include "ui/draw/chain/diagram.h"

#include <math.h>

#include "core/model/choices.h"
#include "ui/draw/chain/amounts.h"
#include "ui/draw/chain/landmarks.h"

enum {
    DIGITS = 10,
    LEGEND_DIGITS = 4,
    MAX_SPARSE_JUMPS = 36,  /* from one column */
    MAX_SPARSE_STEPS = 12,  /* likewise in a plain chain, where they pass many columns */
    MAX_SPARSE_FAN = 8,     /* from one configuration, where wide updates are whole */
    MAX_SPARSE_BLOCKS = 5,  /* from one column of an overview */
    MAX_LEGIBLE_JUMPS = 14, /* from one column, where an overview could be shown instead */
    LEAST_STATES_TOGETHER = 3,
    MAX_RESET_LANDMARKS = 4,
    MAX_REORDERED_STATES = 6, /* more are easier to find in the document's order */
};

static gboolean is_in_scope(const CpChain *chain, CpChainScope scope, CpConfiguration from)
{
    return !cp_chain_is_sink(chain, from.column) &&
           (scope == CP_CHAIN_ALL || chain->reachable[cp_chain_node(chain, from)]);
}

static void list_jumps(GArray *jumps, const CpChain *chain, CpChainScope scope, CpConfiguration from)
{
    g_array_set_size(jumps, 0);
    if (is_in_scope(chain, scope, from))
        cp_chain_list_jumps(jumps, chain, from);
}

GArray *cp_chain_diagram_jumps(const CpChainDiagram *diagram, CpChainScope scope, CpConfiguration from)
{
    GArray *jumps = g_array_new(FALSE, FALSE, sizeof(CpJump));
    if (cp_is_all_states(from))
        cp_chain_overview_add_jumps(jumps, diagram->extents[scope].overview, from.column);
    else
        list_jumps(jumps, diagram->chain, scope, from);
    return jumps;
}

static void include(CpChainExtent *extent, const CpChain *chain, CpConfiguration configuration)
{
    extent->has_column[configuration.column] = TRUE;
    if (cp_chain_is_sink(chain, configuration.column) ||
        extent->has_configuration[cp_chain_node(chain, configuration)])
        return;
    extent->n_configurations++;
    extent->n_phases += !extent->has_phase[configuration.phase];
    extent->has_configuration[cp_chain_node(chain, configuration)] = extent->has_phase[configuration.phase] =
        TRUE;
    extent->has_absorbing |= cp_chain_is_absorbing(chain, configuration);
    for (CpAmount amount = 0; amount < CP_N_AMOUNTS; amount++)
        extent->has_amount[amount] |= cp_chain_amount(chain, configuration, amount) != NULL;
    if (chain->is_plain && !chain->model->is_continuous)
        extent->has_amount[CP_AMOUNT_TIME] = FALSE; /* it is always 1 */
}

static void survey_column(CpChainExtent *extent, const CpChain *chain, CpChainScope scope, guint column)
{
    g_autoptr(GArray) jumps = g_array_new(FALSE, FALSE, sizeof(CpJump));
    guint64 n_jumps = 0;
    for (guint phase = 0; phase < chain->n_phases; phase++) {
        const CpConfiguration from = {column, phase};
        list_jumps(jumps, chain, scope, from);
        if (jumps->len > 0 || (scope == CP_CHAIN_ALL && phase < chain->model->n_states))
            include(extent, chain, from);
        for (guint i = 0; i < jumps->len; i++) {
            const CpJump *jump = &g_array_index(jumps, CpJump, i);
            include(extent, chain, jump->to);
            extent->has_resets |= jump->is_reset;
            extent->has_overshoots |= jump->overshoots;
            if (jump->is_reset && extent->landmarks->len < MAX_RESET_LANDMARKS)
                cp_chain_add_landmark(extent->landmarks, jump->to.column);
            const CpJumpDirection direction = jump->to.column > column ? CP_JUMP_UP : CP_JUMP_DOWN;
            if (!chain->is_plain && !jump->is_reset &&
                jump->to.column == chain->columns[column].successor[direction])
                extent->has_direction[2 * column + direction] = TRUE;
        }
        n_jumps += jumps->len;
        extent->is_dense |= chain->overshoots != NULL && jumps->len > MAX_SPARSE_FAN;
    }
    extent->n_jumps += n_jumps;
    extent->most_jumps = MAX(extent->most_jumps, n_jumps);
    extent->is_dense |=
        n_jumps >
        (chain->is_plain && extent->n_jumps > 4 * MAX_SPARSE_JUMPS ? MAX_SPARSE_STEPS : MAX_SPARSE_JUMPS);
}

static gboolean only_resets(const GArray *jumps)
{
    for (guint i = 0; i < jumps->len; i++)
        if (!g_array_index(jumps, CpJump, i).is_reset)
            return FALSE;
    return TRUE;
}

static gboolean resets_itself(const CpState *state, const char *name, const fmpz_t counter)
{
    for (const CpAction *action = state->actions; action < state->actions + state->n_actions; action++) {
        const CpRule *rule = g_str_equal(action->name, name) ? cp_action_rule_at(action, counter) : NULL;
        for (guint i = 0; rule != NULL && i < rule->n_outcomes; i++)
            if (rule->outcomes[i].reset != CP_NO_INDEX)
                return TRUE;
    }
    return FALSE;
}

/* Each is judged by the first column of a band that plays it. */
static void list_actions(CpChainExtent *extent, const CpChainDiagram *diagram)
{
    const CpChain *chain = diagram->chain;
    GPtrArray *actions = extent->actions = g_ptr_array_new();
    g_autoptr(GArray) jumps = g_array_new(FALSE, FALSE, sizeof(CpJump));
    g_autofree guint *last_band = g_new0(guint, chain->model->n_states); /* plus one */
    for (CpConfiguration at = {0}; at.column < chain->n_columns; at.column++) {
        const guint band = cp_chain_band_of(chain, at.column);
        for (at.phase = 0; at.phase < chain->model->n_states && actions->len <= CP_CHAIN_MAX_NAMED_ACTIONS;
             at.phase++) {
            if (last_band[at.phase] == band + 1 || !extent->has_configuration[cp_chain_node(chain, at)] ||
                !cp_chain_has_jumps(chain, at))
                continue;
            last_band[at.phase] = band + 1;
            const char *action = cp_chain_diagram_action(diagram, band, at.phase);
            extent->has_mixes |= action == NULL && cp_state_n_offered(&chain->model->states[at.phase],
                                                                      chain->bands[band].from) > 1;
            if (action == NULL)
                continue;
            guint index = actions->len;
            if (!g_ptr_array_find_with_equal_func(actions, action, g_str_equal, &index))
                g_ptr_array_add(actions, (gpointer)action);
            cp_chain_list_jumps(jumps, chain, at);
            extent->moving_actions |= (guint)!only_resets(jumps) << index;
            extent->resetting_actions |=
                (guint)resets_itself(&chain->model->states[at.phase], action, chain->bands[band].from)
                << index;
        }
    }
}

static gboolean survey(CpChainExtent *extent, const CpChain *chain, CpChainScope scope,
                       const CpControl *control, GError **error)
{
    extent->has_configuration = g_new0(guint8, (gsize)chain->n_columns * chain->n_phases);
    extent->has_column = g_new0(guint8, chain->n_columns + CP_CHAIN_N_SINKS);
    extent->has_phase = g_new0(guint8, chain->n_phases);
    extent->has_direction = g_new0(guint8, 2 * (gsize)chain->n_columns);
    extent->landmarks = g_array_new(FALSE, FALSE, sizeof(guint));
    cp_chain_add_landmark(extent->landmarks, chain->start_column);
    include(extent, chain, cp_chain_start(chain));
    for (guint column = 0; column < chain->n_columns; column++) {
        if (!cp_control_check(control, error))
            return FALSE;
        survey_column(extent, chain, scope, column);
    }
    extent->run = cp_chain_find_run(chain, extent->has_direction);
    cp_chain_choose_landmarks(extent->landmarks, chain, &extent->run, extent->has_column);
    if (extent->n_phases < LEAST_STATES_TOGETHER || chain->n_phases > chain->model->n_states)
        return TRUE;
    extent->overview = cp_chain_overview_new(chain, extent->has_configuration, control, error);
    return extent->overview != NULL;
}

gboolean cp_chain_shows_overview(const CpChainExtent *extent, CpChainStates states)
{
    const gboolean is_tangled = extent->most_jumps > MAX_LEGIBLE_JUMPS && extent->n_jumps > MAX_SPARSE_JUMPS;
    return extent->overview != NULL &&
           (states == CP_STATES_AUTOMATIC ? is_tangled : states == CP_STATES_TOGETHER);
}

gboolean cp_chain_is_thinned(const CpChainExtent *extent, gboolean has_overview)
{
    return has_overview ? cp_chain_overview_most_jumps(extent->overview) > MAX_SPARSE_BLOCKS
                        : extent->is_dense;
}

/* Refine makes pieces that halve and halve again. The few that hold most of a band get most of its room. */
static double *weigh_pieces(const CpChain *chain)
{
    const double least = 0.01;
    double *weights = g_new(double, chain->n_pieces);
    g_autofree double *largest = g_new0(double, chain->n_bands);
    cp_auto_fmpz(size);
    for (guint i = 0; i < chain->n_pieces; i++) {
        const CpChainPiece *piece = &chain->pieces[i];
        fmpz_sub(size, piece->is_open ? piece->from : piece->to, piece->from);
        weights[i] = fmpz_get_d(size) + 1;
        largest[piece->band] = fmax(largest[piece->band], weights[i]);
    }
    for (guint i = 0; i < chain->n_pieces; i++)
        weights[i] = chain->is_plain ? 1 : fmax(least, pow(weights[i] / largest[chain->pieces[i].band], 0.6));
    return weights;
}

/* The finite value of this sign that is the farthest from 0, of those that the start reaches; or NULL. */
static const CpValue *find_extreme(const CpChain *chain, int sign)
{
    const CpValue *extreme = NULL;
    for (gsize node = 0; node < (gsize)chain->n_columns * chain->n_phases; node++) {
        const CpValue *value = &chain->values[node];
        if (chain->reachable[node] && arb_is_finite(value->ball) &&
            arf_sgn(arb_midref(value->ball)) == sign &&
            (extreme == NULL || arf_cmpabs(arb_midref(value->ball), arb_midref(extreme->ball)) > 0))
            extreme = value;
    }
    return extreme;
}

/* A total can be far past the range of doubles, so they hold only its share of the span. */
static void measure_levels(CpChainDiagram *diagram)
{
    const slong precision = 30;
    const CpChain *chain = diagram->chain;
    cp_auto_arf(low);
    cp_auto_arf(span);
    cp_auto_arf(level);
    if (!cp_question_is_probability(chain->question)) {
        diagram->empty = find_extreme(chain, -1);
        diagram->full = find_extreme(chain, 1);
    }
    if (diagram->empty != NULL)
        arf_set(low, arb_midref(diagram->empty->ball));
    if (diagram->full != NULL)
        arf_set(span, arb_midref(diagram->full->ball));
    arf_sub(span, span, low, precision, ARF_RND_NEAR);
    if (arf_is_zero(span))
        arf_one(span);
    diagram->levels = g_new(float, (gsize)chain->n_columns * chain->n_phases);
    for (gsize node = 0; node < (gsize)chain->n_columns * chain->n_phases; node++) {
        arf_sub(level, arb_midref(chain->values[node].ball), low, precision, ARF_RND_NEAR);
        arf_div(level, level, span, precision, ARF_RND_NEAR);
        diagram->levels[node] = (float)fmin(fmax(arf_get_d(level, ARF_RND_NEAR), 0), 1);
    }
}

static void survey_values(CpChainDiagram *diagram)
{
    const CpChain *chain = diagram->chain;
    const gsize n_nodes = (gsize)chain->n_columns * chain->n_phases;
    if (cp_question_is_probability(chain->question))
        return;
    g_auto(CpSpread) spread;
    cp_spread_init(&spread);
    for (gsize node = 0; node < n_nodes; node++) {
        diagram->has_infinite_values |=
            chain->reachable[node] && cp_value_infinity(&chain->values[node]) != 0;
        cp_spread_take(&spread, &chain->values[node]);
    }
    diagram->is_level = cp_chain_round_alike(&spread, LEGEND_DIGITS) && arb_is_finite(spread.most.ball);
}

typedef struct {
    guint between[MAX_REORDERED_STATES][MAX_REORDERED_STATES];
} Traffic;

static Traffic count_traffic(const CpChain *chain, const GArray *columns)
{
    Traffic traffic = {0};
    g_autoptr(GArray) jumps = g_array_new(FALSE, FALSE, sizeof(CpJump));
    for (guint i = 0; i < columns->len; i++) {
        for (guint phase = 0; phase < chain->n_phases; phase++) {
            list_jumps(jumps, chain, CP_CHAIN_REACHABLE,
                       (CpConfiguration){g_array_index(columns, guint, i), phase});
            for (guint j = 0; j < jumps->len; j++) {
                const CpConfiguration to = g_array_index(jumps, CpJump, j).to;
                if (!cp_chain_is_sink(chain, to.column))
                    traffic.between[chain->phases[phase].state][chain->phases[to.phase].state]++;
            }
        }
    }
    return traffic;
}

static guint lanes_crossed(const Traffic *traffic, const guint *ranks, guint n_states)
{
    guint count = 0;
    for (guint a = 0; a < n_states; a++) {
        for (guint b = 0; b < n_states; b++)
            count += traffic->between[a][b] * ABS((int)ranks[a] - (int)ranks[b]);
    }
    return count;
}

/* The document's order, but for swaps that make the arrows clearly shorter. */
static guint *rank_states(const CpChain *chain, const CpChainExtent *reachable)
{
    const guint n = chain->model->n_states;
    guint *ranks = g_new(guint, n);
    for (guint s = 0; s < n; s++)
        ranks[s] = s;
    if (n > MAX_REORDERED_STATES || reachable->is_dense)
        return ranks;
    const Traffic traffic = count_traffic(chain, reachable->landmarks);
    for (guint pair = 0; pair < n * n; pair++) {
        const guint a = n - 1 - pair / n, b = n - 1 - pair % n, rank_a = ranks[a], rank_b = ranks[b];
        const guint before = lanes_crossed(&traffic, ranks, n);
        ranks[a] = rank_b;
        ranks[b] = rank_a;
        if (4 * lanes_crossed(&traffic, ranks, n) >= 3 * before) {
            ranks[a] = rank_a;
            ranks[b] = rank_b;
        }
    }
    return ranks;
}

CpChainDiagram *cp_chain_diagram_new(const CpModel *model, const CpQuestion *question,
                                     const CpStrategy *strategy, CpChainUpdates updates,
                                     const CpControl *control, GError **error)
{
    const CpChainOptions options = {.digits = DIGITS, .with_values = TRUE, .may_be_plain = TRUE};
    CpChain *chain = cp_chain_build(model, question, strategy, &options, control, error);
    if (chain == NULL)
        return NULL;
    g_autoptr(CpChainDiagram) diagram = g_new0(CpChainDiagram, 1);
    diagram->has_wide_updates = chain->n_phases > model->n_states;
    if (updates == CP_UPDATES_WHOLE)
        chain = cp_chain_merge_wide_updates(chain, control);
    diagram->chain = chain;
    diagram->advice = g_array_new(FALSE, FALSE, sizeof(CpChainAdvice));
    diagram->lesson = chain->is_plain ? NULL : cp_chain_lesson_new(chain);
    diagram->strategy = cp_strategy_copy(strategy);
    diagram->palette = cp_palette_new(model->document);
    diagram->piece_weights = weigh_pieces(chain);
    measure_levels(diagram);
    survey_values(diagram);
    for (CpChainScope scope = CP_CHAIN_REACHABLE; scope <= CP_CHAIN_ALL; scope++) {
        if (!survey(&diagram->extents[scope], chain, scope, control, error))
            return NULL;
        list_actions(&diagram->extents[scope], diagram);
    }
    diagram->state_ranks = rank_states(chain, &diagram->extents[CP_CHAIN_REACHABLE]);
    return g_steal_pointer(&diagram);
}

void cp_chain_diagram_free(CpChainDiagram *diagram)
{
    for (CpChainScope scope = CP_CHAIN_REACHABLE; scope <= CP_CHAIN_ALL; scope++) {
        CpChainExtent *extent = &diagram->extents[scope];
        g_free(extent->has_configuration);
        g_free(extent->has_column);
        g_free(extent->has_phase);
        g_free(extent->has_direction);
        g_clear_pointer(&extent->actions, g_ptr_array_unref);
        g_clear_pointer(&extent->landmarks, g_array_unref);
        g_clear_pointer(&extent->overview, cp_chain_overview_free);
    }
    g_clear_pointer(&diagram->lesson, cp_chain_lesson_free);
    g_array_unref(diagram->advice);
    g_free(diagram->state_ranks);
    g_free(diagram->piece_weights);
    g_free(diagram->levels);
    cp_palette_free(diagram->palette);
    cp_strategy_free(diagram->strategy);
    cp_chain_free(diagram->chain);
    g_free(diagram);
}

gboolean cp_chain_diagram_has(const CpChainDiagram *diagram, CpChainScope scope,
                              CpConfiguration configuration)
{
    const CpChain *chain = diagram->chain;
    const CpChainExtent *extent = &diagram->extents[scope];
    if (cp_chain_is_sink(chain, configuration.column) || cp_is_all_states(configuration))
        return configuration.column != CP_NO_INDEX && extent->has_column[configuration.column];
    return extent->has_configuration[cp_chain_node(chain, configuration)];
}

void cp_chain_gather(CpSpread *spread, const CpChainDiagram *diagram, CpChainScope scope,
                     CpConfiguration configuration, const CpAmount *amount)
{
    const CpChain *chain = diagram->chain;
    const gboolean is_all = cp_is_all_states(configuration);
    const guint end = is_all ? chain->n_phases : configuration.phase + 1;
    for (CpConfiguration at = {configuration.column, is_all ? 0 : configuration.phase}; at.phase < end;
         at.phase++) {
        const CpValue *value =
            amount != NULL ? cp_chain_amount(chain, at, *amount) : cp_chain_value(chain, at);
        if (value != NULL && (!is_all || cp_chain_diagram_has(diagram, scope, at)))
            cp_spread_take(spread, value);
    }
}

const char *cp_chain_diagram_action(const CpChainDiagram *diagram, guint band, guint state)
{
    const CpChainBand *stretch = &diagram->chain->bands[band];
    const CpState *owner = &diagram->chain->model->states[state];
    if (cp_state_n_offered(owner, stretch->from) < 2) {
        for (guint a = 0; a < owner->n_actions; a++) {
            if (cp_action_rule_at(&owner->actions[a], stretch->from))
                return owner->actions[a].name;
        }
        return NULL;
    }
    if (stretch->interval == CP_NO_INDEX)
        return NULL;
    const CpMix *mix = cp_strategy_mix(diagram->strategy, stretch->interval, state);
    return mix->n_picks == 1 ? owner->actions[mix->picks[0].action].name : NULL;
}

guint cp_chain_band_of(const CpChain *chain, guint column)
{
    if (column >= chain->n_columns || chain->columns[column].piece == CP_NO_INDEX)
        return CP_NO_INDEX;
    return chain->pieces[chain->columns[column].piece].band;
}

gboolean cp_chain_is_absorbing(const CpChain *chain, CpConfiguration configuration)
{
    return !cp_chain_is_sink(chain, configuration.column) && !cp_chain_has_jumps(chain, configuration) &&
           chain->columns[configuration.column].kind != CP_COLUMN_NEXT_PERIOD;
}

const CpValue *cp_chain_value(const CpChain *chain, CpConfiguration configuration)
{
    return &chain->values[cp_chain_node(chain, configuration)];
}

gboolean cp_chain_in_period(const CpChain *chain, guint column)
{
    return chain->is_periodic && cp_chain_band_of(chain, column) != CP_NO_INDEX &&
           fmpz_cmp(chain->columns[column].counter, chain->period_from) >= 0;
}

int cp_chain_period_step(const CpChain *chain, const CpJump *jump)
{
    if (!cp_chain_in_period(chain, jump->from.column) || jump->is_reset ||
        cp_chain_is_sink(chain, jump->to.column) || cp_chain_in_period(chain, jump->to.column))
        return 0;
    return jump->to.column > jump->from.column ? 1 : -1;
}
