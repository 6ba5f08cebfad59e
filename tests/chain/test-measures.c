/* For every measure and every feature of a model, the chain's own numbers solve to the question's value. */
#include <math.h>

#include "core/chain/compressed/compressed.h"
#include "core/chain/solve/evaluate.h"
#include "tests/support/fixtures.h"
#include "tests/support/random-model.h"

/* A node's way on, as the nodes before it are eliminated. */
typedef struct {
    double *to;
    double out, worth;   /* the chance of having reached a known value, and the expected value then */
    double reward, time; /* of the jumps that take a finite time */
    double low, high;    /* the averages of those that do not, and yet land; low > high for none */
} Way;

/* Of a play that has ended or is lost, having reached the goal or not. */
static double final_value(const CpQuestion *question, gboolean is_won)
{
    if (cp_question_is_probability(question))
        return is_won == (question->measure == CP_MEASURE_REACH);
    return question->goal != NULL && !question->is_discounted && !is_won ? INFINITY : 0;
}

static double amount_or(const CpChain *chain, CpConfiguration from, CpAmount amount, double absent)
{
    const CpValue *value = cp_chain_amount(chain, from, amount);
    return value != NULL ? cp_value_double(value) : absent;
}

static void read_way(Way *way, const CpChain *chain, CpConfiguration from)
{
    const CpQuestion *question = chain->question;
    const gboolean is_average = question->measure == CP_MEASURE_AVERAGE;
    if (!cp_chain_has_jumps(chain, from)) {
        way->out = 1;
        way->worth = chain->columns[from.column].kind == CP_COLUMN_NEXT_PERIOD
                         ? cp_value_double(&chain->values[cp_chain_node(chain, from)])
                         : final_value(question, cp_chain_fate(chain, from) == CP_FATE_GOAL);
        return;
    }
    g_assert_cmpint(cp_chain_amount(chain, from, CP_AMOUNT_TIME) != NULL, ==, is_average);
    const double average = amount_or(chain, from, CP_AMOUNT_AVERAGE, NAN);
    g_autoptr(GArray) jumps = g_array_new(FALSE, FALSE, sizeof(CpJump));
    cp_chain_list_jumps(jumps, chain, from);
    double sum = 0;
    for (guint i = 0; i < jumps->len; i++) {
        const CpJump *jump = &g_array_index(jumps, CpJump, i);
        const double probability = cp_value_double(jump->probability);
        const gboolean is_won = jump->to.column == cp_chain_sink(chain, CP_CHAIN_WON).column;
        sum += probability;
        if (cp_chain_is_sink(chain, jump->to.column)) {
            way->out += probability;
            way->worth += probability * (is_average ? average : final_value(question, is_won));
        } else {
            way->to[cp_chain_node(chain, jump->to)] += probability;
        }
    }
    g_assert_cmpfloat_with_epsilon(sum, 1, 1e-12);
    way->time = amount_or(chain, from, CP_AMOUNT_TIME, 0);
    way->reward = amount_or(chain, from, CP_AMOUNT_REWARD, 0);
    if (isinf(way->time) && way->out == 0) {
        way->low = isnan(average) ? -INFINITY : average;
        way->high = isnan(average) ? INFINITY : average;
    }
}

/* The value of going round a way for ever. NaN where the chain does not say how it shares its time. */
static void close_way(Way *way, const CpQuestion *question)
{
    if (question->measure != CP_MEASURE_AVERAGE)
        way->worth = way->reward > 0 ? INFINITY : final_value(question, FALSE);
    else if (way->low > way->high)
        way->worth = way->reward / way->time;
    else
        way->worth = way->low == way->high || fabs(way->high - way->low) < 1e-12 ? way->low : NAN;
    *way = (Way){.to = way->to, .out = 1, .worth = way->worth, .low = INFINITY, .high = -INFINITY};
}

static void add_way(Way *sum, const Way *way, double weight, gsize n)
{
    for (gsize j = 0; j < n; j++)
        sum->to[j] += weight * way->to[j];
    sum->out += weight * way->out;
    sum->worth += weight * way->worth;
    sum->reward += weight * way->reward;
    sum->time += weight * way->time;
    sum->low = fmin(sum->low, way->low);
    sum->high = fmax(sum->high, way->high);
}

/* By elimination with no subtraction, so doubles keep nearly all their digits. */
static double *solve(const CpChain *chain)
{
    const gsize n = (gsize)chain->n_columns * chain->n_phases;
    g_autofree double *table = g_new0(double, n *n);
    g_autofree Way *ways = g_new(Way, n);
    for (gsize k = 0; k < n; k++) {
        ways[k] = (Way){.to = table + k * n, .low = INFINITY, .high = -INFINITY};
        read_way(&ways[k], chain, (CpConfiguration){k / chain->n_phases, k % chain->n_phases});
    }
    g_autofree double *leaving = g_new(double, n);
    for (gsize k = 0; k < n; k++) {
        ways[k].to[k] = 0;
        leaving[k] = ways[k].out;
        for (gsize j = 0; j < n; j++)
            leaving[k] += ways[k].to[j];
        if (leaving[k] == 0) {
            close_way(&ways[k], chain->question);
            leaving[k] = 1;
        }
        for (gsize i = 0; i < n; i++) {
            const double share = ways[i].to[k];
            ways[i].to[k] = 0;
            if (share > 0)
                add_way(&ways[i], &ways[k], share / leaving[k], n);
        }
    }
    double *values = g_new(double, n);
    for (gsize k = 0; k < n; k++) {
        const Way *way = &ways[k];
        const gboolean is_total = chain->question->measure == CP_MEASURE_TOTAL;
        /* Wandering that earns without limit adds to an average, even if it comes to an end. */
        const gboolean is_untold = way->low <= way->high && (isinf(way->low) || isinf(way->high));
        values[k] = is_untold && isfinite(way->worth)
                        ? NAN
                        : (way->worth + (is_total ? way->reward : 0)) / leaving[k];
    }
    return values;
}

static void assert_near(double solved, const CpValue *value)
{
    const double expected = cp_value_double(value);
    if (isinf(expected) || isinf(solved))
        g_assert_cmpfloat(solved, ==, expected);
    else
        g_assert_cmpfloat_with_epsilon(
            solved, expected, 1e-9 * fabs(expected) + (value->range == CP_RANGE_ANY ? 1e-9 : 1e-300));
}

static CpChain *build(const CpModel *model, const CpStrategy *strategy, gboolean may_be_plain)
{
    g_autoptr(GError) error = NULL;
    const CpChainOptions options = {.digits = 15, .with_values = TRUE, .may_be_plain = may_be_plain};
    CpChain *chain = cp_chain_build(model, model->asked, strategy, &options, NULL, &error);
    g_assert_no_error(error);
    return chain;
}

/* Returns whether the chain told the value of every state at every column. */
static gboolean check_chain(const CpChain *chain, const CpStrategy *strategy)
{
    const CpModel *model = chain->model;
    g_autoptr(GArray) counters = cp_counters_new();
    for (guint c = 0; c < chain->n_columns; c++)
        cp_counters_add(counters, chain->columns[c].counter);
    const gsize count = (gsize)chain->n_columns * model->n_states;
    CpValue *expected = cp_value_array_new(count);
    gboolean is_told = cp_evaluate_at(expected, model, chain->question, strategy, (fmpz *)counters->data,
                                      counters->len, 15, NULL, NULL);
    g_assert_true(chain->has_digits || !is_told);
    g_autofree double *solved = solve(chain);
    for (gsize i = 0; chain->has_digits && i < count; i++) {
        const gsize node = cp_chain_node(chain, (CpConfiguration){i / model->n_states, i % model->n_states});
        assert_near(cp_value_double(&chain->values[node]), &expected[i]);
        if (isnan(solved[node]))
            is_told = FALSE;
        else
            assert_near(solved[node], &expected[i]);
    }
    cp_value_array_free(expected, count);
    cp_auto_value(value);
    if (is_told && fmpz_is_zero(chain->start_periods)) {
        g_assert_true(cp_evaluate(&value, model, chain->question, strategy, 15, NULL, NULL));
        assert_near(solved[cp_chain_node(chain, cp_chain_start(chain))], &value);
    }
    return is_told;
}

static gboolean check_text(const char *text)
{
    g_test_message("%s", text);
    g_autoptr(CpModel) model = fixture_model(text);
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    g_autoptr(CpChain) chain = build(model, strategy, FALSE);
    g_autoptr(CpChain) plain = build(model, strategy, TRUE);
    if (plain->is_plain)
        g_assert_true(check_chain(plain, strategy));
    return check_chain(chain, strategy);
}

static void test_random_models(void)
{
    enum {
        N_ROUNDS = 300
    };
    g_autoptr(GRand) rand = g_rand_new_with_seed(14);
    guint n_told = 0;
    for (guint round = 0; round < N_ROUNDS; round++) {
        const guint variant = round / N_RANDOM_MEASURES;
        const RandomShape shape = {.max_states = 3,
                                   .max_bound = variant % 2 == 0 ? 24 : 0,
                                   .max_update = variant % 3 == 0 ? 2 : 1,
                                   .guards = TRUE,
                                   .mixes = TRUE,
                                   .repeats = TRUE};
        g_autofree char *text = random_question_text(rand, &shape, round % N_RANDOM_MEASURES);
        n_told += check_text(text);
    }
    g_assert_cmpuint(n_told, >=, N_ROUNDS * 95 / 100);
}

#define QUEUE(ends, rates, question)                                                                         \
    "ocmdp 2\ntime continuous\nfloor stay\n" ends "\nstate s\naction s run -> " rates                        \
    "\nreward length = counter\nreward square = counter^2 - 3*counter\nstart s at 0\nquestion q: "           \
    "min " question "\n"

static void test_long_counters(void)
{
    static const char *const texts[] = {
        QUEUE("bound 10^18 stay", "1: s [+1], 1: s [-1]", "average length"),
        QUEUE("bound 10^18 stay", "1: s [+1], 1: s [-1]", "average square"),
        QUEUE("bound 10^18", "1: s [+1], 1: s [-1]", "total length"),
        QUEUE("", "1: s [+1], 1: s [-1], 1e-9: s [=10^6]", "total length discount 1e-6"),
        QUEUE("", "1: s [+1], 1: s [-1], 1e-12: s [=10^6]", "average length"),
        QUEUE("", "1: s [+1], 1: s [-1]", "avoid * when 10^12.. before * when 0 from s at 7"),
        "ocmdp 2\nfloor stay\nbound 5003 stay\nstate s\naction s up -> 3/5: s [+1], s [-1]\n"
        "action s down -> 2/5: s [+1], s [-1]\nreward r = counter^2\nreward r by up = 9\nstart s at 1777\n"
        "question q: min average r\nstrategy x\n0..2: s -> down\n3..5: s -> up\n6..8: s -> down\nrepeat from "
        "3\n",
    };
    for (guint i = 0; i < G_N_ELEMENTS(texts); i++)
        g_assert_true(check_text(texts[i]));
}

static CpChain *build_text(const char *text)
{
    g_autoptr(CpModel) model = fixture_model(text);
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    return build(model, strategy, FALSE);
}

/* An idle period lasts 1/lambda, and a busy one 1/(mu - lambda), with an area of mu/(mu - lambda)^2. */
static void test_busy_period(void)
{
    g_autoptr(CpChain) chain = build_text(QUEUE("", "2: s [+1], 5: s [-1]", "average length"));
    g_assert_cmpuint(chain->n_columns, ==, 2);
    const CpConfiguration idle = {0, 0}, busy = {1, 0};
    assert_encloses_text(cp_chain_amount(chain, idle, CP_AMOUNT_TIME), "1/2");
    assert_encloses_text(cp_chain_amount(chain, idle, CP_AMOUNT_REWARD), "0");
    assert_encloses_text(cp_chain_amount(chain, busy, CP_AMOUNT_TIME), "1/3");
    assert_encloses_text(cp_chain_amount(chain, busy, CP_AMOUNT_REWARD), "5/9");
}

static void test_endless_jumps(void)
{
    const CpConfiguration busy = {1, 0};
    g_autoptr(CpChain) level =
        build_text(QUEUE("reward one when 1.. = 7", "1: s [+1], 1: s [-1]", "average one"));
    g_autoptr(CpChain) rising =
        build_text(QUEUE("reward one when 1.. = 7", "3: s [+1], 1: s [-1]", "average one"));
    const CpChain *const chains[] = {level, rising};
    for (guint i = 0; i < G_N_ELEMENTS(chains); i++) {
        g_assert_cmpint(cp_value_infinity(cp_chain_amount(chains[i], busy, CP_AMOUNT_TIME)), ==, 1);
        g_assert_null(cp_chain_amount(chains[i], busy, CP_AMOUNT_REWARD));
        assert_encloses_text(cp_chain_amount(chains[i], busy, CP_AMOUNT_AVERAGE), "7");
    }
}

static void test_resets_have_columns(void)
{
    g_autoptr(CpChain) chain =
        build_text("ocmdp 2\nstate s\naction s a -> 1/2: s [+1], 1/4: s [=0], s [=37]\n"
                   "bound 100\nstart s at 1\nquestion q: max total time\n");
    g_autoptr(GArray) jumps = g_array_new(FALSE, FALSE, sizeof(CpJump));
    cp_chain_list_jumps(jumps, chain, cp_chain_start(chain));
    static const ulong landings[] = {2, 0, 37};
    g_assert_cmpuint(jumps->len, ==, G_N_ELEMENTS(landings));
    for (guint i = 0; i < jumps->len; i++) {
        const CpJump *jump = &g_array_index(jumps, CpJump, i);
        g_assert_true(fmpz_equal_ui(chain->columns[jump->to.column].counter, landings[i]));
        g_assert_cmpint(jump->is_reset, ==, i > 0);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/measures/busy-period", test_busy_period);
    g_test_add_func("/measures/endless-jumps", test_endless_jumps);
    g_test_add_func("/measures/resets-have-columns", test_resets_have_columns);
    g_test_add_func("/measures/long-counters", test_long_counters);
    g_test_add_func("/measures/random-models", test_random_models);
    return g_test_run();
}
