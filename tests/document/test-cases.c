/* Every acceptance document opens, and saves as it was typed. */
#include <string.h>

#include "core/document/file.h"
#include "tests/support/fixtures.h"

static void test_documents(void)
{
    g_autofree char *folder = g_build_filename(g_getenv("CP_SOURCE_DIR"), "tests", "cases", NULL);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    guint count = 0;
    for (const char *name; (name = g_dir_read_name(listing)) != NULL;) {
        if (!g_str_has_suffix(name, ".ocmdp"))
            continue;
        count++;
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_autoptr(CpFaults) faults = cp_faults_new();
        g_autoptr(CpDocument) document = cp_document_load(path, NULL, faults);
        g_autoptr(CpModel) model = document != NULL ? cp_model_compile(document, NULL) : NULL;
        g_autoptr(CpStrategy) strategy = NULL;
        if (model != NULL && (model->n_strategies > 0 || !cp_model_is_sound(model)))
            strategy = cp_model_choose_strategy(model, NULL, faults);
        const CpFault *fault = cp_faults_first_error(faults);
        g_test_message("%s: %s", name, fault != NULL ? fault->message : "sound");
        g_assert_cmpint(fault != NULL, ==, g_str_has_prefix(name, "bad-"));
        if (document == NULL || g_str_has_prefix(name, "typed-"))
            continue;
        g_autofree char *typed = NULL;
        g_assert_true(g_file_get_contents(path, &typed, NULL, NULL));
        g_autofree char *saved = cp_document_text(document);
        g_assert_cmpstr(g_strchomp(saved), ==, g_strchomp(typed));
    }
    g_assert_cmpuint(count, >, 60);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cases/documents", test_documents);
    return g_test_run();
}
