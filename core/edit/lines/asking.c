#include "core/edit/lines/asking.h"

#include <string.h>

#include "core/base/error.h"
#include "core/document/draft.h"
#include "core/document/expression.h"
#include "core/document/folding.h"

enum {
    MAX_LISTED_QUESTIONS = 10
};

const CpLine *cp_document_asked(const CpDocument *document)
{
    const CpLine *ask = cp_document_first(document, CP_LINE_ASK);
    if (ask != NULL)
        return cp_document_declaration(document, CP_LINE_QUESTION, ask->name.text);
    return cp_document_first(document, CP_LINE_OBJECTIVE) == NULL
               ? cp_document_first(document, CP_LINE_QUESTION)
               : NULL;
}

const CpLine *cp_document_test(const CpDocument *document, const CpTestSyntax **test)
{
    const CpLine *asked = cp_document_asked(document);
    const CpLine *line = asked != NULL ? asked : cp_document_first(document, CP_LINE_THRESHOLD);
    *test = line == NULL ? NULL : asked != NULL ? &line->question.test : &line->test;
    return line != NULL && (*test)->value.text != NULL ? line : NULL;
}

CpMeasure cp_document_measure(const CpDocument *document)
{
    const CpLine *line = cp_document_asked(document);
    return line != NULL ? line->question.measure : CP_MEASURE_REACH;
}

/* With NULL, removes the lines of that kind. */
static CpDocument *with_line(const CpDocument *document, CpLineKind kind, const char *text, CpLinePlace place,
                             GError **error)
{
    g_autoptr(CpDraft) draft = cp_draft_new(document);
    if (text != NULL && place == CP_PLACE_LAST && cp_document_first(document, kind) == NULL)
        cp_draft_insert_after(draft, cp_document_line(document, cp_document_n_lines(document) - 1)->id, text);
    else
        cp_draft_set(draft, kind, text);
    return cp_draft_finish(draft, error);
}

static void refuse_unknown_question(const CpDocument *document, const char *name, GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);
    guint count = 0;
    for (guint i = 0; i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_skim(document, i);
        if (line->kind == CP_LINE_QUESTION && ++count <= MAX_LISTED_QUESTIONS)
            g_string_append_printf(known, "%s'%s'", count > 1 ? ", " : "", line->question.name.text);
    }
    g_set_error(error, CP_ERROR, CP_ERROR_INVALID, "there is no question '%s': the document has %s%s", name,
                count > 0 ? known->str : "none with a name", count > MAX_LISTED_QUESTIONS ? " and more" : "");
}

CpDocument *cp_edit_ask(const CpDocument *document, const char *name, CpLinePlace place, GError **error)
{
    if (name == NULL)
        return with_line(document, CP_LINE_ASK, NULL, place, error);
    if (cp_document_declaration(document, CP_LINE_QUESTION, name) == NULL) {
        refuse_unknown_question(document, name, error);
        return NULL;
    }
    g_autofree char *quoted = cp_name_quote(name);
    g_autofree char *text = g_strconcat("ask ", quoted, NULL);
    return with_line(document, CP_LINE_ASK, text, place, error);
}

static const char *skip_comparison(const char *test)
{
    static const char *const signs[] = {">=", "<=", ">", "<", "≥", "≤"};
    for (guint i = 0; i < G_N_ELEMENTS(signs); i++)
        if (g_str_has_prefix(test, signs[i]))
            return test + strlen(signs[i]);
    return test;
}

CpDocument *cp_edit_set_test(const CpDocument *document, const char *test, CpLinePlace place, GError **error)
{
    g_autofree char *typed = g_strstrip(g_strdup(test != NULL ? test : ""));
    if (*typed != '\0' && !cp_expression_check(skip_comparison(typed), error))
        return NULL;
    g_autofree char *clause = *typed != '\0' ? g_strconcat("threshold ", typed, NULL) : NULL;
    const CpLine *asked = cp_document_asked(document);
    if (asked == NULL)
        return with_line(document, CP_LINE_THRESHOLD, clause, place, error);
    g_autofree char *question = g_strchug(g_strndup(asked->text, asked->question.test_start));
    g_autofree char *text = g_strjoin(" ", question, clause, NULL);
    g_autoptr(CpDraft) draft = cp_draft_new(document);
    cp_draft_replace(draft, asked->id, text);
    return cp_draft_finish(draft, error);
}
