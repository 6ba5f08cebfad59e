#include <string.h>

#include "app/library/objects.h"
#include "config.h"
#include "core/base/numbers.h"
#include "core/document/file.h"
#include "core/edit/lines/asking.h"
#include "core/edit/lines/question.h"

const char *counterpoint_version(void)
{
    return CP_VERSION;
}

gpointer cp_library_fail(char **error, const char *message)
{
    if (error != NULL)
        *error = strdup(message);
    return NULL;
}

gpointer cp_library_fail_at(char **error, const char *path, const CpFaults *faults)
{
    const CpFault *fault = cp_faults_first_error(faults);
    g_autofree char *message =
        g_strdup_printf("%s%s%u:%u: %s", path != NULL ? path : "", path != NULL ? ":" : "", fault->line,
                        fault->column, fault->message);
    return cp_library_fail(error, message);
}

static CounterpointModel *model_of(CpDocument *document, const char *path, const CpFaults *faults,
                                   char **error)
{
    if (document == NULL)
        return cp_library_fail_at(error, path, faults);
    CounterpointModel *model = g_new(CounterpointModel, 1);
    *model = (CounterpointModel){document, g_strdup(path)};
    return model;
}

CounterpointModel *counterpoint_model_load(const char *path, char **error)
{
    cp_numbers_enter_thread();
    g_autoptr(CpFaults) faults = cp_faults_new();
    return model_of(cp_document_load(path, NULL, faults), path, faults, error);
}

CounterpointModel *counterpoint_model_parse(const char *text, char **error)
{
    cp_numbers_enter_thread();
    g_autoptr(CpFaults) faults = cp_faults_new();
    return model_of(cp_document_parse(text, strlen(text), NULL, faults), NULL, faults, error);
}

void counterpoint_model_free(CounterpointModel *model)
{
    if (model == NULL)
        return;
    cp_document_unref(model->document);
    g_free(model->path);
    g_free(model);
}

static bool take_edit(CounterpointModel *model, CpDocument *edited, const GError *refusal, char **error)
{
    if (edited == NULL) {
        cp_library_fail(error, refusal->message);
        return false;
    }
    cp_document_unref(model->document);
    model->document = edited;
    return true;
}

bool counterpoint_model_set_constant(CounterpointModel *model, const char *name, const char *expression,
                                     char **error)
{
    cp_numbers_enter_thread();
    if (cp_document_declaration(model->document, CP_LINE_CONST, name) == NULL) {
        g_autofree char *message = g_strdup_printf("the document has no constant '%s'", name);
        cp_library_fail(error, message);
        return false;
    }
    g_autoptr(GError) refusal = NULL;
    CpDocument *edited = cp_edit_set_constant(model->document, name, expression, &refusal);
    return take_edit(model, edited, refusal, error);
}

bool counterpoint_model_set_question(CounterpointModel *model, const char *name, char **error)
{
    cp_numbers_enter_thread();
    g_autoptr(GError) refusal = NULL;
    CpDocument *edited = cp_edit_ask(model->document, name, CP_PLACE_LAST, &refusal);
    return take_edit(model, edited, refusal, error);
}

bool counterpoint_model_set_threshold(CounterpointModel *model, const char *expression, char **error)
{
    cp_numbers_enter_thread();
    g_autoptr(GError) refusal = NULL;
    CpDocument *edited = cp_edit_set_threshold(model->document, expression, &refusal);
    return take_edit(model, edited, refusal, error);
}
