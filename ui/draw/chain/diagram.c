#include "ui/draw/chain/diagram.h"

#include <math.h>

#include "core/model/choices.h"
#include "ui/draw/chain/amounts.h"
#include "ui/draw/chain/survey.h"

enum {
    DIGITS = 10,
    LEGEND_DIGITS = 4,
    MAX_REORDERED_STATES = 6, /* more are easier to find in the document's order */
};

GArray *cp_chain_diagram_jumps(const CpChainDiagram *diagram, CpChainScope scope, CpConfiguration from)
{
    GArray *jumps = g_array_new(FALSE, FALSE, sizeof(CpJump));
    if (cp_is_all_states(from))
        cp_chain_overview_add_jumps(jumps, diagram->extents[scope].overview, from.column);
    else
        cp_chain_list_in_scope(jumps, diagram->chain, scope, from);
    return jumps;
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
            cp_chain_list_in_scope(jumps, chain, CP_CHAIN_REACHABLE,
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
    for (CpChainScope scope = CP_CHAIN_REACHABLE; scope <= CP_CHAIN_ALL; scope++)
        if (!cp_chain_survey(&diagram->extents[scope], diagram, scope, control, error))
            return NULL;
    diagram->state_ranks = rank_states(chain, &diagram->extents[CP_CHAIN_REACHABLE]);
    return g_steal_pointer(&diagram);
}

void cp_chain_diagram_free(CpChainDiagram *diagram)
{
    for (CpChainScope scope = CP_CHAIN_REACHABLE; scope <= CP_CHAIN_ALL; scope++)
        cp_chain_extent_clear(&diagram->extents[scope]);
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
