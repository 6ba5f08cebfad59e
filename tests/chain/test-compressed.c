/* The compressed chain: the paper's figure, and on random models its rows and its solution. */
#include "core/chain/compressed/compressed.h"
#include "core/chain/solve/evaluate.h"
#include "tests/support/fixtures.h"
#include "tests/support/random-model.h"

enum {
    PRECISION = 200
};

static CpChain *build(const CpModel *model)
{
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    g_autoptr(GError) error = NULL;
    CpChain *chain =
        cp_chain_build(model, model->asked, strategy, &(CpChainOptions){30, TRUE, FALSE}, NULL, &error);
    g_assert_no_error(error);
    g_assert_true(chain->has_digits);
    return chain;
}

/* NULL where it is 0. */
static const CpValue *probability(const CpChain *chain, CpConfiguration from, CpConfiguration to)
{
    g_autoptr(GArray) jumps = g_array_new(FALSE, FALSE, sizeof(CpJump));
    cp_chain_list_jumps(jumps, chain, from);
    for (guint i = 0; i < jumps->len; i++)
        if (cp_configuration_equal(g_array_index(jumps, CpJump, i).to, to))
            return g_array_index(jumps, CpJump, i).probability;
    return NULL;
}

static void assert_columns(const CpChain *chain, const char *expected)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint c = 0; c < chain->n_columns; c++)
        g_string_append_printf(text, "%s%ld", c > 0 ? " " : "", fmpz_get_si(chain->columns[c].counter));
    g_assert_cmpstr(text->str, ==, expected);
}

static void test_paper_figure(void)
{
    g_autoptr(CpModel) model = fixture_case("paper-compression", NULL);
    g_autoptr(CpChain) chain = build(model);
    assert_columns(chain, "0 1 2 4 6 7 8");
    const guint q = cp_model_find_state(model, "q"), p = cp_model_find_state(model, "p");
    const CpConfiguration q4 = {3, q}, q8 = {6, q}, p0 = {0, p}, p7 = {5, p}, p8 = {6, p};
    assert_encloses_text(probability(chain, q4, p8), "15/16");
    g_assert_null(probability(chain, q4, p0));
    assert_encloses_text(probability(chain, q8, cp_chain_sink(chain, CP_CHAIN_LOST)), "1");
    g_assert_null(probability(chain, p8, cp_chain_sink(chain, CP_CHAIN_LOST)));

    cp_auto_arb(root); /* 1 - 1/sqrt(2) */
    arb_rsqrt_ui(root, 2, PRECISION);
    arb_add(root, root, probability(chain, p8, p7)->ball, PRECISION);
    g_assert_true(arb_contains_si(root, 1));
}

static void test_isolates_only_where_needed(void)
{
    g_autoptr(CpModel) retained = fixture_case("ruin", "r=16 k=12");
    g_autoptr(CpChain) whole = build(retained);
    assert_columns(whole, "0 1 2 4 8 12 14 15 16");
    g_autoptr(CpModel) hidden = fixture_case("ruin", "r=16 k=5");
    g_autoptr(CpChain) cut = build(hidden);
    assert_columns(cut, "0 1 2 3 4 5 6 7 9 11 12 13 14 15 16");
}

static void test_cyclic_period(void)
{
    g_autoptr(CpModel) model = fixture_case("seesaw", NULL);
    g_autoptr(CpChain) chain = build(model);
    g_assert_true(chain->is_periodic);
    g_assert_true(fmpz_equal_ui(chain->period_from, 1) && fmpz_equal_ui(chain->period_length, 10));
    g_assert_cmpint(chain->columns[chain->n_columns - 1].kind, ==, CP_COLUMN_NEXT_PERIOD);
    g_assert_true(fmpz_equal_ui(chain->columns[chain->start_column].counter, 7));
}

/* Adds the row of a configuration to `system`, as (I - P) x = 0, and checks that it sums to 1. */
static void add_row(arb_mat_t system, const CpChain *chain, guint column, guint from)
{
    g_autoptr(GArray) jumps = g_array_new(FALSE, FALSE, sizeof(CpJump));
    cp_chain_list_jumps(jumps, chain, (CpConfiguration){column, from});
    cp_auto_arb(total);
    for (guint i = 0; i < jumps->len; i++) {
        const CpJump *jump = &g_array_index(jumps, CpJump, i);
        arb_add(total, total, jump->probability->ball, PRECISION);
        if (!cp_chain_is_sink(chain, jump->to.column))
            arb_neg(arb_mat_entry(system, cp_chain_node(chain, jump->from), cp_chain_node(chain, jump->to)),
                    jump->probability->ball);
    }
    g_assert_true(arb_contains_si(total, 1));
    g_assert_cmpint(arb_rel_accuracy_bits(total), >, 90);
}

/* Solves by Arb's elimination, with the blocks' values only where the chain stops: its ends and its zeros. */
static void assert_solution_matches(const CpChain *chain)
{
    const slong size = (slong)chain->n_columns * chain->n_phases;
    arb_mat_t system, known, solution;
    arb_mat_init(system, size, size);
    arb_mat_init(known, size, 1);
    arb_mat_init(solution, size, 1);
    arb_mat_one(system);
    for (slong node = 0; node < size; node++) {
        const CpColumnKind kind = chain->columns[node / chain->n_phases].kind;
        if (kind == CP_COLUMN_END || kind == CP_COLUMN_NEXT_PERIOD) {
            arb_set(arb_mat_entry(known, node, 0), chain->values[node].ball);
            continue;
        }
        add_row(system, chain, node / chain->n_phases, node % chain->n_phases);
        for (slong j = 0; cp_value_is_zero(&chain->values[node]) && j < size; j++) {
            g_assert_true(arb_is_zero(arb_mat_entry(system, node, j)) || cp_value_is_zero(&chain->values[j]));
            arb_set_ui(arb_mat_entry(system, node, j), j == node);
        }
    }
    g_assert_true(arb_mat_solve_lu(solution, system, known, PRECISION));
    for (slong node = 0; node < size; node++) {
        g_assert_true(arb_overlaps(arb_mat_entry(solution, node, 0), chain->values[node].ball));
        g_assert_cmpint(arb_rel_one_accuracy_bits(arb_mat_entry(solution, node, 0)), >, 20);
    }
    arb_mat_clear(system);
    arb_mat_clear(known);
    arb_mat_clear(solution);
}

static void assert_chain_is_sound(const CpModel *model)
{
    g_autoptr(CpChain) chain = build(model);
    assert_solution_matches(chain);
    cp_auto_fmpz(start);
    fmpz_set(start, chain->columns[chain->start_column].counter);
    fmpz_addmul(start, chain->start_periods, chain->period_length);
    g_assert_true(fmpz_equal(start, model->asked->start_counter));
    if (!fmpz_is_zero(chain->start_periods))
        return;
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    cp_auto_value(value);
    g_assert_true(cp_evaluate(&value, model, model->asked, strategy, 30, NULL, NULL));
    const gsize node = (gsize)chain->start_column * chain->n_phases + model->asked->start_state;
    g_assert_true(chain->reachable[node]);
    g_assert_true(arb_overlaps(value.ball, chain->values[node].ball));
}

static void test_random_models(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(7);
    for (guint round = 0; round < 150; round++) {
        const RandomShape shape = {.max_states = 3,
                                   .max_bound = round % 2 == 0 ? 24 : 0,
                                   .max_update = round % 3 == 0 ? 2 : 1,
                                   .guards = TRUE,
                                   .mixes = TRUE,
                                   .repeats = TRUE};
        g_autofree char *text = random_model_text(rand, &shape);
        g_autoptr(CpModel) model = fixture_model(text);
        assert_chain_is_sound(model);
    }
}

static void test_many_periods_below_a_bound(void)
{
    g_autoptr(CpModel) model = fixture_model(
        "ocmdp 1\nstate s\naction s up -> 3/5: s [+1], 2/5: s [-1]\naction s down -> 2/5: s [+1], 3/5: s "
        "[-1]\n"
        "bound 5003\nstart s at 1777\nobjective max top *\nstrategy x\n1..2: s -> down\n3..5: s -> up\n"
        "6..8: s -> down\nrepeat from 3\n");
    g_autoptr(CpChain) chain = build(model);
    g_assert_cmpuint(chain->n_columns, <, 150);
    assert_chain_is_sound(model);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/compressed/paper-figure", test_paper_figure);
    g_test_add_func("/compressed/isolate", test_isolates_only_where_needed);
    g_test_add_func("/compressed/cyclic-period", test_cyclic_period);
    g_test_add_func("/compressed/random-models", test_random_models);
    g_test_add_func("/compressed/many-periods", test_many_periods_below_a_bound);
    return g_test_run();
}
