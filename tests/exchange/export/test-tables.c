/* Tables and graphs, in which names stay text. */
#include <string.h>

#include "core/exchange/export/dot.h"
#include "core/exchange/export/table.h"
#include "tests/exchange/export/awkward.h"
#include "tests/support/fixtures.h"

static void assert_has(const GString *text, const char *part)
{
    assert_contains(text->str, part);
}

static void test_csv(void)
{
    g_autoptr(CpModel) model = fixture_model(AWKWARD);
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    g_autoptr(GString) out = g_string_new(NULL);
    cp_export_strategy_csv(out, model, strategy);
    g_assert_cmpstr(out->str, ==,
                    "from,to,period,state,action,probability\n"
                    "1,1,,\"'=a,\"\"b\"\"\",x&y,1\n"
                    "2,3,3,\"'=a,\"\"b\"\"\",x&y,1/4\n"
                    "2,3,3,\"'=a,\"\"b\"\"\",module,3/4\n"
                    "4,4,3,\"'=a,\"\"b\"\"\",x&y,1\n");
}

static void test_latex(void)
{
    g_autoptr(CpModel) model = fixture_model(AWKWARD);
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    g_autoptr(GString) out = g_string_new(NULL);
    cp_export_strategy_latex(out, model, strategy);
    assert_has(out, "  \\#jobs\\_ & =a,\\texttt{\\char34}b\\texttt{\\char34} \\\\\n");
    assert_has(out, "  $0$ & x\\&y \\\\\n");
    assert_has(out, "  $[1, 2] + 3k$ & $\\frac{1}{4}$~x\\&y, $\\frac{3}{4}$~module \\\\\n");
}

static void test_latex_minds_guards(void)
{
    g_autoptr(CpModel) model =
        fixture_model("ocmdp 1\nstate s\naction s a [-1] -> s\naction s b [+1] when 1..6 -> s\n"
                      "start s at 1\nobjective max terminate *\nstrategy x\n1..3: s -> b\n4..: s -> b\n");
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    g_autoptr(GString) out = g_string_new(NULL);
    cp_export_strategy_latex(out, model, strategy);
    assert_has(out, "$[1, 3]$ & b \\\\\n");
    assert_has(out, "\\infty)$ & b$^\\dagger$ \\\\\n");
    assert_has(out, "where its guard offers it");
}

static void test_latex_of_many_states(void)
{
    g_autoptr(CpModel) model =
        fixture_model("ocmdp 1\nstate p\nstate q\naction p a -> q\naction p b [-1] -> p\n"
                      "action q a -> p\naction q b [+1] -> q\nbound 3*10^18+1\n"
                      "start p at 1\nobjective max top *\nstrategy s\n1..: p -> a; q -> b\n");
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    g_autoptr(GString) out = g_string_new(NULL);
    cp_export_strategy_latex(out, model, strategy);
    assert_has(out, "counter & $[1, 3 \\cdot 10^{18}]$ \\\\\n  \\hline\n  p & a \\\\\n  q & b \\\\\n");
}

/* What Graphviz makes of it. */
static GString *rendered(const GString *graph)
{
    g_autoptr(GSubprocess) dot = g_subprocess_new(
        G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE, NULL, "dot", "-Tsvg", NULL);
    if (dot == NULL)
        g_error("this test needs dot (graphviz)");
    g_autofree char *picture = NULL;
    g_assert_true(g_subprocess_communicate_utf8(dot, graph->str, NULL, &picture, NULL, NULL));
    g_assert_true(g_subprocess_get_successful(dot));
    return g_string_new(picture);
}

static void test_model_dot(void)
{
    g_autoptr(CpModel) model = fixture_model(AWKWARD);
    g_autoptr(GString) out = g_string_new(NULL);
    cp_export_model_dot(out, model, model->asked);
    g_autoptr(GString) picture = rendered(out);
    assert_has(picture, ">=a,&quot;b&quot;</text>");
    assert_has(picture, ">50% \\ &lt;é&gt;</text>");
    assert_has(picture, ">1/3 | +2</text>");
    assert_has(picture, ">on | +1</text>");
}

static void test_chain_dot(void)
{
    g_autoptr(CpModel) model = fixture_case("paper-compression", NULL);
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    g_autoptr(CpChain) chain =
        cp_chain_build(model, model->asked, strategy, &(CpChainOptions){.digits = 15}, NULL, NULL);
    g_autoptr(GString) out = g_string_new(NULL);
    g_assert_true(cp_export_chain_dot(out, chain, 15, NULL, NULL));
    g_autoptr(GString) picture = rendered(out);
    /* The transitions of the paper's figure, and the arrow to the start. */
    g_assert_cmpuint(g_string_replace(picture, "class=\"edge\"", "", 0), ==, 15 + 1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/export/table/csv", test_csv);
    g_test_add_func("/export/table/latex", test_latex);
    g_test_add_func("/export/table/latex-of-many-states", test_latex_of_many_states);
    g_test_add_func("/export/dot/model", test_model_dot);
    g_test_add_func("/export/dot/chain", test_chain_dot);
    g_test_add_func("/tables/latex-guards", test_latex_minds_guards);
    return g_test_run();
}
