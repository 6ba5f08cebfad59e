#include "core/exchange/prism/import.h"
#include "tests/fuzz/targets.h"

/* What follows this line is the file of properties. */
static const char DIVIDE[] = "//properties\n";

void fuzz_prism(const char *bytes, gsize length)
{
    const char *divide = g_strstr_len(bytes, (gssize)length, DIVIDE);
    g_autoptr(GBytes) properties = divide != NULL ? g_bytes_new(divide, bytes + length - divide) : NULL;
    if (divide != NULL)
        length = divide - bytes;

    g_autoptr(CpFaults) outline_faults = cp_faults_new();
    g_autoptr(CpPrismOutline) outline = cp_prism_outline(bytes, length, NULL, outline_faults);
    g_assert_true((outline == NULL) == (cp_faults_first_error(outline_faults) != NULL));

    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autoptr(CpDocument) document =
        cp_prism_import(bytes, length, &(CpPrismOptions){.properties = properties}, NULL, faults);
    g_assert_true((document == NULL) == (cp_faults_first_error(faults) != NULL));
    for (guint i = 0; i < cp_faults_count(faults); i++)
        g_assert_true(g_utf8_validate(cp_faults_get(faults, i)->message, -1, NULL));
    if (document == NULL)
        return;
    g_assert_nonnull(outline);
    g_autoptr(CpModel) model = cp_model_compile(document, NULL);
    g_assert_true(cp_model_is_sound(model));
    fuzz_check_document(document);
}
