/* The files for PRISM and Storm mean what the model means. */
#include <flint/fmpq_mat.h>

#include "core/base/error.h"
#include "core/chain/solve/evaluate.h"
#include "core/exchange/export/drn.h"
#include "core/exchange/export/prism.h"
#include "core/synth/search/synth.h"
#include "tests/exchange/prism/support.h"
#include "tests/support/random-model.h"

typedef gboolean (*Export)(GString *out, const CpModel *model, const CpQuestion *question,
                           const CpStrategy *strategy, const CpControl *control, GError **error);

static char *exported(Export write, const CpModel *model, const CpStrategy *strategy)
{
    GString *out = g_string_new(NULL);
    g_assert_true(write(out, model, model->asked, strategy, NULL, NULL));
    return g_string_free(out, FALSE);
}

static CpModel *random_model(GRand *rand, RandomShape shape)
{
    g_autofree char *text = random_model_text(rand, &shape);
    g_test_message("%s", text);
    return fixture_model(text);
}

static void test_chain_round_trip(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(7);
    for (guint i = 0; i < 300; i++) {
        g_autoptr(CpModel) model =
            random_model(rand, (RandomShape){4, i % 3 == 0 ? 1000000 : 12, 3, TRUE, TRUE, FALSE});
        g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
        g_autofree char *text = exported(cp_export_prism, model, strategy);
        g_autoptr(CpModel) again = import_text(text, NULL);
        cp_auto_value(before);
        cp_auto_value(after);
        fixture_value(&before, model, 30);
        fixture_value(&after, again, 30);
        g_assert_true(arb_overlaps(before.ball, after.ball));
    }
}

static CpSynthesis *optimum(const CpModel *model)
{
    cp_auto_fmpz(one);
    fmpz_one(one);
    const CpStrategyClass every_strategy = {.max_intervals = 100, .max_size = one};
    CpSynthesis *best = cp_synthesise(model, model->asked, &every_strategy,
                                      &(CpSynthOptions){.optimise = TRUE, .digits = 20}, NULL, NULL);
    g_assert_true(best->optimal);
    return best;
}

static void test_model_round_trip(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(8);
    for (guint i = 0; i < 100; i++) {
        g_autoptr(CpModel) model = random_model(rand, (RandomShape){3, 9, 3, TRUE, FALSE, FALSE});
        g_autofree char *text = exported(cp_export_prism, model, NULL);
        g_autoptr(CpModel) again = import_text(text, NULL);
        g_autoptr(CpSynthesis) before = optimum(model);
        g_autoptr(CpSynthesis) after = optimum(again);
        g_assert_cmpfloat_with_epsilon(cp_value_double(&before->value), cp_value_double(&after->value), 1e-8);
    }
}

/* Reads a DTMC into its matrix, and marks the targets. */
static gboolean *read_drn(fmpq_mat_t moves, const char *text)
{
    const slong size = g_ascii_strtoll(strstr(text, "@nr_states\n") + strlen("@nr_states\n"), NULL, 10);
    fmpq_mat_init(moves, size, size);
    gboolean *is_target = g_new0(gboolean, size);
    g_auto(GStrv) lines = g_strsplit(strstr(text, "@model\n"), "\n", -1);
    slong state = -1;
    for (char **line = lines; *line != NULL; line++) {
        char *rest = NULL;
        if (g_str_has_prefix(*line, "state ")) {
            g_assert_cmpint(g_ascii_strtoll(*line + strlen("state "), &rest, 10), ==, ++state);
            g_assert_cmpint(strstr(rest, "init") != NULL, ==, state == 0);
            is_target[state] = strstr(rest, "target") != NULL;
        } else if (g_str_has_prefix(*line, "\t\t")) {
            const slong to = g_ascii_strtoll(*line, &rest, 10);
            g_assert_true(to < size && fmpq_is_zero(fmpq_mat_entry(moves, state, to)));
            fixture_number(fmpq_mat_entry(moves, state, to), rest + strlen(" : "));
        }
    }
    g_assert_cmpint(state + 1, ==, size);
    return is_target;
}

static void solve_drn(fmpq_t value, const char *text)
{
    fmpq_mat_t moves, system, wins, values;
    g_autofree gboolean *is_target = read_drn(moves, text);
    const slong size = fmpq_mat_nrows(moves);
    g_autofree gboolean *can_win = g_memdup2(is_target, size * sizeof *is_target);
    for (slong round = 0; round < size; round++)
        for (slong cell = 0; cell < size * size; cell++)
            can_win[cell / size] |=
                can_win[cell % size] && !fmpq_is_zero(fmpq_mat_entry(moves, cell / size, cell % size));
    fmpq_mat_init(system, size, size);
    fmpq_mat_init(wins, size, 1);
    fmpq_mat_init(values, size, 1);
    fmpq_mat_one(system);
    for (slong from = 0; from < size; from++) {
        cp_auto_fmpq(sum);
        fmpq_set_si(fmpq_mat_entry(wins, from, 0), is_target[from], 1);
        for (slong to = 0; to < size; to++) {
            fmpq_add(sum, sum, fmpq_mat_entry(moves, from, to));
            if (can_win[from] && !is_target[from])
                fmpq_sub(fmpq_mat_entry(system, from, to), fmpq_mat_entry(system, from, to),
                         fmpq_mat_entry(moves, from, to));
        }
        g_assert_true(fmpq_is_one(sum));
    }
    g_assert_true(fmpq_mat_solve_fraction_free(values, system, wins));
    fmpq_set(value, fmpq_mat_entry(values, 0, 0));
    fmpq_mat_clear(moves);
    fmpq_mat_clear(system);
    fmpq_mat_clear(wins);
    fmpq_mat_clear(values);
}

static void test_drn_chain(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(9);
    for (guint i = 0; i < 200; i++) {
        g_autoptr(CpModel) model = random_model(rand, (RandomShape){3, 10, 3, TRUE, TRUE, TRUE});
        g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
        g_autofree char *text = exported(cp_export_drn, model, strategy);
        cp_auto_fmpq(solved);
        solve_drn(solved, text);
        cp_auto_value(value);
        fixture_value(&value, model, 30);
        assert_encloses(&value, solved);
    }
}

static const char SMALL[] =
    "ocmdp 1\ncounter init\nstate \"a \\\"b\\\"\"\n"
    "action \"a \\\"b\\\"\" min -> 1/10^10: \"a \\\"b\\\"\" [+5], \"a \\\"b\\\"\" [-1]\n"
    "action \"a \\\"b\\\"\" \"2 é\" -> \"a \\\"b\\\"\"\n"
    "bound 2\nstart \"a \\\"b\\\"\" at 1\nobjective min top *\n";

static void test_drn_model(void)
{
    g_autoptr(CpModel) model = fixture_model(SMALL);
    g_autofree char *text = exported(cp_export_drn, model, NULL);
    g_assert_cmpstr(strstr(text, "@type"), ==,
                    "@type: MDP\n@parameters\n\n@reward_models\n\n@nr_states\n3\n@nr_choices\n4\n@model\n"
                    "state 0 init\n//[state=0 & counter=1]\n"
                    "\taction min_\n\t\t1 : 1/10000000000\n\t\t2 : 9999999999/10000000000\n"
                    "\taction _2_u00E9\n\t\t0 : 1\n"
                    "state 1 target\n//[state=0 & counter=2]\n\taction 0\n\t\t1 : 1\n"
                    "state 2\n//[state=0 & counter=0]\n\taction 0\n\t\t2 : 1\n");
}

static void test_prism_spelling(void)
{
    g_autoptr(CpModel) model = fixture_model(SMALL);
    g_autofree char *text = exported(cp_export_prism, model, NULL);
    g_assert_nonnull(strstr(text, "// property: Pmin=? [ F \"target\" ]\n"));
    g_assert_nonnull(strstr(text, "1.0/10000000000.0:(state'=0)&(init_'=min(init_+5,BOUND))"));
    g_assert_nonnull(strstr(text, "[min_] state=0"));

    g_autoptr(CpModel) cyclic = fixture_model("ocmdp 1\nstate s\naction s a [+1] -> s\naction s b [-1] -> s\n"
                                              "bound 10^9\nstart s at 5\nobjective max top *\nstrategy c\n"
                                              "1..3: s -> a\n4..5: s -> b\n6: s -> a\nrepeat from 4\n");
    g_autoptr(CpStrategy) strategy = fixture_strategy(cyclic, NULL);
    g_autofree char *chain = exported(cp_export_prism, cyclic, strategy);
    g_assert_nonnull(strstr(chain,
                            "counter>=4 & counter<BOUND & mod(counter-4,3)>=0 & mod(counter-4,3)<=1 -> "
                            "(state'=0)&(counter'=counter-1);"));
}

static void assert_refused(Export write, const char *bound, CpErrorCode code, const char *cause)
{
    g_autofree char *text = g_strdup_printf("ocmdp 1\nstate s\naction s a -> s [+1], s [-1]\nbound %s\n"
                                            "start s at 1\nobjective max terminate *\n",
                                            bound);
    g_autoptr(CpModel) model = fixture_model(text);
    g_autoptr(GString) out = g_string_new(NULL);
    g_autoptr(GError) error = NULL;
    g_assert_false(write(out, model, model->asked, NULL, NULL, &error));
    g_assert_error(error, CP_ERROR, (int)code);
    g_assert_nonnull(strstr(error->message, cause));
}

static void test_refusals(void)
{
    assert_refused(cp_export_prism, "inf", CP_ERROR_INVALID, "give it a bound");
    assert_refused(cp_export_drn, "inf", CP_ERROR_INVALID, "give it a bound");
    assert_refused(cp_export_drn, "10^30", CP_ERROR_LIMIT, "lower the bound");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/export/prism/chain-round-trip", test_chain_round_trip);
    g_test_add_func("/export/prism/model-round-trip", test_model_round_trip);
    g_test_add_func("/export/prism/spelling", test_prism_spelling);
    g_test_add_func("/export/drn/chain", test_drn_chain);
    g_test_add_func("/export/drn/model", test_drn_model);
    g_test_add_func("/export/checkers/refusals", test_refusals);
    return g_test_run();
}
