/* An import has the probability that the PRISM model has. Each value here is worked out by hand. */
#include "core/chain/solve/evaluate.h"
#include "core/edit/lines/question.h"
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

static void test_paths(void)
{
    static const char coin[] =
        "dtmc module m x : [0..3] init 1; [] x>0 & x<3 -> 1/2:(x'=x+1) + 1/2:(x'=x-1); endmodule";
    static const char *const cases[][2] = {
        {"P=? [ G x>0 ]", "1/3"},          {"P=? [ !(x>0 U x=3) ]", "2/3"},
        {"P=? [ x>0 W false ]", "1/3"},    {"P=? [ x=2 R x>0 ]", "1/2"},
        {"P=? [ X x=2 ]", "1/2"},          {"P=? [ F<=2 x=3 ]", "1/4"},
        {"P=? [ F<2 x=3 ]", "0"},          {"P=? [ F<=0 x=1 ]", "1"},
        {"P=? [ F=2 x=0 ]", "1/2"},        {"P=? [ F[1,2] x=1 ]", "1/4"},
        {"P=? [ F>=3 x=1 ]", "1/16"},      {"P=? [ G<=3 x>0 ]", "3/8"},
        {"P=? [ x>0 U[3,4] x=0 ]", "1/8"}, {"P=? [ F x=3 {x=2} ]", "2/3"},
        {"T=? [ F x=0 | x=3 ]", "2"},      {"S=? [ x=3 ]", "1/3"},
        {"P=? [ F x=2 {x=3} ]", "0"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_value(coin, cases[i][0], cases[i][1]);
}

static void assert_answer(const char *text, const char *property, const char *expected)
{
    g_test_message("%s of %s", property, text);
    g_autoptr(CpModel) model = import_text(text, property);
    const gboolean is_test = g_str_equal(expected, "yes") || g_str_equal(expected, "no");
    g_autoptr(CpSynthesis) best =
        cp_synthesise(model, model->asked, &(CpStrategyClass){.kind = CP_CLASS_ALL},
                      &(CpSynthOptions){.optimise = !is_test, .digits = 20}, NULL, NULL);
    g_assert_true(is_test || best->optimal);
    if (is_test)
        g_assert_cmpstr(cp_verdict_name(best->verdict), ==, expected);
    else
        assert_encloses_text(&best->value, expected);
}

/* A fair walk from x reaches 6 with probability x/6, and ends after x(6-x) steps. */
static void test_several_starts(void)
{
    static const char walk[] =
        "module m x : [0..6]; [] x>0 & x<6 -> 1/2:(x'=x+1) + 1/2:(x'=x-1); %s endmodule "
        "init x=1 | x>2 & x<5 endinit rewards x<6 : 1; endrewards";
    static const char *const cases[][2] = {
        {"P=? [ F x=6 ]", "4/6"},
        {"filter(min, P=? [ F x=6 ], \"init\")", "1/6"},
        {"filter(avg, P=? [ F x=6 ], \"init\")", "8/18"},
        {"filter(first, P=? [ F x=6 ], x>1)", "2/6"},
        {"filter(max, P=? [ F x=6 ], !\"init\" & x<5)", "2/6"},
        {"filter(avg, P=? [ G x>0 ])", "1/2"},
        {"P=? [ F x=6 {x>1}{min} ]", "2/6"},
        {"filter(max, T=? [ F x=0 | x=6 ], \"init\")", "9"},
        {"filter(avg, R=? [ F x=0 | x=6 ], \"init\")", "22/3"},
        {"filter(min, R=? [ C<=3 ], \"init\")", "11/4"},
        {"filter(max, P=? [ F<=2 x=6 ], \"init\")", "1/4"},
        {"filter(min, S=? [ x=0 ], \"init\")", "2/6"},
        {"P>=1/6 [ F x=6 ]", "yes"},
        {"P>1/6 [ F x=6 ]", "no"},
        {"P<=1/2 [ F x=6 ]", "no"},
        {"!P>=1/2 [ F x=6 ]", "no"},
        {"!filter(forall, P>=1/2 [ F x=6 ], \"init\")", "yes"},
        {"filter(exists, P>=4/6 [ F x=6 ], \"init\")", "yes"},
        {"filter(exists, P>4/6 [ F x=6 ], \"init\")", "no"},
        {"filter(forall, x>2 | x=7 => P>=1/2 [ F x=6 ])", "yes"},
        {"filter(forall, x>1 => P>=1/2 [ F x=6 ])", "no"},
        {"filter(forall, x>1 => P>=1/2 [ F x=6 ], x!=2)", "yes"},
        {"filter(exists, x>0 & x<3 & P>1/3 [ F x=6 ])", "no"},
        {"filter(exists, x<4 & P>1/3 [ F x=6 ])", "yes"},
        {"\"init\" => P>1/6 [ F x=6 ]", "no"},
        {"x>1 => P>=1/2 [ F x=6 ]", "yes"},
        {"filter(forall, x<=6)", "yes"},
        {"filter(forall, min(x, 9)<6)", "no"},
        {"filter(forall, x<6, x<3)", "yes"},
        {"filter(exists, x=5)", "yes"},
        {"!filter(exists, x=5, \"init\")", "yes"},
        {"E [ F x=6 ]", "yes"},
        {"E [ x>1 U x=6 ]", "no"},
        {"filter(exists, E [ x>1 U x=6 ], \"init\")", "yes"},
        {"A [ G x>0 ]", "no"},
        {"filter(forall, A [ G x>0 ], x=6)", "yes"},
    };
    g_autofree char *plain = g_strdup_printf(walk, ""), *chain = g_strconcat("dtmc ", plain, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_answer(chain, cases[i][0], cases[i][1]);
    g_autofree char *rates = g_strconcat("ctmc ", plain, NULL);
    assert_answer(rates, "filter(avg, T=? [ F x=0 | x=6 ], \"init\")", "22/3");
    g_autofree char *choices = g_strdup_printf(walk, "[] x=3 -> (x'=6);");
    assert_answer(choices, "filter(avg, Pmax=? [ F x=6 ], \"init\")", "(1/3 + 1 + 1)/3");
    assert_answer(choices, "filter(min, Pmin=? [ F x=6 ], x>2)", "1/2");
    assert_answer(choices, "P>=1/6 [ F x=6 ]", "yes");
    assert_answer(choices, "filter(forall, x<6)", "no");
    assert_answer(choices, "filter(exists, E [ x=3 U x=6 ], x<4)", "yes");
}

static void test_starts_are_exact(void)
{
    /* Runs have 0, 3, 5, 6, 8, 9, ... though their extremes and stride admit 1, 2, 4 and 7 too. */
    assert_answer("dtmc module m x : [0..20]; [] x<15 -> 1/2:(x'=x+3) + 1/2:(x'=x+5); endmodule "
                  "rewards true : x; endrewards",
                  "filter(avg, R=? [ C<=1 ], x<8)", "14/4");
    assert_answer("dtmc module m x : [0..20]; [] x<15 -> 1/2:(x'=x+3) + 1/2:(x'=x+5); endmodule",
                  "filter(avg, P=? [ F x=5 ], x<8)", "(1/2 + 1)/4");
    /* A wide range that the condition rules out costs nothing, and a variable that it leaves open is free. */
    assert_answer(
        "dtmc module m y : [-(10^12)..10^12]; x : [0..10^9]; b : bool; [] x>0 & b -> (x'=x-1); endmodule "
        "init (y=-300 & x=2 | y=10^11 & x=0) endinit",
        "filter(avg, P=? [ F x=0 & y<0 ], \"init\")", "1/4");
    assert_value(
        "dtmc module m x : [0..9]; y : [0..9]; [] x>0 -> (x'=x-1); endmodule init x+y=7 & y-x=1 endinit",
        "T=? [ F x=0 ]", "3");
}

static void test_rewards(void)
{
    static const char text[] =
        "dtmc module m x : [1..4] init 1; [up] x<4 -> (x'=x+1); [] x<4 -> true; endmodule "
        "rewards \"time\" [up] true : 3; endrewards rewards \"square\" x>1 : x*x; [] x=1 : 10; endrewards";
    assert_value(text, "R=? [ F x=4 ]", "9");
    assert_value(text, "R{2}=? [ F x=4 ]", "2*4 + 2*9 + 10");
    assert_value(text, "R{\"square\"}=? [ S ]", "16");
    assert_value(text, "R{\"time\"}=? [ C ]", "9");
    assert_value(text, "R{\"square\"}=? [ C<=2 ]", "5 + 5/2 + 2");
    assert_value(text, "R{\"square\"}=? [ I=2 ]", "4/2 + 9/4");
    assert_value(text, "P=? [ F^{rew{\"time\"}<=6} x=3 ]", "1");
    assert_value(text, "P=? [ F^{rew{\"time\"}<=5} x=3 ]", "0");
}

static void test_rates(void)
{
    /* Two servers: the shares of 0 to 3 jobs are as 1 : 2 : 2 : 2. */
    static const char text[] =
        "ctmc module m n : [0..3]; [in] n<3 -> 2:(n'=n+1); [out] true -> min(n, 2):(n'=n-1); endmodule "
        "rewards \"jobs\" true : n; endrewards rewards \"served\" [out] true : 1; endrewards";
    assert_value(text, "S=? [ n=0 ]", "1/7");
    assert_value(text, "R{\"jobs\"}=? [ S ]", "12/7");
    assert_value(text, "R{\"served\"}=? [ S ]", "10/7");
    assert_value(text, "T=? [ F n=2 ]", "5/4");
}

static void test_resets_and_no_counter(void)
{
    assert_value("dtmc const N = 60; module m x : [0..N]; [] x<N -> 1/2:(x'=x+1) + 1/2:(x'=0); endmodule",
                 "T=? [ F x=N ]", "2^61 - 2");
    assert_value("dtmc module m a : bool; b : bool; [] !a & !b -> 1/4:(a'=true) + 3/4:(b'=true); endmodule",
                 "P=? [ F a ]", "1/4");
    /* The timer would make 10^9 states, but nothing reads it. */
    assert_value(
        "dtmc module m x : [0..10^9] init 1; [go] x>0 & x<4 -> 1/2:(x'=x+1) + 1/2:(x'=x-1); endmodule "
        "module timer t : [0..10^9]; [go] t<10^9 -> (t'=t+1); [go] t=10^9 -> true; endmodule",
        "P=? [ F x=4 ]", "1/4");
    /* This one stops the walk. */
    assert_value("dtmc module m x : [0..99] init 1; [go] x>0 -> 1/2:(x'=x+1) + 1/2:(x'=0); endmodule "
                 "module timer t : [0..20]; [go] t<20 -> (t'=t+1); endmodule",
                 "P=? [ G x>0 ]", "1/2^20");
}

/* Of 1,600 places, those from which the corner is out of reach in time are left out. */
static void test_horizon(void)
{
    static const char text[] =
        "dtmc module m x : [0..39]; y : [0..39];"
        "[] true -> 1/4:(x'=min(x+1, 39)) + 1/4:(y'=min(y+1, 39)) + 1/2:true; endmodule "
        "rewards \"r\" true : 10; endrewards";
    g_autoptr(CpModel) model = import_text(text, "P=? [ F{\"r\"}<=209 x=18 & y=1 ]");
    g_assert_cmpuint(model->n_states, ==, 19 * 2 + 1);
    /* In 19 moves, or in 20 steps of which one before the last is idle. */
    assert_value(text, "P=? [ F{\"r\"}<=209 x=18 & y=1 ]", "19/4^19 * (1 + 19/2)");
    assert_value(text, "P=? [ F{\"r\"}<=189 x=18 & y=1 ]", "0");
}

static char *random_sized_model(GRand *rand)
{
    static const char *const conditions[] = {"x>0",         "x<N",     "x>2",    "x<N-2", "x=N",  "x!=4",
                                             "2*x<N",       "2*x>5",   "x+s>=N", "N>6",   "N!=7", "s<N-4",
                                             "mod(N, 2)=0", "x<2*N-9", "s=0",    "true"};
    static const char *const values[] = {
        "min(x+1, N)", "max(x-1, 0)", "min(x+2, N)", "max(x-3, 0)", "0", "N", "N-1", "min(3, N)", "x"};
    GString *text = g_string_new("dtmc const N; module m x : [0..N] init 1; s : [0..1];");
    for (guint command = 0; command < 3; command++) {
        g_string_append_printf(text, "[] %s ->",
                               conditions[g_rand_int_range(rand, 0, G_N_ELEMENTS(conditions))]);
        for (guint branch = 0; branch < 2; branch++)
            g_string_append_printf(text, " 1/2:(x'=%s)&(s'=%d) %c",
                                   values[g_rand_int_range(rand, 0, G_N_ELEMENTS(values))],
                                   g_rand_int_range(rand, 0, 2), branch == 0 ? '+' : ';');
    }
    return g_string_free(g_string_append(text, "endmodule rewards x>1 : x; endrewards"), FALSE);
}

/* Changing the size in the document is refused, or gives what importing with that size gives. */
static void test_size_as_a_constant(void)
{
    static const char *const properties[] = {"P=? [ F x=N ]", "R=? [ S ]", "P=? [ x!=3 U x>=N-1 & s=1 ]"};
    g_autoptr(GRand) rand = g_rand_new_with_seed(17);
    guint n_compared = 0;
    for (guint round = 0; round < 120; round++) {
        g_autofree char *text = random_sized_model(rand);
        CpPrismOptions options = {.property = properties[round % 3],
                                  .constants = (const char *[]){"N=12", NULL}};
        g_autoptr(CpModel) general = import_bytes(text, strlen(text), &options);
        for (guint size = 1; size < 18 && cp_constants_get(general->constants, "N") != NULL;
             size += 1 + size / 6) {
            g_autofree char *setting = g_strdup_printf("N=%u", size);
            g_autoptr(CpDocument) changed = cp_edit_set_constant(general->document, "N", setting + 2, NULL);
            g_autoptr(CpModel) resized = cp_model_compile(changed, NULL);
            g_assert_true(cp_model_is_sound(resized) || size < 12);
            if (!cp_model_is_sound(resized))
                continue;
            g_autofree char *literal = g_strconcat("dtmc formula N = ", setting + 2, strchr(text, ';'), NULL);
            g_autoptr(CpModel) direct = import_text(literal, options.property);
            cp_auto_value(found);
            cp_auto_value(expected);
            fixture_value(&found, resized, 20);
            fixture_value(&expected, direct, 20);
            g_test_message("%s of %s", options.property, literal);
            g_assert_true(arb_overlaps(found.ball, expected.ball));
            n_compared++;
        }
    }
    g_assert_cmpuint(n_compared, >, 200);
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
    g_test_add_func("/prism/meaning/paths", test_paths);
    g_test_add_func("/prism/meaning/several-starts", test_several_starts);
    g_test_add_func("/prism/meaning/starts-are-exact", test_starts_are_exact);
    g_test_add_func("/prism/meaning/rewards", test_rewards);
    g_test_add_func("/prism/meaning/rates", test_rates);
    g_test_add_func("/prism/meaning/resets-and-no-counter", test_resets_and_no_counter);
    g_test_add_func("/prism/meaning/horizon", test_horizon);
    g_test_add_func("/prism/meaning/size-as-a-constant", test_size_as_a_constant);
    return g_test_run();
}
