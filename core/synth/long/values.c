#include "core/synth/long/values.h"

#include <string.h>

enum {
    HUB_BITS = 40, /* a node that plays leave with less than 2^-this becomes a hub */
    WELL_BITS = 24,
    ESCAPE_BITS = 300,
    MAX_HUBS = 500,
};

/* Where a node leads: at the end, only to later nodes, to hubs and to fixed values. */
typedef struct {
    guint n_targets;
    guint *targets;
    CpReal *weights;
    CpReal earning;
    guint hub; /* or CP_NO_INDEX */
} Equation;

typedef struct {
    CpLongValues *values;
    const CpLongGame *game;
    guint first_reset, n_nodes; /* the fixed values follow the nodes */
    Equation *equations;
    GArray *hub_nodes;
    /* The equation in hand. */
    CpReal *weights, earning;
    guint8 *is_touched;
    GArray *touched;
    guint lowest;
} System;

void cp_long_values_free(CpLongValues *values)
{
    g_array_unref(values->policy);
    g_free(values->interval_blocks);
    g_free(values->hubs);
    g_free(values->gaps);
    g_free(values->gap_sizes);
    g_free(values->seams);
    g_free(values);
}

static void add_weight(System *system, guint node, const CpReal *factor, const CpReal *weight)
{
    if (weight->sign == 0)
        return;
    if (!system->is_touched[node]) {
        system->is_touched[node] = TRUE;
        g_array_append_val(system->touched, node);
        system->lowest = MIN(system->lowest, node);
    }
    if (factor != NULL)
        cp_real_addmul(&system->weights[node], factor, weight);
    else
        cp_real_add(&system->weights[node], &system->weights[node], weight);
}

/* Adds a multiple of a line of an interval's block, whose falling plays cross the seam `below`. With `peeks`,
 * it is a line of its first level. */
static void add_line(System *system, guint interval, guint below, const CpReal *factor, const CpReal *line,
                     const CpReal *peeks)
{
    const CpLongBlocks *blocks = system->values->blocks;
    guint n = system->game->n_phases, n_down = system->game->n_down;
    /* To cross the whole tail against its drift is not to rise for ever. */
    gboolean is_tail =
        system->game->has_tail && !blocks->has_bonus && below + 1 == system->values->policy->len;
    for (guint j = 0; j < blocks->n_weights; j++) {
        gboolean rises = j >= n_down && j < n;
        if (line[j].sign == 0 || (rises && is_tail && line[j].exponent < -ESCAPE_BITS))
            continue;
        if (rises && peeks != NULL)
            add_line(system, interval, below, &line[j], peeks + (j - n_down) * blocks->width, NULL);
        else
            add_weight(system, j >= n ? system->first_reset + j - n : (rises ? interval + 1 : below) * n + j,
                       factor, &line[j]);
    }
    CpWide from = cp_long_interval(system->values->policy, interval)->from;
    CpReal earning = cp_long_earning(blocks, line + blocks->n_weights, from);
    if (factor != NULL)
        cp_real_mul(&earning, &earning, factor);
    cp_real_add(&system->earning, &system->earning, &earning);
}

static guint state_of(const CpLongGame *game, guint phase)
{
    const guint *first = phase < game->n_down ? game->first_down : game->first_up;
    guint state = 0;
    while (first[state + 1] <= phase)
        state++;
    return state;
}

static void load_node(System *system, guint node)
{
    const CpLongValues *values = system->values;
    const CpLongGame *game = system->game;
    gsize width = values->blocks->width;
    if (node >= system->first_reset) {
        const CpLongPlace *reset = &game->resets[node - system->first_reset];
        guint interval = cp_long_policy_locate(values->policy, reset->level);
        add_line(system, interval, interval, NULL,
                 cp_long_interval(values->policy, interval)->row->states + reset->state * width,
                 values->interval_blocks[interval]->peeks);
        return;
    }
    guint seam = node / game->n_phases, phase = node % game->n_phases, last = values->policy->len - 1;
    guint interval = phase < game->n_down ? seam - 1 : seam, end = CP_LONG_ZERO;
    if (seam > last && game->has_tail && !values->blocks->has_bonus) {
        add_line(system, last, seam, NULL, values->interval_blocks[last]->entries + phase * width, NULL);
        return;
    }
    if (interval < values->policy->len) {
        add_line(system, interval, interval, NULL, values->interval_blocks[interval]->entries + phase * width,
                 NULL);
        return;
    }
    if (seam > last && game->has_tail) {
        const CpLongCell *cell = &cp_long_interval(values->policy, last)->row->cells[state_of(game, phase)];
        end = cell->move == CP_NO_INDEX ? CP_LONG_INFINITY : CP_LONG_FIRST_ANCHOR + cell->anchor;
    }
    CpReal one = cp_real_power(0);
    add_weight(system, system->n_nodes + end, NULL, &one);
}

static CpLongPlace place_of(const System *system, guint node)
{
    const CpLongGame *game = system->game;
    if (node >= system->first_reset)
        return game->resets[node - system->first_reset];
    const GArray *policy = system->values->policy;
    guint seam = node / game->n_phases, phase = node % game->n_phases, state = state_of(game, phase);
    const guint *first = phase < game->n_down ? game->first_down : game->first_up;
    CpWide level = seam < policy->len ? cp_long_interval(policy, seam)->from : cp_long_last_zone(game)->from;
    guint steps = phase - first[state];
    level = phase < game->n_down ? level - 1 - steps : level + steps;
    return (CpLongPlace){state, CLAMP(level, 0, cp_long_last_zone(game)->end - 1)};
}

static void add_equation(System *system, const CpReal *factor, const Equation *equation)
{
    for (guint t = 0; t < equation->n_targets; t++)
        add_weight(system, equation->targets[t], factor, &equation->weights[t]);
    cp_real_addmul(&system->earning, factor, &equation->earning);
}

/* Substitutes the nodes below `end` that are not hubs, and makes the rest a node's equation. Gives the chance
 * of leaving the node. */
static CpReal reduce(System *system, guint node, guint end)
{
    for (guint other = system->lowest; other < end; other++)
        if (system->weights[other].sign != 0 && system->equations[other].hub == CP_NO_INDEX) {
            CpReal factor = system->weights[other];
            system->weights[other].sign = 0;
            add_equation(system, &factor, &system->equations[other]);
        }
    CpReal loop = system->weights[node];
    system->weights[node].sign = 0;
    Equation *equation = &system->equations[node];
    guint n_targets = 0;
    for (guint t = 0; t < system->touched->len; t++)
        n_targets += system->weights[g_array_index(system->touched, guint, t)].sign != 0;
    equation->targets = g_renew(guint, equation->targets, n_targets + 1);
    equation->weights = g_renew(CpReal, equation->weights, n_targets + 1);
    equation->n_targets = 0;
    equation->earning = system->earning;
    CpLongPivot pivot = {0};
    for (guint t = 0; t < system->touched->len; t++) {
        guint target = g_array_index(system->touched, guint, t);
        if (system->weights[target].sign != 0) {
            cp_long_pivot_add(&pivot, &system->weights[target]);
            equation->targets[equation->n_targets] = target;
            equation->weights[equation->n_targets++] = system->weights[target];
        }
        system->weights[target].sign = 0;
        system->is_touched[target] = FALSE;
    }
    g_array_set_size(system->touched, 0);
    system->earning = (CpReal){0};
    system->lowest = G_MAXUINT;
    return cp_long_pivot(&pivot, &loop);
}

static void divide(CpReal *weights, guint n, CpReal *earning, const CpReal *pivot)
{
    CpReal factor;
    cp_real_invert(&factor, pivot);
    for (guint t = 0; t < n; t++)
        cp_real_mul(&weights[t], &weights[t], &factor);
    cp_real_mul(earning, earning, &factor);
}

static gboolean eliminate_nodes(System *system, CpLongPlace *trouble, const CpControl *control)
{
    for (guint node = 0; node < system->n_nodes; node++) {
        load_node(system, node);
        CpReal pivot = reduce(system, node, node);
        Equation *equation = &system->equations[node];
        if (pivot.sign <= 0 || system->hub_nodes->len > MAX_HUBS ||
            (node % 64 == 0 && cp_control_stopped(control))) {
            *trouble = place_of(system, node);
            return FALSE;
        }
        equation->hub = CP_NO_INDEX;
        if (pivot.exponent > -HUB_BITS) {
            divide(equation->weights, equation->n_targets, &equation->earning, &pivot);
        } else {
            equation->hub = system->values->blocks->n_fixed + system->hub_nodes->len;
            g_array_append_val(system->hub_nodes, node);
        }
    }
    return TRUE;
}

/* lines[hub * (n_hubs + 1) + other] are weights, and the last column is the earning. */
static CpReal *load_hubs(System *system)
{
    CpLongValues *values = system->values;
    gsize n_fixed = values->blocks->n_fixed, n = values->n_hubs = n_fixed + system->hub_nodes->len;
    values->hubs = g_new0(CpLongHub, n);
    CpReal *lines = g_new0(CpReal, n * (n + 1)), one = cp_real_power(0);
    for (gsize hub = n_fixed; hub < n; hub++) {
        guint node = g_array_index(system->hub_nodes, guint, hub - n_fixed);
        const Equation *equation = &system->equations[node];
        values->hubs[hub].place = place_of(system, node);
        add_equation(system, &one, equation);
        reduce(system, node, system->n_nodes);
        for (guint t = 0; t < equation->n_targets; t++) {
            guint target = equation->targets[t];
            guint other =
                target >= system->n_nodes ? target - system->n_nodes : system->equations[target].hub;
            lines[hub * (n + 1) + other] = equation->weights[t];
        }
        lines[hub * (n + 1) + n] = equation->earning;
    }
    return lines;
}

/* Eliminates the hubs, those that plays leave soonest first, and lists them in that order. */
static gboolean eliminate_hubs(CpLongValues *values, CpReal *lines, guint *order, CpLongPlace *trouble)
{
    gsize n = values->n_hubs, n_fixed = values->blocks->n_fixed;
    int well_bits = cp_wide_bits(cp_long_last_zone(values->blocks->game)->end) + WELL_BITS;
    for (gsize i = 0; i < n; i++)
        order[i] = i;
    for (gsize left = n; left > n_fixed; left--) {
        CpReal pivot = {0};
        gsize chosen = n_fixed;
        for (gsize i = n_fixed; i < left; i++) {
            CpReal *line = lines + order[i] * (n + 1), sum = {0};
            line[order[i]].sign = 0;
            for (gsize j = 0; j < n; j++)
                if (line[j].sign != 0)
                    cp_real_add(&sum, &sum, &line[j]);
            if (sum.sign <= 0) {
                *trouble = values->hubs[order[i]].place;
                return FALSE;
            }
            if (cp_real_compare(&sum, &pivot) > 0) {
                pivot = sum;
                chosen = i;
            }
        }
        guint hub = order[chosen];
        order[chosen] = order[left - 1];
        order[left - 1] = hub;
        values->hubs[hub].is_well = pivot.exponent < -well_bits;
        CpReal *line = lines + hub * (n + 1);
        divide(line, n, &line[n], &pivot);
        for (gsize i = n_fixed; i + 1 < left; i++) {
            CpReal *other = lines + order[i] * (n + 1), factor = other[hub];
            other[hub].sign = 0;
            for (gsize j = 0; factor.sign != 0 && j <= n; j++)
                cp_real_addmul(&other[j], &factor, &line[j]);
        }
    }
    return TRUE;
}

/* Each gap comes from those between later hubs, and never from two values. */
static void find_gaps(CpLongValues *values, const CpReal *lines, const guint *order)
{
    gsize n = values->n_hubs;
    const CpLongBlocks *blocks = values->blocks;
    CpReal *gaps = values->gaps = g_new0(CpReal, n * n), *sizes = values->gap_sizes = g_new0(CpReal, n * n);
    for (gsize i = 0; i < n; i++)
        for (gsize j = 0; j < i; j++) {
            gsize a = order[i], b = order[j];
            const CpReal *line = lines + a * (n + 1);
            CpReal gap = line[n];
            if (i < blocks->n_fixed)
                cp_real_sub(&gap, &blocks->fixed[a], &blocks->fixed[b]);
            CpReal size = gap;
            size.sign = gap.sign != 0;
            for (gsize via = 0; via < n; via++)
                if (line[via].sign != 0) {
                    cp_real_addmul(&gap, &line[via], &gaps[via * n + b]);
                    cp_real_add_size(&size, &line[via], &sizes[via * n + b]);
                }
            sizes[a * n + b] = sizes[b * n + a] = size;
            gaps[a * n + b] = gaps[b * n + a] = gap;
            gaps[b * n + a].sign = -gap.sign;
        }
}

static void substitute_back(const System *system)
{
    CpLongValues *values = system->values;
    guint n_all = system->n_nodes + values->blocks->n_fixed;
    values->seams = g_new0(CpLongValue, n_all);
    values->exits = values->seams + system->first_reset;
    for (guint node = 0; node < n_all; node++)
        values->seams[node].hub =
            node < system->n_nodes ? system->equations[node].hub : node - system->n_nodes;
    g_autofree CpLongTerm *terms = g_new(CpLongTerm, n_all);
    for (guint node = system->n_nodes; node-- > 0;) {
        const Equation *equation = &system->equations[node];
        if (equation->hub != CP_NO_INDEX)
            continue;
        for (guint t = 0; t < equation->n_targets; t++)
            terms[t] = (CpLongTerm){&equation->weights[t], &values->seams[equation->targets[t]]};
        cp_long_values_mix(&values->seams[node], values, &equation->earning, terms, equation->n_targets);
    }
}

static gboolean solve(CpLongValues *values, CpLongPlace *trouble, const CpControl *control)
{
    const CpLongGame *game = values->blocks->game;
    guint first_reset = (values->policy->len + 1) * game->n_phases, n_nodes = first_reset + game->n_resets;
    g_autofree Equation *equations = g_new0(Equation, n_nodes + 1);
    g_autofree CpReal *weights = g_new0(CpReal, n_nodes + values->blocks->n_fixed);
    g_autofree guint8 *is_touched = g_new0(guint8, n_nodes + values->blocks->n_fixed);
    g_autoptr(GArray) hub_nodes = g_array_new(FALSE, FALSE, sizeof(guint));
    g_autoptr(GArray) touched = g_array_new(FALSE, FALSE, sizeof(guint));
    System system = {values,  game, first_reset, n_nodes, equations, hub_nodes,
                     weights, {0},  is_touched,  touched, G_MAXUINT};
    gboolean is_solved = eliminate_nodes(&system, trouble, control);
    if (is_solved) {
        g_autofree CpReal *lines = load_hubs(&system);
        g_autofree guint *order = g_new0(guint, values->n_hubs);
        is_solved = eliminate_hubs(values, lines, order, trouble);
        if (is_solved) {
            find_gaps(values, lines, order);
            substitute_back(&system);
        }
    }
    for (guint node = 0; node < n_nodes; node++) {
        g_free(equations[node].targets);
        g_free(equations[node].weights);
    }
    return is_solved;
}

CpLongValues *cp_long_values_new(CpLongBlocks *blocks, const GArray *policy, CpLongPlace *trouble,
                                 const CpControl *control)
{
    g_autoptr(CpLongValues) values = g_new0(CpLongValues, 1);
    values->blocks = blocks;
    values->policy = g_array_copy((GArray *)policy);
    values->interval_blocks = g_new0(const CpLongBlock *, policy->len);
    for (guint i = 0; i < policy->len; i++) {
        const CpLongInterval *interval = cp_long_interval(policy, i);
        values->interval_blocks[i] =
            cp_long_block(blocks, interval->row, interval->end - interval->from, control);
        if (values->interval_blocks[i] == NULL) {
            *trouble = (CpLongPlace){CP_NO_INDEX, (interval->from + interval->end) / 2};
            return NULL;
        }
    }
    return solve(values, trouble, control) ? g_steal_pointer(&values) : NULL;
}
