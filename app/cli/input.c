#include "app/cli/input.h"

#include <string.h>

#include "app/cli/output.h"
#include "core/document/file.h"
#include "core/document/folding.h"
#include "core/edit/lines/asking.h"
#include "core/edit/lines/question.h"

/* The name in NAME=EXPR, or NULL. A quoted name may hold '=', and so may one in the expression. */
static char *constant_name(const char *setting, const char **expression)
{
    g_autofree char *text = g_strconcat("const ", setting, NULL);
    const CpLine *line = cp_line_parse(text, CP_NO_LINE, 1, NULL);
    const char *equals = strchr(setting, '=');
    char *name = NULL;
    if (line != NULL && line->kind == CP_LINE_CONST) {
        name = g_strdup(line->constant.name.text);
        equals = strchr(setting + line->constant.name.end - strlen("const "), '=');
    } else if (equals != NULL) {
        name = g_strstrip(g_strndup(setting, equals - setting));
    }
    cp_line_unref(line);
    *expression = equals != NULL ? equals + 1 : NULL;
    return name;
}

static void refuse_unknown_constant(CpInvocation *invocation, const CpDocument *document, const char *name)
{
    enum {
        LONGEST_LIST = 200
    };
    g_autoptr(GString) known = g_string_new(NULL);
    for (guint i = 0; i < cp_document_n_lines(document) && known->len < LONGEST_LIST; i++) {
        const CpLine *line = cp_document_skim(document, i);
        if (line->kind == CP_LINE_CONST)
            g_string_append_printf(known, "%s%s", known->len > 0 ? ", " : "", line->constant.name.text);
    }
    cp_cli_fail(invocation, "--const: the document has no constant '%s' (it has %s%s)", name,
                known->len > 0 ? known->str : "none", known->len >= LONGEST_LIST ? ", ..." : "");
}

static CpDocument *set_constant(CpInvocation *invocation, const CpDocument *document, const char *setting)
{
    const char *expression = NULL;
    g_autofree char *name = constant_name(setting, &expression);
    if (name == NULL) {
        cp_cli_fail(invocation, "--const %s: expected NAME=EXPRESSION, as in p=1/3", setting);
        return NULL;
    }
    if (cp_document_declaration(document, CP_LINE_CONST, name) == NULL) {
        refuse_unknown_constant(invocation, document, name);
        return NULL;
    }
    g_autoptr(GError) error = NULL;
    CpDocument *changed = cp_edit_set_constant(document, name, expression, &error);
    if (changed == NULL)
        cp_cli_fail(invocation, "--const %s: %s", name, error->message);
    return changed;
}

CpDocument *cp_cli_load_document(CpInvocation *invocation)
{
    g_autoptr(CpFaults) faults = cp_faults_new();
    CpDocument *document =
        cp_document_load_digested(invocation->operand, &invocation->digest, &invocation->control, faults);
    cp_cli_report_faults(invocation, invocation->operand, faults);
    for (GStrv setting = invocation->constants; document != NULL && setting != NULL && *setting != NULL;
         setting++) {
        g_autoptr(CpDocument) before = document;
        document = set_constant(invocation, before, *setting);
    }
    return document;
}

/* With --question and --threshold put in. */
static CpDocument *as_asked(CpInvocation *invocation, const CpDocument *document)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(CpDocument) asked = invocation->question != NULL
                                      ? cp_edit_ask(document, invocation->question, CP_PLACE_LAST, &error)
                                      : cp_document_ref(document);
    if (error != NULL)
        cp_cli_fail(invocation, "--question: %s", error->message);
    if (asked == NULL || invocation->threshold == NULL)
        return g_steal_pointer(&asked);
    /* An empty option is a slip, and does not remove the threshold. */
    const gboolean is_empty = *g_strstrip(invocation->threshold) == '\0' && !cp_expression_check("", &error);
    CpDocument *tested =
        is_empty ? NULL : cp_edit_set_test(asked, invocation->threshold, CP_PLACE_LAST, &error);
    if (error != NULL)
        cp_cli_fail(invocation, "--threshold: %s", error->message);
    return tested;
}

/* The option that wrote the line at fault, or NULL if the file did. */
static char *option_at_fault(const CpInvocation *invocation, const CpDocument *document, const CpFault *fault)
{
    const CpLine *line = cp_document_find(document, fault->line_id);
    const CpTestSyntax *test = NULL;
    if (line != NULL && invocation->threshold != NULL && line == cp_document_test(document, &test) &&
        (line->kind == CP_LINE_THRESHOLD || fault->column > cp_line_column(line, line->question.test_start)))
        return g_strdup("--threshold");
    if (line == NULL || line->kind != CP_LINE_CONST || invocation->constants == NULL)
        return NULL;
    for (GStrv setting = invocation->constants; *setting != NULL; setting++) {
        const char *expression = NULL;
        g_autofree char *name = constant_name(*setting, &expression);
        if (line == cp_document_declaration(document, CP_LINE_CONST, name))
            return g_strconcat("--const ", name, NULL);
    }
    return NULL;
}

static void report_model_faults(CpInvocation *invocation, const CpModel *model)
{
    const gboolean is_sound = cp_model_is_sound(model);
    g_autoptr(CpFaults) in_file = cp_faults_new();
    for (guint i = 0; i < cp_faults_count(model->faults); i++) {
        const CpFault *fault = cp_faults_get(model->faults, i);
        /* Warnings about a faulty model are often echoes of its errors. */
        if (fault->severity != (is_sound ? CP_FAULT_WARNING : CP_FAULT_ERROR))
            continue;
        g_autofree char *option = option_at_fault(invocation, model->document, fault);
        if (option == NULL) {
            cp_faults_add(in_file, fault->severity, fault->line_id, fault->line, fault->column, "%s",
                          fault->message);
        } else if (is_sound) {
            cp_cli_note("warning: %s", fault->message);
        } else {
            cp_cli_fail(invocation, "%s: %s", option, fault->message);
            break;
        }
    }
    cp_cli_report_faults(invocation, invocation->operand, in_file);
}

CpModel *cp_cli_compile(CpInvocation *invocation, const CpDocument *document)
{
    g_autoptr(CpDocument) asked = as_asked(invocation, document);
    if (asked == NULL)
        return NULL;
    g_autoptr(CpModel) model = cp_model_compile(asked, &invocation->control);
    report_model_faults(invocation, model);
    return cp_model_is_sound(model) ? g_steal_pointer(&model) : NULL;
}

CpModel *cp_cli_load_model(CpInvocation *invocation)
{
    g_autoptr(CpDocument) document = cp_cli_load_document(invocation);
    return document != NULL ? cp_cli_compile(invocation, document) : NULL;
}

CpStrategy *cp_cli_choose_strategy(CpInvocation *invocation, const CpModel *model, const char *name)
{
    g_autoptr(CpFaults) faults = cp_faults_new();
    CpStrategy *strategy = cp_model_choose_strategy(model, name, faults);
    cp_cli_report_faults(invocation, invocation->operand, faults);
    return strategy;
}

gboolean cp_cli_number(fmpq_t value, CpInvocation *invocation, const CpModel *model, const char *option,
                       const char *text)
{
    g_autoptr(GError) error = NULL;
    if (text == NULL ||
        cp_expression_evaluate(value, text, model != NULL ? model->constants : NULL, NULL, &error))
        return TRUE;
    cp_cli_fail(invocation, "%s: %s", option, error->message);
    return FALSE;
}

gboolean cp_cli_integer(guint64 *value, CpInvocation *invocation, const CpModel *model, const char *option,
                        const char *text, guint64 lowest, guint64 highest)
{
    if (text == NULL)
        return TRUE;
    cp_auto_fmpq(number);
    if (!cp_cli_number(number, invocation, model, option, text))
        return FALSE;
    const fmpz *integer = fmpq_numref(number);
    if (!fmpz_is_one(fmpq_denref(number)) || fmpz_cmp_ui(integer, lowest) < 0 ||
        fmpz_cmp_ui(integer, highest) > 0) {
        cp_cli_fail(invocation, "%s: expected an integer from %" G_GUINT64_FORMAT " to %" G_GUINT64_FORMAT,
                    option, lowest, highest);
        return FALSE;
    }
    *value = fmpz_get_ui(integer);
    return TRUE;
}
