#include "tests/support/fixtures.h"

#include <gio/gio.h>
#include <string.h>

#include "core/chain/solve/evaluate.h"
#include "core/document/file.h"
#include "core/edit/lines/question.h"

char *fixture_path(const char *name)
{
    return g_strdup_printf("%s/tests/cases/%s.ocmdp", g_getenv("CP_SOURCE_DIR"), name);
}

char *fixture_program(const char *name)
{
    return g_build_filename(g_getenv("CP_BUILD_DIR"), "app", name, NULL);
}

void fixture_german_locale(const char *folder)
{
    g_autofree char *locale = g_build_filename(folder, "de_DE.UTF-8", NULL);
    g_autoptr(GSubprocess) compiler = g_subprocess_new(G_SUBPROCESS_FLAGS_NONE, NULL, "localedef", "-i",
                                                       "de_DE", "-f", "UTF-8", locale, NULL);
    if (compiler == NULL || !g_subprocess_wait_check(compiler, NULL, NULL))
        g_error("this test needs localedef and the source of de_DE (locales)");
    g_setenv("LOCPATH", folder, TRUE);
}

static void assert_no_error_fault(const CpFaults *faults, const char *source)
{
    const CpFault *fault = cp_faults_first_error(faults);
    if (fault != NULL)
        g_error("%u:%u: %s\n%s", fault->line, fault->column, fault->message, source);
}

CpDocument *fixture_document(const char *text)
{
    g_autoptr(CpFaults) faults = cp_faults_new();
    CpDocument *document = cp_document_parse(text, strlen(text), NULL, faults);
    assert_no_error_fault(faults, text);
    return document;
}

CpModel *fixture_compile(const char *text)
{
    g_autoptr(CpDocument) document = fixture_document(text);
    return cp_model_compile(document, NULL);
}

CpModel *fixture_model(const char *text)
{
    CpModel *model = fixture_compile(text);
    assert_no_error_fault(model->faults, text);
    return model;
}

CpModel *fixture_case(const char *name, const char *constants)
{
    g_autofree char *path = fixture_path(name);
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autoptr(CpDocument) document = cp_document_load(path, NULL, faults);
    assert_no_error_fault(faults, path);

    g_auto(GStrv) settings = g_strsplit(constants != NULL ? constants : "", " ", -1);
    for (guint i = 0; settings[i] != NULL; i++) {
        g_auto(GStrv) sides = g_strsplit(settings[i], "=", 2);
        g_autoptr(GError) error = NULL;
        g_autoptr(CpDocument) before = document;
        document = cp_edit_set_constant(before, sides[0], sides[1], &error);
        g_assert_no_error(error);
    }
    CpModel *model = cp_model_compile(document, NULL);
    assert_no_error_fault(model->faults, path);
    return model;
}

GPtrArray *fixture_gallery(void)
{
    g_autofree char *folder = g_build_filename(g_getenv("CP_SOURCE_DIR"), "data", "examples", NULL);
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
    GPtrArray *models = g_ptr_array_new_with_free_func((GDestroyNotify)cp_model_unref);
    for (const char *name; (name = g_dir_read_name(dir)) != NULL;) {
        g_autofree char *path = g_build_filename(folder, name, NULL), *text = NULL;
        if (g_str_has_suffix(name, ".ocmdp") && g_file_get_contents(path, &text, NULL, NULL))
            g_ptr_array_add(models, fixture_model(text));
    }
    g_assert_cmpuint(models->len, >=, 10);
    return models;
}

CpStrategy *fixture_strategy(const CpModel *model, const char *name)
{
    g_autoptr(CpFaults) faults = cp_faults_new();
    CpStrategy *strategy = cp_model_choose_strategy(model, name, faults);
    if (strategy == NULL)
        assert_no_error_fault(faults, cp_document_text(model->document));
    return strategy;
}

void fixture_value(CpValue *value, const CpModel *model, guint digits)
{
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    g_autoptr(GError) error = NULL;
    cp_evaluate(value, model, model->asked, strategy, digits, NULL, &error);
    g_assert_no_error(error);
}

void fixture_number(fmpq_t number, const char *expression)
{
    g_autoptr(GError) error = NULL;
    cp_expression_evaluate(number, expression, NULL, NULL, &error);
    g_assert_no_error(error);
}

void assert_encloses(const CpValue *value, const fmpq_t number)
{
    if (arb_contains_fmpq(value->ball, number) && (!value->is_exact || fmpq_equal(value->exact, number)))
        return;
    g_error("[%s, %s] misses %s", cp_value_lower_text(value, 30), cp_value_upper_text(value, 30),
            cp_fmpq_text(number));
}

void assert_encloses_text(const CpValue *value, const char *expression)
{
    cp_auto_fmpq(number);
    fixture_number(number, expression);
    assert_encloses(value, number);
}

void assert_contains(const char *text, const char *part)
{
    if (text == NULL || strstr(text, part) == NULL)
        g_error("expected '%s' in: %s", part, text != NULL ? text : "nothing");
}
