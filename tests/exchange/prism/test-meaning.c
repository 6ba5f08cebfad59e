/* An import has the probability that the PRISM model has. Each value here is worked out by hand. */
#include "core/chain/solve/evaluate.h"
#include "core/synth/search/synth.h"
#include "tests/exchange/prism/support.h"

static void assert_value(const char *text, const char *property, const char *expected)
{
    g_test_message("%s of %s", property, text);
    g_autoptr(CpModel) model = import_text(text, property);
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    cp_auto_value(value);
    g_assert_true(cp_evaluate(&value, model, model->asked, strategy, 20, NULL, NULL));
    assert_encloses_text(&value, expected);
}

static void assert_optimum(const char *text, const char *property, const char *expected)
{
    g_test_message("%s of %s", property, text);
    g_autoptr(CpModel) model = import_text(text, property);
    cp_auto_fmpz(one);
    fmpz_one(one);
    const CpStrategyClass every_strategy = {.max_intervals = 100, .max_size = one};
    g_autoptr(CpSynthesis) best = cp_synthesise(
        model, model->asked, &every_strategy, &(CpSynthOptions){.optimise = TRUE, .digits = 20}, NULL, NULL);
    g_assert_true(best->optimal);
    assert_encloses_text(&best->value, expected);
}

static void test_targets(void)
{
    static const char fair[] = "dtmc const N = 10^18; module m x : [-N..N] init 0;"
                               "[] x>-N & x<N -> 0.5:(x'=x+1) + 0.5:(x'=x-1); endmodule";
    assert_value(fair, "P=? [ F x=N ]", "1/2");
    assert_value(fair, "P=? [ F x=-N ]", "1/2");
    assert_value(fair, "P=? [ F x=N | x=-N ]", "1");
    assert_value(fair, "P=? [ F 2*x>=N ]", "2/3");
    assert_value(fair, "P=? [ F x/N>1 ]", "0");
    assert_value(fair, "P=? [ x>-2 U x=6 ]", "1/4");
    assert_value(fair, "P=? [ F \"init\" ]", "1");
    assert_value(fair, "P=? [ F \"deadlock\" & x<0 ]", "1/2");
}

/* The walk goes on from both ends of its range, and only a coin ends it. */
static void test_ends_that_go_on(void)
{
    static const char text[] = "dtmc module m x : [0..2] init 0; over : bool;"
                               "[] !over & x=0 -> 0.5:(x'=1) + 0.5:(over'=true);"
                               "[] !over & x=1 -> 0.5:(x'=0) + 0.5:(x'=2);"
                               "[] !over & x=2 -> 0.5:(x'=x-1) + 0.5:(over'=true); endmodule";
    assert_value(text, "P=? [ F over & x=0 ]", "3/4");
    assert_value(text, "P=? [ F over & x=2 ]", "1/4");
    assert_value(text, "P=? [ F x=2 ]", "1/3");
    assert_value(text, "P=? [ F x=0 & !over ]", "1");
    assert_value(text, "P=? [ F over ]", "1");
}

static void test_steps_cut_short(void)
{
    static const char *const spellings[] = {
        "[] x<4 -> 0.5:(x'=min(x+3, 4)) + 0.25:(x'=max(x-2, 0)) + 0.25:(s'=1);",
        "[] x<4 -> 0.5:(x'=x>0 ? 4 : x+3) + 0.25:(x'=x<2 ? 0 : x-2) + 0.25:(s'=1);",
    };
    for (gsize i = 0; i < G_N_ELEMENTS(spellings); i++) {
        g_autofree char *text =
            g_strdup_printf("dtmc module m x : [0..4]; s : [0..1]; %s endmodule", spellings[i]);
        /* v0 = v3/2 + v0/4, v3 = 1/2 + v1/4, v1 = 1/2 + v0/4 */
        assert_value(text, "P=? [ s=0 U x=4 ]", "10/23");
    }
}

static void test_endless_counter(void)
{
    assert_value("dtmc module m x : int init 3; [] x>0 -> 2/3:(x'=x+1) + 1/3:(x'=x-1); endmodule",
                 "P=? [ F x=0 ]", "1/8");
}

static void test_composition(void)
{
    /* A DTMC draws among its enabled commands, here three. */
    assert_value("dtmc global x : [0..2] init 1; module a [] x=1 -> (x'=x+1); [] x=1 -> (x'=x+1); endmodule "
                 "module b [] x=1 -> (x'=x-1); endmodule",
                 "P=? [ F x=2 ]", "2/3");
    /* Synchronised commands multiply, and wait for each other. */
    assert_value("dtmc module a x : [0..3] init 1; [go] x>0 & x<3 -> 0.5:(x'=x+1) + 0.5:(x'=x-1); endmodule "
                 "module b on : bool init true; [go] on -> 0.5:true + 0.5:(on'=false); endmodule",
                 "P=? [ F x=3 ]", "2/15");
    /* Renaming reaches constants, actions, and the variables inside a formula. */
    assert_value("dtmc const double p = 1/2; const double q = 1/3; formula fresh = !a; global x : [0..2];"
                 "module first a : bool; [one] fresh -> p:(a'=true)&(x'=x+1) + 1-p:(a'=true); endmodule "
                 "module second = first [a=b, p=q, one=two] endmodule",
                 "P=? [ F x=2 ]", "1/6");
    /* Assignments read the values from before the step. */
    assert_value("dtmc init x=1 & a=0 & b=1 & !over endinit module m x : [0..9]; a : [0..1]; b : [0..1];"
                 "over : bool; [] !over -> (a'=b)&(b'=a)&(x'=x+1+a)&(over'=x>0); endmodule",
                 "P=? [ F x=2 & a=1 & b=0 & over ]", "1");
}

static void test_choices(void)
{
    static const char text[] = "mdp module m x : [0..4] init 1;"
                               "[timid] x>0 & x<4 -> 0.4:(x'=x+1) + 0.6:(x'=x-1);"
                               "[bold] x=2 -> 0.4:(x'=x+2) + 0.6:(x'=x-2); endmodule";
    assert_optimum(text, "Pmax=? [ F x=4 ]", "4/25");
    assert_optimum(text, "Pmin=? [ F x=4 ]", "8/65");
    /* Waiting for ever avoids the target. */
    assert_optimum("module m x : [0..3] init 2; [] x>0 -> (x'=x-1); [] x=1 -> true; endmodule",
                   "Pmin=? [ F x=0 ]", "0");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/prism/meaning/targets", test_targets);
    g_test_add_func("/prism/meaning/ends-that-go-on", test_ends_that_go_on);
    g_test_add_func("/prism/meaning/steps-cut-short", test_steps_cut_short);
    g_test_add_func("/prism/meaning/endless-counter", test_endless_counter);
    g_test_add_func("/prism/meaning/composition", test_composition);
    g_test_add_func("/prism/meaning/choices", test_choices);
    return g_test_run();
}
