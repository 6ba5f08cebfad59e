#include "core/synth/long/fit.h"

#include "core/synth/long/choose.h"

enum {
    PRECISION = CP_REAL_BITS + 64,
    MIN_STEPS = 8, /* between the samples of a piece */
    MAX_STEPS = 32,
    MIN_LENGTH = 16,
    SPARE_BITS = 16, /* by which the error is below the bonus */
    TAIL_BITS = 290, /* an endless formula has to be right but for rounding */
    STEEP_BITS = 8,  /* values that differ by less in a piece get no exponential */
    MAX_PIECES = 20000,
};

typedef enum {
    FIT_HOPELESS,
    FIT_NEEDS_SAMPLES,
    FIT_DONE,
} Fitness;

typedef struct {
    const CpLongValues *values;
    const CpLongGame *game;
    const CpControl *control;
    CpLongCeiling *ceiling;
    CpWide end; /* of the pieces that have one */
} Fit;

/* Samples at equal steps, the last of which lies just above the piece. */
typedef struct {
    const CpLongRow *row;
    CpLongValue *samples[MAX_STEPS + 1];
    int n_steps, step_bits, accuracy;
} Samples;

/* Turns the forward differences at 0 into the polynomial. */
static void expand(arb_poly_t polynomial, arb_srcptr differences, int degree, int step_bits)
{
    arb_poly_fit_length(polynomial, degree + 1);
    arb_ptr terms = polynomial->coeffs;
    _arb_vec_zero(terms, degree + 1);
    for (int j = degree; j >= 0; j--) {
        /* times (s - j) / (j + 1) */
        for (int i = degree - j; j < degree && i >= 0; i--) {
            arb_mul_si(terms + i, terms + i, -j, PRECISION);
            if (i > 0)
                arb_add(terms + i, terms + i, terms + i - 1, PRECISION);
            arb_div_ui(terms + i, terms + i, j + 1, PRECISION);
        }
        arb_add(terms, terms, differences + j, PRECISION);
    }
    for (int i = 0; i <= degree; i++) {
        arb_get_mid_arb(terms + i, terms + i);
        arb_mul_2exp_si(terms + i, terms + i, -(slong)i * step_bits);
    }
    _arb_poly_set_length(polynomial, degree + 1);
    _arb_poly_normalise(polynomial);
}

/* Fits the polynomial of a wave whose rate is set. The highest differences, which it leaves out, vouch for
 * it. */
static Fitness fit_polynomial(CpLongWave *wave, const CpReal *points, const Samples *samples)
{
    int n = samples->n_steps;
    CpReal differences[MAX_STEPS + 1], factor = cp_real_power(0), ratio = factor, least = points[0];
    if (!arf_is_zero(wave->rate)) {
        cp_auto_arb(exact);
        cp_long_exponential(exact, wave->rate, -cp_wide_power(samples->step_bits));
        ratio = cp_real_from_arf(arb_midref(exact));
    }
    for (int i = 0; i <= n; i++) {
        cp_real_mul(&differences[i], &points[i], &factor);
        cp_real_mul(&factor, &factor, &ratio);
        if (cp_real_compare_sizes(&differences[i], &least) < 0)
            least = differences[i];
    }
    for (int j = 1; j <= n; j++)
        for (int i = n; i >= j; i--)
            cp_real_sub(&differences[i], &differences[i], &differences[i - 1]);
    int degree = n;
    for (CpWide binomial = 1; degree > 0; degree--) {
        if (cp_real_exceeds(&differences[degree], &least, -samples->accuracy - cp_wide_bits(binomial)))
            break;
        binomial = binomial * degree / (n - degree + 1);
    }
    if (degree > n - 2)
        return n < MAX_STEPS &&
                       !cp_real_exceeds(&differences[n], &least, -samples->accuracy * n / (MAX_STEPS + 8))
                   ? FIT_NEEDS_SAMPLES
                   : FIT_HOPELESS;
    arb_ptr balls = _arb_vec_init(degree + 1);
    for (int j = 0; j <= degree; j++)
        cp_real_to_arb(balls + j, &differences[j]);
    expand(wave->polynomial, balls, degree, samples->step_bits);
    _arb_vec_clear(balls, degree + 1);
    return FIT_DONE;
}

/* States whose values grow alike share one rate exactly, so that the check can cancel them. */
static void fit_rate(CpLongFormula *formulae, guint state, const CpReal *points, const Samples *samples)
{
    CpReal ratio;
    cp_real_invert(&ratio, &points[0]);
    cp_real_mul(&ratio, &ratio, &points[samples->n_steps]);
    cp_auto_arb(logarithm);
    cp_real_to_arb(logarithm, &ratio);
    arb_log(logarithm, logarithm, CP_LONG_PRECISION);
    slong length_bits = samples->step_bits + cp_wide_bits(samples->n_steps) - 1;
    arf_struct *rate = formulae[state].wave.rate;
    arf_mul_2exp_si(rate, arb_midref(logarithm), -length_bits);
    cp_auto_arf(gap);
    for (guint q = 0; q < state; q++) {
        arf_sub(gap, rate, formulae[q].wave.rate, PRECISION, ARF_RND_DOWN);
        if (!arf_is_zero(formulae[q].wave.rate) && arf_cmpabs_2exp_si(gap, 1 - length_bits) < 0) {
            arf_set(rate, formulae[q].wave.rate);
            return;
        }
    }
}

static CpReal above_anchor(const Fit *fit, const CpLongValue *value, guint anchor)
{
    CpReal above = cp_long_values_above(fit->values, value, CP_LONG_FIRST_ANCHOR + anchor);
    if (above.sign < 0) {
        CpReal depth = cp_long_flat_depth(fit->values->blocks, anchor);
        cp_real_add(&above, &above, &depth);
        above.sign = MIN(above.sign, 0);
    }
    return above;
}

/* FALSE for a state that is given up. */
static gboolean set_anchor(CpLongFormula *formula, const CpLongCell *cell)
{
    formula->anchor = cell->move == CP_NO_INDEX ? CP_NO_INDEX : cell->anchor;
    return formula->anchor != CP_NO_INDEX;
}

/* Samples at even steps cannot see values that alternate, but their neighbours do. */
static gboolean suits_neighbours(const Fit *fit, const CpLongWave *wave, guint state, const Samples *samples)
{
    const CpLongGame *game = fit->game;
    cp_auto_arb(fitted);
    for (int shift = -1; shift <= 1; shift += 2) {
        const guint *first = shift < 0 ? game->first_down : game->first_up;
        int index = shift < 0 ? samples->n_steps : 0;
        if (first[state] == first[state + 1])
            continue;
        const CpLongValue *neighbour = &samples->samples[index][game->n_states + first[state]];
        CpReal sampled = above_anchor(fit, neighbour, samples->row->cells[state].anchor);
        cp_long_wave_at(fitted, wave, index * cp_wide_power(samples->step_bits) + shift);
        CpReal error = cp_real_from_arf(arb_midref(fitted));
        cp_real_sub(&error, &error, &sampled);
        if (cp_real_exceeds(&error, &sampled, SPARE_BITS / 2 - samples->accuracy))
            return FALSE;
    }
    return TRUE;
}

static Fitness fit_state(const Fit *fit, CpLongFormula *formulae, guint state, const Samples *samples)
{
    if (!set_anchor(&formulae[state], &samples->row->cells[state]))
        return FIT_DONE;
    CpReal points[MAX_STEPS + 1] = {0};
    for (int i = 0; i <= samples->n_steps; i++) {
        points[i] = above_anchor(fit, &samples->samples[i][state], formulae[state].anchor);
        if (points[i].sign != points[0].sign)
            return FIT_HOPELESS;
    }
    CpLongWave *wave = &formulae[state].wave;
    arf_zero(wave->rate);
    Fitness fitness = fit_polynomial(wave, points, samples);
    const CpReal *last = &points[samples->n_steps];
    if (fitness == FIT_HOPELESS &&
        (cp_real_exceeds(points, last, STEEP_BITS) || cp_real_exceeds(last, points, STEEP_BITS))) {
        fit_rate(formulae, state, points, samples);
        fitness = fit_polynomial(wave, points, samples);
    }
    return fitness != FIT_DONE || suits_neighbours(fit, wave, state, samples) ? fitness : FIT_HOPELESS;
}

static Fitness fit_piece(Fit *fit, CpWide end, const Samples *samples)
{
    CpLongFormula *formulae = cp_long_formulae_new(fit->game);
    Fitness fitness = FIT_DONE;
    for (guint q = 0; fitness != FIT_HOPELESS && q < fit->game->n_states; q++) {
        Fitness own = fit_state(fit, formulae, q, samples);
        fitness = MIN(fitness, own);
    }
    if (fitness == FIT_DONE)
        cp_long_ceiling_add(fit->ceiling, end, formulae);
    else
        cp_long_formulae_free(formulae, fit->game);
    return fitness;
}

static void list_level(Fit *fit, const CpLongSpan *span, const CpLongValue *sample)
{
    CpLongFormula *formulae = cp_long_formulae_new(fit->game);
    cp_auto_arb(ball);
    for (guint q = 0; q < fit->game->n_states; q++)
        if (set_anchor(&formulae[q], &span->row->cells[q])) {
            CpReal above = above_anchor(fit, &sample[q], formulae[q].anchor);
            cp_real_to_arb(ball, &above);
            arb_poly_set_coeff_arb(formulae[q].wave.polynomial, 0, ball);
        }
    cp_long_ceiling_add(fit->ceiling, span->from + 1, formulae);
}

/* A span with what has been computed of it, so that a fit that fails wastes nothing. */
typedef struct Node {
    CpLongSpan span;
    CpLongValue *seam, *middle; /* the sample at the upper part's first level */
    struct Node *lower, *upper;
} Node;

static void node_free(Node *node)
{
    if (node == NULL)
        return;
    node_free(node->lower);
    node_free(node->upper);
    g_free(node->seam);
    g_free(node->middle);
    g_free(node);
}

static void node_split(Node *node)
{
    if (node->seam != NULL)
        return;
    node->lower = g_new0(Node, 1);
    node->upper = g_new0(Node, 1);
    node->seam = cp_long_span_split(&node->span, &node->lower->span, &node->upper->span);
    node->middle = cp_long_span_sample(&node->upper->span);
}

static void collect(CpLongValue **samples, Node *node, int n_steps)
{
    if (n_steps == 1)
        return;
    node_split(node);
    samples[n_steps / 2] = node->middle;
    collect(samples, node->lower, n_steps / 2);
    collect(samples + n_steps / 2, node->upper, n_steps / 2);
}

static gboolean fit_whole(Fit *fit, Node *node, CpLongValue *first, CpLongValue *next)
{
    CpWide length = node->span.block->length, end = node->span.from + length;
    if (next == NULL || length < MIN_LENGTH || (length & (length - 1)) != 0 || end > fit->end)
        return FALSE;
    Samples samples = {
        .row = node->span.row, .samples = {first}, .accuracy = node->span.row->bonus_bits + SPARE_BITS};
    Fitness fitness = FIT_NEEDS_SAMPLES;
    for (int n = MIN_STEPS; fitness == FIT_NEEDS_SAMPLES && 2 * n <= length; n *= 2) {
        samples.n_steps = n;
        samples.step_bits = cp_wide_bits(length / n) - 1;
        samples.samples[n] = next;
        collect(samples.samples, node, n);
        fitness = fit_piece(fit, end, &samples);
    }
    return fitness == FIT_DONE;
}

/* `next` is the sample just above it, or NULL at the end of an interval. */
static gboolean fit_span(Fit *fit, Node *node, CpLongValue *first, CpLongValue *next)
{
    if (fit->ceiling->pieces->len > MAX_PIECES || cp_control_stopped(fit->control))
        return FALSE;
    if (node->span.from >= fit->end || fit_whole(fit, node, first, next))
        return TRUE;
    if (node->span.block->length == 1) {
        list_level(fit, &node->span, first);
        return TRUE;
    }
    node_split(node);
    if (!fit_span(fit, node->lower, first, node->middle))
        return FALSE;
    g_clear_pointer(&node->lower, node_free);
    return fit_span(fit, node->upper, node->middle, next);
}

static gboolean fit_tail(Fit *fit)
{
    const GArray *policy = fit->values->policy;
    Samples samples = {.row = cp_long_interval(policy, policy->len - 1)->row,
                       .n_steps = MIN_STEPS,
                       .step_bits = fit->game->shape.tail_bits - 7,
                       .accuracy = TAIL_BITS};
    for (int i = 0; i <= MIN_STEPS; i++)
        samples.samples[i] = cp_long_sample(fit->values, fit->end + i * cp_wide_power(samples.step_bits));
    Fitness fitness = fit_piece(fit, cp_long_last_zone(fit->game)->end, &samples);
    for (int i = 0; i <= MIN_STEPS; i++)
        g_free(samples.samples[i]);
    return fitness == FIT_DONE;
}

CpLongCeiling *cp_long_fit(const CpLongValues *values, const CpControl *control)
{
    const CpLongGame *game = values->blocks->game;
    const CpLongBonus *bonus = &values->blocks->bonus;
    g_autoptr(CpLongCeiling) ceiling = cp_long_ceiling_new(game, bonus->anchors, bonus->n_anchors,
                                                           bonus->is_charged ? &bonus->charge : NULL);
    Fit fit = {values, game, control, ceiling, cp_long_horizon(values->blocks)};
    for (guint i = 0; i < values->policy->len; i++) {
        Node *root = g_new0(Node, 1);
        root->span = cp_long_span(values, i);
        g_autofree CpLongValue *first = cp_long_span_sample(&root->span);
        gboolean fits = fit_span(&fit, root, first, NULL);
        node_free(root);
        if (!fits)
            return NULL;
    }
    return !game->has_tail || fit_tail(&fit) ? g_steal_pointer(&ceiling) : NULL;
}
