#include "core/edit/lines/question.h"

#include <string.h>

#include "core/base/error.h"
#include "core/document/draft.h"
#include "core/document/expression.h"
#include "core/edit/lines/asking.h"
#include "core/edit/lines/named-question.h"
#include "core/edit/lines/spelling.h"

/* With NULL, removes the lines of that kind. */
static CpDocument *with_line(const CpDocument *document, CpLineKind kind, const char *text, GError **error)
{
    g_autoptr(CpDraft) draft = cp_draft_new(document);
    cp_draft_set(draft, kind, text);
    return cp_draft_finish(draft, error);
}

static CpDocument *with_bound(const CpDocument *document, const char *expression, gboolean stays,
                              GError **error)
{
    g_autofree char *text = g_strconcat("bound ", expression, stays ? " stay" : "", NULL);
    return with_line(document, CP_LINE_BOUND, text, error);
}

CpDocument *cp_edit_set_stay(const CpDocument *document, CpLineKind end, gboolean stays, GError **error)
{
    const CpLine *bound = cp_document_first(document, CP_LINE_BOUND);
    if (cp_document_stays(document, end) == stays)
        return cp_document_ref(document);
    if (end == CP_LINE_FLOOR)
        return with_line(document, CP_LINE_FLOOR, stays ? "floor stay" : NULL, error);
    if (bound != NULL && bound->expression.text != NULL)
        return with_bound(document, bound->expression.text, stays, error);
    g_set_error_literal(error, CP_ERROR, CP_ERROR_INVALID, "the counter has no bound to stay at");
    return NULL;
}

CpDocument *cp_edit_set_bound(const CpDocument *document, const char *expression, GError **error)
{
    g_autofree char *typed = cp_typed_text(expression);
    if (*typed != '\0' && g_ascii_strcasecmp(typed, "inf") != 0 && strcmp(typed, "∞") != 0)
        return cp_expression_check(typed, error)
                   ? with_bound(document, typed, cp_document_stays(document, CP_LINE_BOUND), error)
                   : NULL;
    const CpLine *line = cp_document_first(document, CP_LINE_BOUND);
    const gboolean has_comment = line != NULL && strchr(line->text + line->code_end, '#') != NULL;
    return with_line(document, CP_LINE_BOUND, has_comment ? "bound inf" : NULL, error);
}

CpDocument *cp_edit_set_threshold(const CpDocument *document, const char *expression, GError **error)
{
    return cp_edit_set_test(document, expression, CP_PLACE_USUAL, error);
}

CpDocument *cp_edit_set_start(const CpDocument *document, const char *state, const char *counter,
                              GError **error)
{
    g_autofree char *typed = cp_typed_text(counter);
    if (!cp_expression_check(typed, error))
        return NULL;
    const CpField *old_state, *old_counter;
    const CpLine *holder = cp_asked_start(document, &old_state, &old_counter);
    if (holder != NULL && holder->kind == CP_LINE_QUESTION) {
        g_autoptr(CpDraft) draft = cp_draft_new(document);
        cp_draft_set_question_part(draft, holder->id, CP_QUESTION_START_STATE, state);
        cp_draft_set_question_part(draft, holder->id, CP_QUESTION_START_COUNTER, typed);
        return cp_draft_finish(draft, error);
    }
    g_autofree char *name = cp_name_quote(state);
    g_autofree char *text = g_strdup_printf("start %s at %s", name, typed);
    return with_line(document, CP_LINE_START, text, error);
}

CpDocument *cp_edit_set_objective(const CpDocument *document, CpDirection direction, CpObjective kind,
                                  const char *const *targets, GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "objective %s %s", direction == CP_MAXIMISE ? "max" : "min",
                    cp_objective_keyword(kind));
    if (targets == NULL || targets[0] == NULL)
        g_string_append(text, " *");
    for (guint i = 0; targets != NULL && targets[i] != NULL; i++) {
        g_autofree char *name = cp_name_quote(targets[i]);
        g_string_append_printf(text, "%s %s", i > 0 ? "," : "", name);
    }
    return with_line(document, CP_LINE_OBJECTIVE, text->str, error);
}

/* Reuses the `note` lines that there are, so that they keep their places. */
static void set_note(CpDraft *draft, const CpDocument *document, const char *note)
{
    g_autofree char *typed = cp_typed_text(note);
    g_auto(GStrv) parts = g_strsplit(typed, "\n", -1);
    guint index = 0;
    for (guint i = 0; parts[i] != NULL || index < cp_document_n_lines(document);) {
        const CpLine *old =
            index < cp_document_n_lines(document) ? cp_document_line(document, index++) : NULL;
        if (old != NULL && old->kind != CP_LINE_NOTE)
            continue;
        g_autofree char *text = parts[i] != NULL ? g_strchomp(g_strconcat("note ", parts[i++], NULL)) : NULL;
        if (old == NULL)
            cp_draft_add(draft, text);
        else if (text != NULL)
            cp_draft_replace(draft, old->id, text);
        else
            cp_draft_remove(draft, old->id);
    }
}

CpDocument *cp_edit_set_description(const CpDocument *document, const char *title, const char *note,
                                    GError **error)
{
    g_autoptr(CpDraft) draft = cp_draft_new(document);
    g_autofree char *typed = cp_typed_text(title);
    g_autofree char *text = g_strdelimit(g_strconcat("title ", typed, NULL), "\r\n", ' ');
    cp_draft_set(draft, CP_LINE_TITLE, *typed != '\0' ? text : NULL);
    set_note(draft, document, note);
    return cp_draft_finish(draft, error);
}
