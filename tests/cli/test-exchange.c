/* import, export and generate. */
#include <string.h>

#include "tests/cli/program.h"
#include "tests/exchange/export/awkward.h"
#include "tests/support/scratch.h"
#include "ui/draw/export/catalogue.h"

static const char GAME[] = "mdp\nconst int N;\nconst double p;\n"
                           "module game\n  x : [0..N] init 1;\n"
                           "  [timid] x>0 & x<N -> p:(x'=x+1) + 1-p:(x'=x-1);\n"
                           "  [bold] x>1 & x<N -> p:(x'=min(x+2,N)) + 1-p:(x'=x-2);\nendmodule\n"
                           "label \"won\" = x=N;\nrewards true : 1; endrewards\n";

static void assert_exits(Run *run, int code, const char *message)
{
    if (run->exit_code != code)
        g_error("exit code %d: %s", run->exit_code, run->err);
    assert_contains(run->err, message);
    run_free(run);
}

static void assert_optimum(const char *path, const char *expected)
{
    g_autoptr(Run) run = run_cli("synth '%s' --intervals 100 --size 1 --best --json", path);
    g_assert_cmpstr(member_text(run->json, "exact"), ==, expected);
}

static void test_there_and_back(void)
{
    g_autofree char *source = scratch_file("a game.nm", GAME);
    g_autofree char *document = scratch_path("game.ocmdp");
    g_autofree char *exported = scratch_path("again.prism");
    assert_exits(
        run_cli("import '%s' --const N=4,p=0.4 --property 'Pmax=? [ F \"won\" ]' -o '%s'", source, document),
        0, "a game.nm:10:1: warning: rewards are skipped");
    assert_optimum(document, "4/25");
    g_autoptr(Run) fair = run_cli("synth '%s' --const 'p=0.9,p=min(1/2, 1)' --json", document);
    assert_enclosure(fair->json, "1/4", 15);
    assert_exits(run_cli("export '%s' -o '%s'", document, exported), 0, "");
    assert_exits(run_cli("import '%s' -o '%s'", exported, document), 0, "");
    assert_optimum(document, "4/25");
}

static void test_import_messages(void)
{
    g_autofree char *source = scratch_file("game.prism", GAME);
    assert_exits(run_cli("import '%s' --const p=1/2", source), 2,
                 "game.prism:2:11: the constant N has no value");
    assert_exits(run_cli("import '%s' --const N=4,p=1/2 --property 'Pmax=? [ F won ]'", source), 2,
                 "in the property, at character 12");
    assert_exits(run_cli("import '%s' --const N=4,p=1/2 -o '%s'", source, source), 2, "would replace");
    assert_exits(run_cli("import no-such.prism"), 2, "no-such.prism");
    g_autoptr(Run) run = run_cli("import '%s' --const N=10^9 --const p=1/2 --threshold 1/3 --json", source);
    assert_contains(member_text(run->json, "text"), "\nconst N = 10^9\n");
    assert_contains(member_text(run->json, "text"), "\nthreshold 1/3\n");
    g_assert_null(member_text(run->json, "output"));
}

static void test_every_export(void)
{
    static const char *const marks[][2] = {
        {"svg", "<svg"},
        {"pdf", "%PDF"},
        {"png", "PNG"},
        {"tikz", "\\begin{tikzpicture}"},
        {"dot", "digraph"},
        {"prism", "endmodule"},
        {"drn", "@model"},
        {"props", "=? [ F "},
        {"latex", "\\begin{tabular}"},
        {"csv", "from,to"},
        {"smt2", "(check-sat)"},
    };
    g_autofree char *document = scratch_file("awkward.ocmdp", AWKWARD);
    g_autofree char *path = scratch_path("out");
    g_autoptr(Run) help = run_cli("export --help");
    for (guint i = 0; i < cp_exports_count(); i++) {
        const char *subject = cp_exports_get(i)->subject->name, *format = cp_exports_get(i)->format->name;
        assert_exits(run_cli("export '%s' --what %s --to %s -o '%s'", document, subject, format, path), 0,
                     "");
        g_autofree char *content = NULL;
        g_assert_true(g_file_get_contents(path, &content, NULL, NULL));
        gsize mark = 0;
        while (!g_str_equal(marks[mark][0], format))
            g_assert_cmpuint(++mark, <, G_N_ELEMENTS(marks));
        assert_contains(content, marks[mark][1]);
        g_autofree char *listed = g_strdup_printf("^  %s .* %s\\b", subject, format);
        g_assert_true(g_regex_match_simple(listed, help->out, G_REGEX_MULTILINE, 0));
    }
    for (gsize mark = 0; mark < G_N_ELEMENTS(marks); mark++) {
        g_autoptr(Run) run = run_cli("export '%s' --to %s", document, marks[mark][0]);
        assert_contains(run->out, marks[mark][1]);
    }
}

static void test_export_plots(void)
{
    static const char *const plots[][2] = {
        {"actions", "{bold}"},
        {"shortfalls --state s", "{lost by one use}"},
        {"best-value", "{coins}"},
        {"best-choice", "{1: timid, 2: bold}"},
        {"alternatives --at 2", "{timid (chosen)}"},
        {"alternatives --at 7", "{bold (chosen)}"},
        {"intervals --intervals 2 --size 10", "{intervals}"},
        {"endings --strategy mixed", "{probability}"},
        {"play --seed 3 --steps 50", "{step}"},
        {"plays --plays 200", "{certified value 0."},
    };
    g_autofree char *document = scratch_file(
        "stakes.ocmdp",
        "ocmdp 1\ncounter coins\nstate s\naction s timid -> 2/5: s [+1], 3/5: s [-1]\n"
        "action s bold -> 2/5: s [+2], 3/5: s [-2]\nbound 10\nstart s at 5\nobjective max top *\n"
        "strategy mixed\n1..5: s -> timid\n6..: s -> bold\n");
    for (guint i = 0; i < G_N_ELEMENTS(plots); i++) {
        g_autoptr(Run) run =
            run_cli("export '%s' --to tikz --width 8.5cm --grey --what %s", document, plots[i][0]);
        g_assert_cmpstr(run->err, ==, "");
        assert_contains(run->out, plots[i][1]);
    }
    static const char *const faults[][2] = {
        {"actions --state t", "no state 't'"},
        {"actions --seed 2", "no use for --seed"},
        {"actions --strategy mixed", "no use for --strategy"},
        {"model --state s", "no use for --state"},
        {"alternatives --at 10", "no interval holds 10"},
        {"alternatives --at 3/2", "no interval holds 3/2"},
        {"intervals", "--intervals 6"},
        {"plays --plays 0", "--plays"},
        {"why", "best-choice"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(faults); i++)
        assert_exits(run_cli("export '%s' --to svg --what %s", document, faults[i][0]), 2, faults[i][1]);
    assert_exits(run_cli("export '%s' --to dot --what endings", document), 2, "svg, pdf, png, tikz");
    assert_exits(run_cli("export ruin.ocmdp --to svg --what actions"), 2, "no state has a choice");
}

static void test_export_choices(void)
{
    g_autoptr(Run) chain = run_cli("export paper-compression.ocmdp --to prism --what chain --bound 20");
    assert_contains(chain->out, "\ndtmc\n\nconst int BOUND = 20;");
    assert_exits(run_cli("export paper-compression.ocmdp --to prism"), 2, "give it a bound");
    assert_exits(run_cli("export paper-compression.ocmdp --to prism --bound 10^10"), 0, "32-bit");
    g_autoptr(Run) held = run_cli("export mm1.ocmdp --to prism --bound '9 stay'");
    assert_contains(held->out, "+1,BOUND)");
    g_autoptr(Run) stages = run_cli("export ruin.ocmdp --to tikz --stage isolate");
    assert_contains(stages->out, "2  Isolate");
    g_assert_null(strstr(stages->out, "Refine"));
    assert_exits(run_cli("export ruin.ocmdp --to svg --stage two"), 2, "expected partition");
    assert_exits(run_cli("export ruin.ocmdp --to dot --stage jumps"), 2, "no use for --stage");
    assert_exits(run_cli("export queue.ocmdp --to docx"), 2, "svg, pdf");
    assert_exits(run_cli("export queue.ocmdp --what strategy --to drn"), 2, "csv for strategy");
    assert_exits(run_cli("export queue.ocmdp --to csv"), 2, "strategy");
    assert_exits(run_cli("export queue.ocmdp --to svg --randomised"), 2, "no use for a class");
    assert_exits(run_cli("export queue.ocmdp --to png --json"), 2, "not text");
    assert_exits(run_cli("export bad-sum.ocmdp --to dot"), 2, "bad-sum.ocmdp:");
}

static void test_formulae(void)
{
    g_autoptr(Run) given = run_cli("export paper-randomised.ocmdp --to smt2 --threshold 1/2");
    g_autoptr(Run) named =
        run_cli("export paper-randomised.ocmdp --to smt2 --threshold 1/2 --what verification");
    assert_contains(given->out, "(check-sat)");
    g_assert_cmpstr(given->out, ==, named->out);
    g_autoptr(Run) searched =
        run_cli("export paper-compression.ocmdp --to smt2 --threshold 1/2 --randomised");
    assert_contains(searched->out, "forall");
    /* With no strategy to verify, the question is whether there is one. */
    g_autoptr(Run) open = run_cli("export queue.ocmdp --to smt2 --threshold 1/2 --bound 12");
    assert_contains(open->out, "(check-sat)");
}

static void test_generate(void)
{
    g_autofree char *document = scratch_path("made.ocmdp");
    assert_exits(run_cli("generate sqrt-sum --numbers 2,3,5 --total 6 --bounded -o '%s'", document), 0, "");
    assert_exits(run_cli("verify '%s'", document), 1, "");
    g_autofree char *edges = scratch_file("edges.txt", "1 2\r\n2 3\r\n1 3\r\n");
    assert_exits(run_cli("generate hamilton --edges '@%s' --undirected -o '%s'", edges, document), 0, "");
    assert_exits(run_cli("synth '%s'", document), 0, "");
    assert_exits(
        run_cli("generate queue --rates --const mu=2 --down mu --up 1 --capacity 3 -o '%s'", document), 0,
        "");
    assert_optimum(document, "1/7");
    assert_exits(run_cli("generate tree"), 2, "sqrt-sum, hamilton or queue");
    assert_exits(run_cli("generate hamilton --edges a-b --rates"), 2, "--rates is not an option of hamilton");
}

static void test_plots(void)
{
    g_autofree char *path = scratch_path("plot.tex");
    static const char *const commands[][2] = {
        {"sweep ruin.ocmdp --vary p --values 0.6,0.4,0.5", "{probability}"},
        {"distribution mm1.ocmdp --to 9", "{at least}"}};
    for (guint i = 0; i < G_N_ELEMENTS(commands); i++) {
        g_autoptr(Run) run = run_cli("%s --plot '%s' --width 8.5cm --grey", commands[i][0], path);
        g_assert_cmpint(run->exit_code, ==, 0);
        g_assert_cmpstr(run->err, ==, "");
        g_autofree char *tikz = NULL;
        g_assert_true(g_file_get_contents(path, &tikz, NULL, NULL));
        assert_contains(tikz, commands[i][1]);
    }
    assert_exits(run_cli("sweep ruin.ocmdp --vary p --plot plot.docx"), 2, "does not end in .pdf");
    assert_exits(run_cli("distribution mm1.ocmdp --grey"), 2, "need --plot");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cli/exchange/there-and-back", test_there_and_back);
    g_test_add_func("/cli/exchange/import-messages", test_import_messages);
    g_test_add_func("/cli/exchange/every-export", test_every_export);
    g_test_add_func("/cli/exchange/export-choices", test_export_choices);
    g_test_add_func("/cli/export-plots", test_export_plots);
    g_test_add_func("/cli/exchange/formulae", test_formulae);
    g_test_add_func("/cli/exchange/plots", test_plots);
    g_test_add_func("/cli/exchange/generate", test_generate);
    return g_test_run();
}
