#include "core/edit/lines/reward.h"

#include <string.h>

#include "core/base/error.h"
#include "core/document/expression.h"
#include "core/edit/lines/spelling.h"

CpDocument *cp_edit_add_reward(const CpDocument *document, CpLineId *added, GError **error)
{
    const char *name = NULL;
    for (guint i = 0; i < cp_document_n_lines(document); i++)
        if (cp_document_line(document, i)->kind == CP_LINE_REWARD)
            name = cp_document_line(document, i)->reward.name.text;
    g_autoptr(GString) text = g_string_new("reward ");
    cp_append_name(text, name ? name : "cost");
    g_string_append(text, name ? " = 0" : " = ");
    if (!name)
        cp_append_name(text, cp_document_counter_name(document));
    g_autoptr(CpDraft) draft = cp_draft_new(document);
    *added = cp_draft_add(draft, text->str);
    return cp_draft_finish(draft, error);
}

static gboolean is_last_of_its_name(const CpDocument *document, const CpLine *line)
{
    for (guint i = 0; i < cp_document_n_lines(document); i++) {
        const CpLine *other = cp_document_line(document, i);
        if (other->kind == CP_LINE_REWARD && other->id != line->id &&
            g_str_equal(other->reward.name.text, line->reward.name.text))
            return FALSE;
    }
    return TRUE;
}

static gboolean asks_about(const CpLine *line, const char *reward)
{
    return line->kind == CP_LINE_QUESTION && g_strcmp0(line->question.reward.text, reward) == 0;
}

/* A question that would be left without its reward, or NULL. */
static const CpLine *find_dependant(const CpDocument *document, const CpLine *line)
{
    const gboolean is_last = is_last_of_its_name(document, line);
    for (guint i = 0; is_last && i < cp_document_n_lines(document); i++)
        if (asks_about(cp_document_line(document, i), line->reward.name.text))
            return cp_document_line(document, i);
    return NULL;
}

CpDocument *cp_edit_remove_reward(const CpDocument *document, const CpLine *line, GError **error)
{
    const CpLine *question = find_dependant(document, line);
    if (question) {
        g_set_error(error, CP_ERROR, CP_ERROR_INVALID,
                    "the question '%s' is about this reward: change or remove that first",
                    question->question.name.text);
        return NULL;
    }
    g_autoptr(CpDraft) draft = cp_draft_new(document);
    cp_draft_remove(draft, line->id);
    return cp_draft_finish(draft, error);
}

void cp_draft_retire_reward(CpDraft *draft, const CpLine *line)
{
    g_autofree char *name = cp_name_quote(line->reward.name.text);
    g_autofree char *idle = g_strdup_printf("reward %s = 0", name);
    if (find_dependant(cp_draft_peek(draft), line))
        cp_draft_replace(draft, line->id, idle);
    else
        cp_draft_remove(draft, line->id);
}

CpDocument *cp_edit_rename_reward(const CpDocument *document, const CpLine *line, const char *name,
                                  GError **error)
{
    if (!*name || g_str_equal(name, "time")) {
        g_set_error_literal(error, CP_ERROR, CP_ERROR_INVALID,
                            *name ? "'time' is built in: choose another name" : "a reward needs a name");
        return NULL;
    }
    g_autoptr(CpDraft) draft = cp_draft_new(document);
    g_autofree char *spelling = cp_name_spell(name);
    const gboolean is_last = is_last_of_its_name(document, line);
    for (guint i = 0; is_last && i < cp_document_n_lines(document); i++) {
        const CpLine *other = cp_document_line(document, i);
        if (asks_about(other, line->reward.name.text))
            cp_draft_replace_field(draft, other->id, &other->question.reward, spelling);
    }
    cp_draft_replace_field(draft, line->id, &line->reward.name, spelling);
    return cp_draft_finish(draft, error);
}

CpDocument *cp_edit_set_reward_amount(const CpDocument *document, const CpLine *line, const char *expression,
                                      GError **error)
{
    if (!cp_expression_check(expression, error))
        return NULL;
    g_autoptr(CpDraft) draft = cp_draft_new(document);
    cp_draft_replace_field(draft, line->id, &line->reward.amount, expression);
    return cp_draft_finish(draft, error);
}

char *cp_reward_scope_text(const CpLine *line)
{
    char *scope =
        g_strndup(line->text + line->reward.name.end, line->reward.amount.start - line->reward.name.end);
    *strrchr(scope, '=') = '\0';
    return g_strstrip(scope);
}

static gboolean names_action(const CpDocument *document, const char *name)
{
    for (guint i = 0; i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_line(document, i);
        if (line->kind == CP_LINE_ACTION && g_str_equal(line->action.name.text, name))
            return TRUE;
    }
    return FALSE;
}

/* Puts in the keyword before a lone name, and spells a comparison as a range. */
static char *read_scope(const CpDocument *document, const char *typed, GError **error)
{
    const gboolean is_state = cp_document_declaration(document, CP_LINE_STATE, typed) != NULL;
    g_autofree char *quoted = cp_name_quote(typed);
    if (is_state || names_action(document, typed))
        return g_strconcat(is_state ? "in " : "by ", quoted, NULL);
    g_auto(GStrv) parts = g_regex_split_simple("^(?:(.*?)\\bwhen\\b)?([^\"]*?[<>=≤≥][^\"]*?)(\\bonce)?$",
                                               typed, G_REGEX_CASELESS, 0);
    if (g_strv_length(parts) < 3)
        return g_strdup(typed);
    g_autofree char *range = cp_typed_range(document, parts[2], error);
    return range ? g_strstrip(g_strconcat(parts[1], "when ", range, " ", parts[3], NULL)) : NULL;
}

CpDocument *cp_edit_set_reward_scope(const CpDocument *document, const CpLine *line, const char *typed,
                                     GError **error)
{
    g_autofree char *scope = read_scope(document, typed, error);
    if (!scope)
        return NULL;
    g_autofree char *name = cp_name_quote(line->reward.name.text);
    g_autofree char *text =
        g_strconcat("reward ", name, *scope ? " " : "", scope, " = ", line->reward.amount.text, NULL);
    const CpLine *probe = cp_typed_line(text, error);
    if (!probe)
        return NULL;
    cp_line_unref(probe);
    g_autoptr(CpDraft) draft = cp_draft_new(document);
    cp_draft_replace(draft, line->id, text);
    return cp_draft_finish(draft, error);
}
