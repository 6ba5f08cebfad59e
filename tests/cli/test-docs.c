/* Runs what README.md and docs/ show. In a fenced block, a line that starts with the program's name is a
 * command, and must not be refused. Where it follows a "$ ", the lines below are its output, in which "..."
 * stands for any text. A block that holds a whole document must be sound, and one that begins with a comment
 * such as "# queue.ocmdp" or "// queue.prism" is there under that name for the commands below it. */
#include <string.h>
#include <sys/wait.h>

#include "tests/support/fixtures.h"
#include "tests/support/scratch.h"

static guint n_commands;

/* Copies, since commands write files. */
static void copy_into_scratch(const char *name)
{
    g_autofree char *source = g_build_filename(g_getenv("CP_SOURCE_DIR"), name, NULL);
    g_autofree char *copy = scratch_path(name);
    g_assert_cmpint(g_mkdir_with_parents(copy, 0700), ==, 0);
    g_autoptr(GDir) listing = g_dir_open(source, 0, NULL);
    for (const char *entry; (entry = g_dir_read_name(listing)) != NULL;) {
        g_autofree char *from = g_build_filename(source, entry, NULL);
        g_autofree char *to = g_build_filename(copy, entry, NULL);
        g_autofree char *bytes = NULL;
        gsize length = 0;
        if (g_file_get_contents(from, &bytes, &length, NULL))
            g_assert_true(
                g_file_set_contents_full(to, bytes, (gssize)length, G_FILE_SET_CONTENTS_NONE, 0644, NULL));
    }
}

static void check_output(const char *output, const char *shown)
{
    g_auto(GStrv) parts = g_strsplit(shown, "...", -1);
    for (guint i = 0; parts[i] != NULL; i++) {
        g_autofree char *plain = parts[i];
        parts[i] = g_regex_escape_string(plain, -1);
    }
    g_autofree char *body = g_strjoinv(".*", parts);
    g_autofree char *pattern = g_strconcat("\\A", body, "\\s*\\z", NULL);
    if (!g_regex_match_simple(pattern, output, G_REGEX_DOTALL, 0))
        g_error("the page shows:\n%s\nbut the output is:\n%s", shown, output);
}

static void run_command(const char *command, const char *shown)
{
    g_test_message("%s", command);
    g_autofree char *folder = scratch_path(".");
    g_autofree char *script =
        g_strconcat("set -o pipefail; exec 2>&1; PATH=$CP_BUILD_DIR/app:$PATH\n", command, NULL);
    char *arguments[] = {"bash", "-c", script, NULL};
    g_autofree char *output = NULL;
    int status = 0;
    g_assert_true(
        g_spawn_sync(folder, arguments, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &output, NULL, &status, NULL));
    if (!WIFEXITED(status) || (shown == NULL && WEXITSTATUS(status) > 1))
        g_error("'%s' failed: %s", command, output);
    if (shown != NULL)
        check_output(output, shown);
    n_commands++;
}

static void check_document(const char *block)
{
    if (!g_regex_match_simple("\\A(#.*\n)?ocmdp [12]\n", block, 0, 0))
        return;
    g_autoptr(CpModel) model = fixture_model(block);
    for (guint i = 0; i < model->n_questions; i++)
        g_assert_nonnull(model->questions[i].question);
}

static void save_if_named(const char *block)
{
    g_autoptr(GRegex) pattern = g_regex_new("\\A(?:#|//) ([\\w-]+\\.\\w+)\n", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    g_autofree char *name = g_regex_match(pattern, block, 0, &match) ? g_match_info_fetch(match, 1) : NULL;
    if (name != NULL)
        g_free(scratch_file(name, block));
}

static void check_block(const char *block)
{
    check_document(block);
    save_if_named(block);
    g_autoptr(GRegex) pattern =
        g_regex_new("^(\\$ )?(?:\\./)?(?:build/app/)?(counterpoint-cli (?:.*\\\\\n)*.*)\n"
                    "(?(1)((?:(?!\\$ ).*\n)*))",
                    G_REGEX_MULTILINE, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(pattern, block, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        g_autofree char *command = g_match_info_fetch(match, 2);
        g_autofree char *shown = g_match_info_fetch(match, 3);
        const gboolean is_synopsis = g_regex_match_simple("\\b(FILE|KIND|COMMAND)\\b", command, 0, 0);
        if (!is_synopsis)
            run_command(command, shown != NULL && *g_strchomp(shown) != '\0' ? shown : NULL);
    }
}

static void test_page(gconstpointer path)
{
    copy_into_scratch("data/examples");
    copy_into_scratch("data/prism");
    copy_into_scratch("tests/cases");

    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_auto(GStrv) parts = g_regex_split_simple("^```.*\n", text, G_REGEX_MULTILINE, 0);
    const guint before = n_commands;
    for (guint i = 0; parts[i] != NULL; i++)
        if (i % 2 == 1)
            check_block(parts[i]);
    if (g_str_has_suffix(path, "command-line.md") || g_str_has_suffix(path, "cookbook.md"))
        g_assert_cmpuint(n_commands, >, before);
}

static void add_pages(const char *folder)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name; (name = g_dir_read_name(listing)) != NULL;) {
        g_autofree char *test = g_strconcat("/docs/", name, NULL);
        if (g_str_has_suffix(name, ".md"))
            g_test_add_data_func_full(test, g_build_filename(folder, name, NULL), test_page, g_free);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_autofree char *docs = g_build_filename(g_getenv("CP_SOURCE_DIR"), "docs", NULL);
    add_pages(g_getenv("CP_SOURCE_DIR"));
    add_pages(docs);
    return g_test_run();
}
