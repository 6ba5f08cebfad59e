/* TikZ figures, compiled by pdflatex. */
#include <glib/gstdio.h>
#include <string.h>

#include "tests/support/fixtures.h"
#include "ui/draw/export/catalogue.h"

static const double COLUMN = 8.5 * 72 / 2.54;

static const char AWKWARD[] = "ocmdp 1\nstate \"50% \\\\ {é}\"\naction \"50% \\\\ {é}\" a_1 -> \"50% "
                              "\\\\ {é}\" [+1], \"50% \\\\ {é}\" [-2]\n"
                              "action \"50% \\\\ {é}\" \"#&\" -> \"50% \\\\ {é}\" [-1]\nbound "
                              "10^18\nstart \"50% \\\\ {é}\" at 10^9\n"
                              "objective max top *\nstrategy s\n1..5: \"50% \\\\ {é}\" -> \"#&\"\n6..: "
                              "\"50% \\\\ {é}\" -> a_1\nview chain stage jumps\n";

/* Its states are taken as one, so its labels are ranges. */
static const char THREE_PHASES[] =
    "ocmdp 1\nstate a\nstate b\nstate c\naction a x -> 1/8: b [+1], 1/8: c [+1], a [-1]\n"
    "action b x -> 1/2: c [+1], b [-1]\naction c x -> 3/5: a [+1], b [-1]\nbound 1000\nstart a at 100\n"
    "objective max top *\nview chain states together\n";

static char *folder;

static void write_file(const char *name, const char *text, gssize length)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_assert_true(g_file_set_contents(path, text, length, NULL));
}

static void add_figure(GString *article, const CpModel *model, const char *subject, gboolean is_for_a_column)
{
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    const CpExportInput input = {.model = model,
                                 .question = model->asked,
                                 .strategy = strategy,
                                 .theme = is_for_a_column ? cp_theme_grey() : cp_theme_get(FALSE),
                                 .figure = {.width = is_for_a_column ? COLUMN : 0}};
    g_autoptr(GBytes) tikz = cp_export_run(cp_exports_find(subject, "tikz"), &input, NULL);
    g_autofree char *name = g_strdup_printf("figure%zu.tex", article->len);
    write_file(name, g_bytes_get_data(tikz, NULL), (gssize)g_bytes_get_size(tikz));
    g_string_append_printf(
        article, "\\begin{figure}\\centering\\input{%s}\\caption{A figure.}\\end{figure} Words.\n\n", name);
}

/* Returns the log. */
static char *compile(const char *name)
{
    const char *argv[] = {"pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", name,
                          NULL};
    g_autoptr(GError) error = NULL;
    char *log = NULL;
    int status = 0;
    if (!g_spawn_sync(folder, (char **)argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &log, NULL, &status,
                      &error))
        g_error("this test needs pdflatex and TikZ (texlive-latex-base, texlive-pictures): %s",
                error->message);
    if (!g_spawn_check_wait_status(status, NULL))
        g_error("pdflatex failed:\n%s", log);
    assert_contains(log, "Output written on");
    return log;
}

static void test_two_column_article(void)
{
    static const char *const subjects[] = {"model", "strategy", "chain", "curves"};
    g_autoptr(GString) article =
        g_string_new("\\documentclass[twocolumn]{article}\\usepackage{tikz}\n"
                     "\\setlength\\textwidth{17.5cm}\\setlength\\columnsep{0.5cm}\n\\begin{document}\n");
    g_autoptr(CpModel) paper = fixture_case("paper-compression", NULL);
    g_autoptr(CpModel) awkward = fixture_model(AWKWARD);
    g_autoptr(CpModel) ruin = fixture_case("ruin", NULL);
    for (guint i = 0; i < G_N_ELEMENTS(subjects); i++)
        add_figure(article, paper, subjects[i], TRUE);
    for (guint i = 0; i < 3; i++)
        add_figure(article, awkward, subjects[i], TRUE);
    add_figure(article, ruin, "chain", TRUE);
    g_autoptr(CpModel) phases = fixture_model(THREE_PHASES);
    add_figure(article, phases, "chain", TRUE);
    g_string_append(article, "\\end{document}\n");
    write_file("article.tex", article->str, -1);
    g_autofree char *log = compile("article.tex");
    g_assert_null(strstr(log, "Overfull"));
}

/* With named nodes, and traced in colour. */
static void test_alone(void)
{
    static const char *const subjects[] = {"chain", "curves", "chain"};
    g_autoptr(CpModel) ruin = fixture_case("ruin", NULL);
    g_autoptr(CpModel) phases = fixture_model(THREE_PHASES);
    for (guint i = 0; i < G_N_ELEMENTS(subjects); i++) {
        g_autoptr(GString) unused = g_string_new(NULL);
        add_figure(unused, i < 2 ? ruin : phases, subjects[i], FALSE);
        g_autofree char *log = compile("figure0.tex");
        assert_contains(log, "(1 page");
    }
}

static void remove_folder(void)
{
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
    for (const char *name; (name = g_dir_read_name(dir)) != NULL;) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_remove(path);
    }
    g_rmdir(folder);
    g_free(folder);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    folder = g_dir_make_tmp("counterpoint-tikz-XXXXXX", NULL);
    g_test_add_func("/tikz/two-column-article", test_two_column_article);
    g_test_add_func("/tikz/alone", test_alone);
    const int status = g_test_run();
    remove_folder();
    return status;
}
