/* What an import looks like, and what it refuses. */
#include "tests/exchange/prism/support.h"

static const char WALK[] = "// A walk.\n"
                           "dtmc\n"
                           "const int N = 10;\n"
                           "const double p = 0.4;\n"
                           "module walk\n"
                           "  x : [0..N] init 3;\n"
                           "  [] x>0 & x<N -> p:(x'=x+1) + 1-p:(x'=x-1);\n"
                           "endmodule\n"
                           "label \"rich\" = x=N;\n";

static void assert_has_line(const CpModel *model, const char *line)
{
    g_autofree char *text = cp_document_text(model->document);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    if (!g_strv_contains((const char *const *)lines, line))
        g_error("no line '%s' in\n%s", line, text);
}

static void assert_refused_with(const char *text, const CpPrismOptions *options, guint line,
                                const char *cause)
{
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autoptr(CpDocument) document = cp_prism_import(text, strlen(text), options, NULL, faults);
    if (document != NULL)
        g_error("imported, though %s:\n%.2000s", cause, text);
    const CpFault *fault = cp_faults_first_error(faults);
    if (fault->line != line || strstr(fault->message, cause) == NULL)
        g_error("expected '%s' on line %u, but got %u: %s", cause, line, fault->line, fault->message);
}

static void test_walk(void)
{
    g_autoptr(CpModel) model = import_text(WALK, "P=? [ F \"rich\" ]");
    assert_has_line(model, "counter x");
    assert_has_line(model, "const p = 0.4");
    assert_has_line(model, "action walk walk -> p: walk [+1], 1 - p: walk [-1]");
    assert_has_line(model, "const N = 10");
    assert_has_line(model, "bound N");
    assert_has_line(model, "start walk at 3");
    assert_has_line(model, "objective max top *");
    g_assert_cmpuint(cp_faults_count(model->faults), ==, 0);
}

static void test_wide_steps_at_the_ends(void)
{
    g_autoptr(CpModel) model = import_text("dtmc module m x : [0..99] init 9; [] x>0 & x<99 -> "
                                           "0.5:(x'=min(x+5, 99)) + 0.5:(x'=max(x-3, 0)); endmodule",
                                           "P=? [ F x=0 ]");
    assert_has_line(model, "action m m -> 0.5: m [+5], 0.5: m [-3]");
}

static void test_size_ignores_range(void)
{
    const char *const small[] = {"N=10", NULL}, *const large[] = {"N=10^80", NULL};
    g_autoptr(CpModel) first = import_bytes(WALK, strlen(WALK), &(CpPrismOptions){.constants = small});
    g_autoptr(CpModel) second = import_bytes(WALK, strlen(WALK), &(CpPrismOptions){.constants = large});
    g_assert_cmpuint(cp_document_n_lines(first->document), ==, cp_document_n_lines(second->document));
    assert_has_line(second, "const N = 10^80");
}

static void test_states_and_actions(void)
{
    g_autoptr(CpModel) model = import_text("mdp global n : [-2..50] init 0;\n"
                                           "module m on : bool; k : [1..2]; fixed : [0..5] init 4;\n"
                                           "[] !on & n<50 -> (n'=n+1) & (on'=true);\n"
                                           "[] !on & n>-2 -> (n'=n-1) & (k'=2);\n"
                                           "[rest] on -> (on'=false);\n"
                                           "endmodule",
                                           "Pmin<=0.25 [ F n>=40 & on ]");
    assert_has_line(model, "counter n offset -3");
    assert_has_line(model, "action \"!on k=1\" m_1 -> \"on k=1\" [+1]");
    assert_has_line(model, "action \"!on k=1\" m_2 when 2.. -> \"!on k=2\" [-1]");
    assert_has_line(model, "action \"on k=1\" rest when 1..42 -> \"!on k=1\"");
    assert_has_line(model, "action \"on k=1\" arrive when 43.. -> goal");
    assert_has_line(model, "objective min reach goal");
    assert_has_line(model, "threshold 0.25");
}

static char *replaced(const char *text, const char *old, const char *new)
{
    GString *copy = g_string_new(text);
    g_assert_cmpuint(g_string_replace(copy, old, new, 0), >, 0);
    return g_string_free(copy, FALSE);
}

static void test_as_people_save_it(void)
{
    static const char *const changes[][2] = {
        {"\n", "\r\n"},
        {"\n", "\r"},
        {"// A", "\xef\xbb\xbf// A"},
        {"A walk", "Caf\xe9"},
        {" ", "\t "},
        {" ", "\xc2\xa0"},
        {"dtmc", "DTMC"},
        {"module", "MODULE"},
        {"dtmc", "probabilistic /* old\n word */"},
        {"->", "→"},
        {"'", "’"},
        {"-1", "−1"},
        {"\"rich\"", "“rich”"},
        {"0.4", "4e-1"},
        {"const double", "prob"},
        {"x=N;\n", "x=N;"},
        {"10;", "pow(2, 3) + ceil(log(3, 2)) + mod(-2^2, 2);"},
    };
    g_autoptr(CpModel) clean = import_text(WALK, "P=? [ F \"rich\" ]");
    for (gsize i = 0; i < G_N_ELEMENTS(changes); i++) {
        g_autofree char *text = replaced(WALK, changes[i][0], changes[i][1]);
        g_autoptr(CpModel) model = import_text(text, "P=? [ F \"rich\" ]");
        g_assert_true(cp_document_equal(model->document, clean->document));
    }
    gsize length;
    g_autofree char *wide = g_convert(WALK, -1, "UTF-16", "UTF-8", NULL, &length, NULL);
    g_autoptr(CpModel) model =
        import_bytes(wide, length, &(CpPrismOptions){.property = "P=? [ F \"rich\" ]"});
    g_assert_true(cp_document_equal(model->document, clean->document));
}

static void test_refusals(void)
{
    static const struct {
        const char *old, *new;
        guint line;
        const char *cause;
    } cases[] = {
        {"x>0 & x<N", "x>0", 7, "x to 11, outside its range 0..10"},
        {"x>0 & x<N", "x<N", 7, "x to -1, outside"},
        {"x'=x+1", "x'=x+1/2", 7, "not an integer"},
        {"1-p", "0.5999999", 7, "sum to 9999999/10000000"},
        {"0.4", "1.4", 7, "negative"},
        {"0.4", "0,4", 4, "decimal comma"},
        {"0.4", "1/(N-10)", 4, "divides by zero"},
        {"0.4", "pow(-2, 0.5)", 4, "not a real number"},
        {"0.4", "log(0, 2)", 4, "positive"},
        {"x'=x-1", "x'=-1", 7, "x to -1, outside"},
        {"0.4", "p", 4, "in terms of itself"},
        {"0.4", "9^9^9", 4, "bits"},
        {" = 10", "", 3, "--const N="},
        {"= 10", "= 2.5", 3, "integer"},
        {"= 10", "= 10^101", 6, "10^100"},
        {"init 3", "init 11", 6, "outside its range"},
        {"x<N", "x<n", 7, "N is: names keep their case"},
        {"x>0 &", "x &", 7, "condition belongs here"},
        {"(x'=x+1)", "(x'=x+1)&(x'=x)", 7, "two values"},
        {"dtmc", "pta", 2, "pta cannot"},
        {"1-p", "3", 7, "the model is a ctmc"},
        {"label", "P=? [ F x=0 ] label", 9, "(--properties)"},
        {"init 3;", "init 3", 7, "expected ';'"},
        {"endmodule", "", 9, "endmodule"},
        {"walk\n", "caf\xe9\n", 5, "UTF-8"},
        {"label", "module other [] true -> (x'=1); endmodule label", 9, "belongs to the module walk"},
        {"label", "module other = walk [a=b] endmodule label", 9, "a new name"},
        {"label", "system walk endsystem label", 9, "endsystem"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = replaced(WALK, cases[i].old, cases[i].new);
        assert_refused_with(text, NULL, cases[i].line, cases[i].cause);
    }
    assert_refused_with("", NULL, 1, "no module");
    assert_refused_with("module m x : int; [] true -> (x'=x-1); endmodule", NULL, 1, "fall without end");
    assert_refused_with("init x>1 endinit module m x : [0..9]; endmodule", NULL, 1, "has 8 starts");
    assert_refused_with("init x>9 endinit module m x : [0..9]; endmodule", NULL, 1, "no start");
    assert_refused_with("init x>9 endinit module m x : int; endmodule", NULL, 1, "1000000 starts");
    assert_refused_with(
        "init x>1 endinit module m x : [0..9]; [] x>0 -> (x'=x-1); [] true -> true; endmodule",
        &(CpPrismOptions){.property = "filter(min, Pmax=? [ F x=0 ], \"init\")"}, 0, "a game");
}

/* With a short range, each of these is imported value by value. */
static void test_too_wide_to_unroll(void)
{
    static const char *const changes[][3] = {
        {"x'=x+1", "x'=min(2*x, N)", "depends on it"},
        {"p:(x'=x+1) + 1-p", "x/N:(x'=x+1) + 1-x/N", "probability depends on the counter"},
        {"p:(x'=x+1) + 1-p", "1/x:(x'=x+1) + 1-1/x", "probability depends on the counter"},
        {"x>0 &", "mod(x, 2)=1 &", "not linear"},
        {"x>0 &", "x*x>0 &", "not linear"},
        {"endmodule", "y : [0..N]; [] true -> (y'=x); endmodule", "copies the counter"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(changes); i++) {
        g_autofree char *text = replaced(WALK, changes[i][0], changes[i][1]);
        g_autoptr(CpModel) model = import_text(text, NULL);
        g_assert_cmpstr(model->counter_name, ==, "x");
        assert_refused_with(text, &(CpPrismOptions){.constants = (const char *[]){"N=10^9", NULL}},
                            g_str_equal(changes[i][0], "endmodule") ? 8 : 7, changes[i][2]);
    }
}

static void test_bad_options(void)
{
    static const char *const properties[][2] = {
        {"R=? [ F x=0 ]", "has no rewards"},
        {"P=? [ G F x>0 ]", "LTL"},
        {"P=? [ x>0 & F x=0 ]", "LTL"},
        {"P=? [ (F x=0) & x>1 ]", "LTL"},
        {"P=? [ F P>0.5 [ F x=0 ] ]", "nested operators"},
        {"1 - P=? [ F x=0 ]", "one P, R or S"},
        {"P=? [ F x=0 ] / P=? [ F x=1 ]", "one P, R or S"},
        {"multi(P>=1 [ F x=0 ])", "several objectives"},
        {"filter(state, P=? [ F x=0 ], x>1)", "several states"},
        {"A [ F x=0 ]", "quantifier A"},
        {"s+1", "one P, R or S"},
        {"x>1 => P=? [ F x=0 ]", "one P, R or S"},
        {"filter(exists, x=1 | x=2 & P>0 [ F x=0 ])", "one P, R or S"},
        {"filter(sum, P=? [ F x=0 ])", "the filter sum"},
        {"P=? [ F[3,2] x=0 ]", "no step lies"},
        {"P=? [ F \"poor\" ]", "no label \"poor\""},
        {"P=? [ F rich ]", "with its quotes"},
        {"P=? [ F x=0", "expected ']'"},
        {"P>=2 [ F x=0 ]", "between 0 and 1"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(properties); i++)
        assert_refused_with(WALK, &(CpPrismOptions){.property = properties[i][0]}, 0, properties[i][1]);
    assert_refused_with(WALK, &(CpPrismOptions){.counter = "y"}, 0, "one of x, not y");
    assert_refused_with(WALK, &(CpPrismOptions){.constants = (const char *[]){"M=1", NULL}}, 0,
                        "no constant M");
    assert_refused_with(WALK, &(CpPrismOptions){.constants = (const char *[]){"p=0,5", NULL}}, 0,
                        "decimal comma");
    assert_refused_with("module m x : [0..9]; [] x<9 -> (x'=x+1); [] true -> true; endmodule",
                        &(CpPrismOptions){.property = "P=? [ F x=9 ]"}, 0, "Pmax or Pmin");
}

/* Each of these would leave a range, but only from values that no run has. */
static void test_unreachable_faults(void)
{
    static const char *const commands[] = {
        "[] x>0 & x<N -> 0.5:(x'=x+2) + 0.5:(x'=x-2);",
        "[] s=0 & x<N-4 -> (s'=1); [] s=1 -> 0.5:(s'=2)&(x'=x+2) + 0.5:true; [] s=2 -> (s'=0)&(x'=x+3);",
        "[] s=0 & x<N -> (x'=x+1); [] x<3 -> (s'=s+7)&(x'=x*x);",
    };
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
        g_autofree char *text = g_strdup_printf(
            "dtmc const N = 10^9; module m x : [0..N] init 4; s : [0..2]; %s endmodule", commands[i]);
        g_autoptr(CpModel) model = import_text(text, "P=? [ F x=N ]");
        g_assert_cmpstr(model->counter_name, ==, "x");
    }
}

static void test_limits(void)
{
    g_autoptr(GString) text = g_string_new("module m x : [0..9]; [] f0>0 -> true; endmodule ");
    for (guint i = 0; i < 60; i++)
        g_string_append_printf(text, "formula f%u = f%u + f%u; ", i, i + 1, i + 1);
    assert_refused_with(g_string_append(text, "formula f60 = x;")->str, NULL, 1, "terms");

    g_string_assign(text, "module m x : [0..N0]; endmodule ");
    for (guint i = 0; i < 5000; i++)
        g_string_append_printf(text, "const N%u = N%u; ", i, i + 1);
    assert_refused_with(text->str, NULL, 1, "nesting");

    g_autofree char *brackets = g_strnfill(100000, '(');
    g_string_printf(text, "const N = %s", brackets);
    assert_refused_with(text->str, NULL, 1, "nesting");

    assert_refused_with("module m x : [0..10^9];\ny : [0..10^9]; [] y<10^9 & x<9 -> (y'=y+1); endmodule",
                        &(CpPrismOptions){.counter = "x"}, 2, "y takes the most values");
}

static char *warnings_of(const CpFaults *faults)
{
    GString *all = g_string_new(NULL);
    for (guint i = 0; i < cp_faults_count(faults); i++)
        g_string_append_printf(all, "%u: %s\n", cp_faults_get(faults, i)->line,
                               cp_faults_get(faults, i)->message);
    return g_string_free(all, FALSE);
}

static void test_properties_file(void)
{
    static const char text[] =
        "const int k; const double T;\nlabel \"poor\" = x=0;\n"
        "\"soon\": P=? [ F<=k \"rich\" ]\nP=? [ G F \"poor\" ]\n"
        "\"ruin\": P=? [ F\n\"poor\" ];\nT=? [ F x=0 | x=N ]\n\"open\": P>T [ F x=1 ]\n"
        "filter(max, P=? [ F x=0 ], x>1)";
    g_autoptr(GBytes) properties = g_bytes_new_static(text, strlen(text));
    CpPrismOptions options = {.properties = properties, .constants = (const char *[]){"k=7", NULL}};
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autoptr(CpDocument) document = cp_prism_import(WALK, strlen(WALK), &options, NULL, faults);
    g_autoptr(CpModel) model = cp_model_compile(document, NULL);
    g_assert_cmpuint(model->n_questions, ==, 2);
    assert_has_line(model, "question ruin: max reach * when 0");
    assert_has_line(model, "question property4: max total time until * when 0 or * when N..");
    g_autofree char *warnings = warnings_of(faults);
    g_assert_cmpuint(cp_faults_count(faults), ==, 4);
    assert_contains(warnings, "3: the property \"soon\" is left out: its bound would be a second counter");
    assert_contains(warnings, "4: property 2 is left out: LTL");
    assert_contains(warnings, "\"open\" is left out: the constant T has no value");
    assert_contains(warnings, "9: property 6 is left out: its several starts would add a choice");

    options.question = "soon";
    g_autoptr(CpModel) timed = import_bytes(WALK, strlen(WALK), &options);
    assert_has_line(timed, "start \"x=3\" at k + 1");
    options.question = "2";
    assert_refused_with(WALK, &options, 4, "LTL");
    options.question = "late";
    assert_refused_with(WALK, &options, 0, "only soon, property2, ruin");
}

/* A constant that the document names must be safe to change there. */
static void test_constants(void)
{
    static const char text[] =
        "ctmc const N = 9; const double a = 3; const double b = a/2; const double off = 0; const double both "
        "= 2;"
        "const double root = pow(2, 0.5); module m x : [0..N]; [] x<N -> b*N + 1:(x'=x+1) + off:(x'=0);"
        "[] x>both -> both*root:(x'=x-1); endmodule";
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autoptr(CpDocument) document =
        cp_prism_import(text, strlen(text), &(CpPrismOptions){.property = "S=? [ x=N ]"}, NULL, faults);
    g_autoptr(CpModel) model = cp_model_compile(document, NULL);
    assert_has_line(model, "const b = a/2");
    assert_has_line(model, "action m step when 3..8 -> b*9 + 1: m [+1], 2*root: m [-1]");
    g_assert_null(cp_constants_get(model->constants, "off"));
    g_assert_null(cp_constants_get(model->constants, "both"));
    g_autofree char *warnings = warnings_of(faults);
    assert_contains(warnings, "this power is approximated");
}

static void test_stop(void)
{
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_assert_null(
        cp_prism_import(WALK, strlen(WALK), NULL, &(CpControl){.cancellable = cancellable}, faults));
    g_assert_nonnull(strstr(cp_faults_first_error(faults)->message, "stopped"));
}

static void test_notes_and_outline(void)
{
    static const char text[] = "// property: Pmax=? [ F \"a\" ]\nconst K; const L = 1; label \"a\" = x=0;\n"
                               "module m x : [0..K] init 1; b : bool; [] x>0 -> (x'=x-1); endmodule\n"
                               "rewards \"r\" [] true : 1; endrewards";
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autoptr(CpPrismOutline) outline = cp_prism_outline(text, strlen(text), NULL, faults);
    g_assert_cmpstrv(outline->open_constants, ((const char *[]){"K", NULL}));
    g_assert_cmpstrv(outline->integer_variables, ((const char *[]){"x", NULL}));
    g_assert_cmpstrv(outline->labels, ((const char *[]){"a", NULL}));
    g_assert_cmpstr(outline->property, ==, "Pmax=? [ F \"a\" ]");

    const CpPrismOptions options = {.constants = (const char *[]){"K=5", NULL}};
    g_autoptr(CpDocument) document = cp_prism_import(text, strlen(text), &options, NULL, faults);
    g_assert_nonnull(document);
    g_assert_cmpuint(cp_faults_count(faults), ==, 1);
    g_assert_cmpuint(cp_faults_get(faults, 0)->line, ==, 4);
    g_assert_nonnull(strstr(cp_faults_get(faults, 0)->message, "rewards are skipped"));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/prism/reading/walk", test_walk);
    g_test_add_func("/prism/reading/wide-steps-at-the-ends", test_wide_steps_at_the_ends);
    g_test_add_func("/prism/reading/size-ignores-range", test_size_ignores_range);
    g_test_add_func("/prism/reading/states-and-actions", test_states_and_actions);
    g_test_add_func("/prism/reading/as-people-save-it", test_as_people_save_it);
    g_test_add_func("/prism/reading/refusals", test_refusals);
    g_test_add_func("/prism/reading/too-wide-to-unroll", test_too_wide_to_unroll);
    g_test_add_func("/prism/reading/properties-file", test_properties_file);
    g_test_add_func("/prism/reading/constants", test_constants);
    g_test_add_func("/prism/reading/bad-options", test_bad_options);
    g_test_add_func("/prism/reading/unreachable-faults", test_unreachable_faults);
    g_test_add_func("/prism/reading/limits", test_limits);
    g_test_add_func("/prism/reading/stop", test_stop);
    g_test_add_func("/prism/reading/notes-and-outline", test_notes_and_outline);
    return g_test_run();
}
