#include "core/exchange/generate/generate.h"
#include "tests/fuzz/targets.h"

/* Takes the document, and clears the error. */
static void check_outcome(CpDocument *made, GError **error)
{
    g_autoptr(CpDocument) document = made;
    g_assert_true((document == NULL) == (*error != NULL));
    g_assert_true(*error == NULL || g_utf8_validate((*error)->message, -1, NULL));
    g_clear_error(error);
    if (document != NULL)
        fuzz_check_document(document);
}

void fuzz_table(const char *bytes, gsize length)
{
    g_autofree char *text = g_strndup(bytes, length);
    g_autoptr(CpFaults) warnings = cp_faults_new();
    g_autoptr(GError) error = NULL;
    const CpQueue queue = {
        .down = text, .up = text, .are_rates = TRUE, .constants = (const char *const[]){"p=1/4", NULL}};
    check_outcome(cp_generate_queue(&queue, NULL, warnings, &error), &error);
    check_outcome(cp_generate_sqrt_sum(&(CpSqrtSum){.numbers = text, .total = "5"}, NULL, warnings, &error),
                  &error);
    check_outcome(cp_generate_hamilton(&(CpHamilton){.edges = text}, NULL, warnings, &error), &error);
    for (guint i = 0; i < cp_faults_count(warnings); i++)
        g_assert_true(g_utf8_validate(cp_faults_get(warnings, i)->message, -1, NULL));
}
