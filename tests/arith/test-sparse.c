/* Iteration, graph search and elimination in floats, against elimination in rationals. */
#include <math.h>

#include "core/arith/sparse/iterate.h"
#include "core/arith/sparse/reach.h"

enum {
    N_SINKS = 3,
    MAX_NODES = 40,
    DEGREE = 3
};

static void assert_encloses(const CpMatrix *approximate, const CpMatrix *exact)
{
    cp_auto_arb(ball);
    for (guint i = 0; i < exact->n_rows; i++)
        for (guint sink = 0; sink < N_SINKS; sink++) {
            cp_matrix_get_ball(ball, approximate, i, sink);
            g_assert_true(arb_contains_fmpq(ball, cp_rational_value(cp_matrix_at(exact, i, sink))));
            g_assert_cmpint(arb_is_zero(ball) != 0, ==, cp_matrix_is_zero(exact, i, sink));
            if (approximate->arith->kind != CP_ARITH_BOOLEAN && sink + 1 < N_SINKS)
                g_assert_cmpint(arb_rel_accuracy_bits(ball), >, 50);
        }
}

static void test_random_chains(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(3);
    fmpq *probabilities = _fmpq_vec_init(DEGREE);
    fmpq_set_si(probabilities, 1, 1000);
    fmpq_set_si(probabilities + 1, 333, 1000);
    fmpq_set_si(probabilities + 2, 666, 1000);
    guint n_iterated = 0;
    for (guint round = 0; round < 100; round++) {
        const int n = g_rand_int_range(rand, 1, MAX_NODES);
        guint first_edge[MAX_NODES + 1], nodes[MAX_NODES];
        CpEdge edges[MAX_NODES * DEGREE];
        for (int node = 0; node <= n; node++)
            first_edge[node] = node * DEGREE;
        for (int e = 0; e < n * DEGREE; e++) {
            nodes[e / DEGREE] = e / DEGREE;
            const gboolean is_trap = e / DEGREE == 5 && round % 2 == 0;
            edges[e] =
                (CpEdge){is_trap ? 5 : g_rand_int_range(rand, 0, n + N_SINKS), probabilities + e % DEGREE};
        }
        const CpSparseChain chain = {n, N_SINKS, first_edge, edges, .tallies = {{0}}};
        const guint n_wanted = round % 3 == 0 ? 1 : n;
        CpArith rationals = cp_arith_rational(100000, INFINITY, NULL), floats = cp_arith_float(150, NULL);
        CpArith balls = cp_arith_ball(200, NULL), booleans = cp_arith_boolean(NULL);
        g_autoptr(CpMatrix) exact = cp_sparse_solve(&rationals, &chain, nodes, n_wanted, INFINITY);
        g_autoptr(CpMatrix) eliminated = cp_sparse_solve(&floats, &chain, nodes, n_wanted, INFINITY);
        g_autoptr(CpMatrix) searched = cp_sparse_reach(&booleans, &chain, nodes, n_wanted);
        g_autoptr(CpMatrix) iterated = cp_sparse_iterate(&balls, &chain, nodes, n_wanted);
        assert_encloses(eliminated, exact);
        assert_encloses(searched, exact);
        if (iterated != NULL)
            assert_encloses(iterated, exact);
        n_iterated += iterated != NULL;
    }
    g_assert_cmpuint(n_iterated, >=, 95);
    _fmpq_vec_clear(probabilities, DEGREE);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/sparse/random-chains", test_random_chains);
    return g_test_run();
}
