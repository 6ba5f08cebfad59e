/* The error count of floats, and the other solvers, hold for tallies as they do for probabilities: random
 * chains with closed classes, against elimination in fractions. */
#include <math.h>

#include "core/arith/sparse/iterate.h"
#include "core/arith/sparse/reach.h"

enum {
    MAX_NODES = 24,
    N_SINKS = 2,
    EDGES_EACH = 6,
    N_WEIGHTS = 7
};

typedef struct {
    CpSparseChain chain;
    guint first_edge[MAX_NODES + 1], nodes[MAX_NODES];
    CpEdge edges[MAX_NODES * EDGES_EACH];
} Sample;

/* Three probabilities, and amounts of very different sizes. */
static fmpq *new_weights(void)
{
    static const char *const texts[N_WEIGHTS] = {"1/1001", "1000/3003",    "2000/3003",  "1/7",
                                                 "3",      "1000000007/3", "1/999999937"};
    fmpq *weights = _fmpq_vec_init(N_WEIGHTS);
    for (guint i = 0; i < N_WEIGHTS; i++)
        fmpq_set_str(weights + i, texts[i], 10);
    return weights;
}

/* The last nodes may be closed off, in one class or two. */
static void draw(Sample *sample, GRand *rand, CpTallies tallies, gboolean has_traps, const fmpq *weights)
{
    const int n = g_rand_int_range(rand, 6, MAX_NODES);
    guint count = 0;
    for (int node = 0; node < n; node++) {
        sample->first_edge[node] = count;
        sample->nodes[node] = node;
        const int trap = !has_traps || node < n - 5 ? -1 : node < n - 2 ? n - 5 : n - 2;
        for (guint e = 0; e < 3; e++) {
            const int target = trap >= 0 ? g_rand_int_range(rand, trap, trap == n - 5 ? n - 2 : n)
                               : e == 0  ? g_rand_int_range(rand, node + 1, n + N_SINKS)
                                         : g_rand_int_range(rand, 0, n);
            sample->edges[count++] = (CpEdge){target, weights + e};
        }
        for (CpTallySeries series = CP_TALLY_TIME; series <= CP_TALLY_PAID; series++)
            if (cp_series_length(&tallies, series) > 0 && (series == CP_TALLY_TIME || g_rand_boolean(rand)))
                sample->edges[count++] = (CpEdge){n + N_SINKS + tallies.first[series],
                                                  weights + g_rand_int_range(rand, 3, N_WEIGHTS)};
    }
    sample->first_edge[n] = count;
    sample->chain = (CpSparseChain){n, N_SINKS, sample->first_edge, sample->edges, .tallies = tallies};
}

static CpMatrix *solve_densely(CpArith *arith, const CpSparseChain *chain)
{
    CpMatrix *matrix =
        cp_matrix_new_tallying(arith, chain->n_nodes, chain->n_nodes + N_SINKS, N_SINKS, chain->tallies);
    cp_auto_fmpq(sum);
    for (guint node = 0; node < chain->n_nodes; node++)
        for (guint column = 0; column < matrix->n_columns; column++) {
            fmpq_zero(sum);
            for (guint e = chain->first_edge[node]; e < chain->first_edge[node + 1]; e++)
                if (chain->edges[e].target == column)
                    fmpq_add(sum, sum, chain->edges[e].probability);
            cp_matrix_set(matrix, node, column, sum);
        }
    return cp_matrix_absorb(matrix);
}

/* In the columns that hold the answer: the others depend on where a loop happens to be closed. */
static void assert_agrees(const CpMatrix *found, const CpMatrix *exact)
{
    const gboolean is_average = cp_tallies_are_average(&exact->tallies);
    const guint first = cp_matrix_tally(exact, is_average ? CP_TALLY_RATE_GAINED : CP_TALLY_GAINED, 0);
    cp_auto_arb(ball);
    for (guint i = 0; i < exact->n_rows; i++) {
        const guint mark = cp_matrix_tally(exact, CP_TALLY_INFINITE, 0);
        if (!is_average)
            g_assert_cmpint(cp_matrix_is_zero(found, i, mark), ==, cp_matrix_is_zero(exact, i, mark));
        for (guint j = first; j < first + (is_average ? 2 : cp_matrix_is_zero(exact, i, mark)); j++) {
            g_assert_cmpint(cp_matrix_is_zero(found, i, j), ==, cp_matrix_is_zero(exact, i, j));
            if (found->arith->kind == CP_ARITH_BOOLEAN)
                continue;
            cp_matrix_get_ball(ball, found, i, j);
            g_assert_true(arb_contains_fmpq(ball, cp_rational_value(cp_matrix_at(exact, i, j))));
            g_assert_cmpint(arb_rel_accuracy_bits(ball), >, 40);
        }
    }
}

static void test_random_chains(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(5);
    fmpq *weights = new_weights();
    guint n_iterable = 0, n_iterated = 0;
    for (guint round = 0; round < 120; round++) {
        const gboolean is_average = round % 2 == 0, has_traps = round % 3 != 0;
        Sample sample;
        draw(&sample, rand, is_average ? cp_tallies_of_average(1, 1, FALSE) : cp_tallies_of_total(1, 0),
             has_traps, weights);
        const CpSparseChain *chain = &sample.chain;
        CpArith rationals = cp_arith_rational(100000, INFINITY, NULL), floats = cp_arith_float(80, NULL);
        CpArith balls = cp_arith_ball(200, NULL), booleans = cp_arith_boolean(NULL);
        g_autoptr(CpMatrix) exact = solve_densely(&rationals, chain);
        g_autoptr(CpMatrix) dense = solve_densely(&floats, chain);
        g_autoptr(CpMatrix) sparse = cp_sparse_solve(&floats, chain, sample.nodes, chain->n_nodes, INFINITY);
        g_autoptr(CpMatrix) searched = cp_sparse_reach(&booleans, chain, sample.nodes, chain->n_nodes);
        assert_agrees(dense, exact);
        assert_agrees(sparse, exact);
        assert_agrees(searched, exact);
        if (!is_average && has_traps)
            continue;
        g_autoptr(CpMatrix) iterated = cp_sparse_iterate(&balls, chain, sample.nodes, chain->n_nodes);
        if (iterated != NULL)
            assert_agrees(iterated, exact);
        n_iterable++;
        n_iterated += iterated != NULL;
    }
    g_assert_cmpuint(n_iterated, >=, n_iterable * 3 / 4);
    _fmpq_vec_clear(weights, N_WEIGHTS);
}

static void test_shift(void)
{
    CpArith rationals = cp_arith_rational(1000, INFINITY, NULL);
    g_autoptr(CpMatrix) matrix = cp_matrix_new_tallying(&rationals, 1, 1, 1, cp_tallies_of_total(4, 0));
    cp_number_set_one(&rationals, cp_matrix_at(matrix, 0, cp_matrix_tally(matrix, CP_TALLY_GAINED, 3)));
    cp_auto_fmpz(distance);
    fmpz_set_ui(distance, 10);
    g_autoptr(CpMatrix) copy = NULL;
    const CpMatrix *shifted = cp_matrix_shift(&copy, matrix, distance);
    static const ulong expected[] = {1000, 300, 30, 1};
    for (guint power = 0; power < G_N_ELEMENTS(expected); power++) {
        const CpNumber *coefficient =
            cp_matrix_at(shifted, 0, cp_matrix_tally(shifted, CP_TALLY_GAINED, power));
        g_assert_cmpint(fmpq_cmp_ui(cp_rational_value(coefficient), expected[power]), ==, 0);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/tallies/random-chains", test_random_chains);
    g_test_add_func("/tallies/shift", test_shift);
    return g_test_run();
}
