/* Edits of the names that expressions use: constants, and the counter. */
#include <string.h>

#include "core/base/error.h"
#include "core/document/draft.h"
#include "core/document/expression.h"
#include "core/document/fields.h"
#include "core/document/limits.h"
#include "core/document/scanner.h"
#include "core/edit/lines/question.h"
#include "core/edit/lines/spelling.h"

/* How often the line's expressions hold the name in any role; with `as_function`, before a bracket. */
static guint count_word(const CpLine *line, const char *name, gboolean as_function)
{
    g_autoptr(GPtrArray) fields = cp_line_expressions(line);
    guint count = 0;
    for (guint i = 0; i < fields->len; i++) {
        g_auto(CpScanner) scanner;
        for (cp_scanner_init(&scanner, ((const CpField *)fields->pdata[i])->text);
             scanner.token.kind != CP_TOKEN_END; cp_scanner_advance(&scanner)) {
            char found[CP_MAX_NAME_BYTES + 1];
            count += cp_scanner_at_name(&scanner) && cp_scanner_copy_name(&scanner, found) > 0 &&
                     strcmp(found, name) == 0 &&
                     (!as_function || cp_scanner_peek(&scanner).kind == CP_TOKEN_OPEN);
        }
    }
    return count;
}

static guint count_uses(const CpLine *line, const CpDocument *document, const char *name)
{
    g_autoptr(GArray) uses = cp_line_constant_uses(line, document, name);
    return uses->len;
}

/* The line above the first use of a constant, or NULL if that use comes after all the constants. */
static const CpLine *place_for_constant(const CpDocument *document, const char *name)
{
    const CpLine *above = NULL;
    gboolean is_early = FALSE;

    for (guint i = 1; i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_line(document, i);
        if (above == NULL && count_uses(line, document, name) > 0)
            above = cp_document_line(document, i - 1);
        is_early |= above != NULL && line->kind == CP_LINE_CONST;
    }
    return is_early ? above : NULL;
}

CpDocument *cp_edit_set_constant(const CpDocument *document, const char *name, const char *expression,
                                 GError **error)
{
    g_autofree char *typed = cp_typed_text(expression);
    if (!cp_expression_check(typed, error))
        return NULL;
    g_autoptr(CpDraft) draft = cp_draft_new(document);
    const CpLine *line = cp_document_declaration(document, CP_LINE_CONST, name);
    if (line != NULL) {
        cp_draft_replace_field(draft, line->id, &line->constant.value, typed);
        return cp_draft_finish(draft, error);
    }
    g_autofree char *quoted = cp_name_quote(name);
    g_autofree char *text = g_strdup_printf("const %s = %s", quoted, typed);
    const CpLine *above = place_for_constant(document, name);
    if (above != NULL)
        cp_draft_insert_after(draft, above->id, text);
    else
        cp_draft_add(draft, text);
    return cp_draft_finish(draft, error);
}

static CpDocument *refuse_clash(const char *name, GError **error)
{
    g_set_error(error, CP_ERROR, CP_ERROR_INVALID,
                "'%s' already stands for something else where this name is used", name);
    return NULL;
}

CpDocument *cp_edit_rename_constant(const CpDocument *document, const char *name, const char *new_name,
                                    GError **error)
{
    const CpLine *declaration = cp_document_declaration(document, CP_LINE_CONST, name);
    const CpLine *rival = cp_document_declaration(document, CP_LINE_CONST, new_name);
    if (declaration == NULL || (rival != NULL && rival != declaration)) {
        g_set_error(error, CP_ERROR, CP_ERROR_INVALID,
                    declaration == NULL ? "there is no constant '%s'" : "there is a constant '%s' already",
                    declaration == NULL ? name : new_name);
        return NULL;
    }
    /* Unquoted, these would read as keywords at the start of a row, or as a bound. */
    static const char *const keywords[] = {"inf", "title", "note", "view", NULL};
    g_autofree char *lower = g_ascii_strdown(new_name, -1);
    g_autofree char *spelling =
        g_strv_contains(keywords, lower) ? g_strdup_printf("\"%s\"", new_name) : cp_name_spell(new_name);

    g_autoptr(CpDraft) draft = cp_draft_new(document);
    for (guint i = 0; i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_line(document, i);
        g_autoptr(GArray) uses = cp_line_constant_uses(line, document, name);
        cp_draft_replace_fields(draft, line->id, (const CpField *)uses->data, uses->len, spelling);
        const CpLine *changed = cp_document_line(cp_draft_peek(draft), i);
        const gboolean is_counter =
            line->kind == CP_LINE_REWARD && g_str_equal(new_name, cp_document_counter_name(document));
        if (count_word(line, new_name, !is_counter) > 0 ||
            (changed != line && count_uses(changed, document, new_name) < uses->len))
            return refuse_clash(new_name, error);
    }
    const CpLine *renamed = cp_document_find(cp_draft_peek(draft), declaration->id);
    cp_draft_replace_field(draft, renamed->id, &renamed->constant.name, spelling);
    return cp_draft_finish(draft, error);
}

CpDocument *cp_edit_remove_constant(const CpDocument *document, const char *name)
{
    g_autoptr(CpDraft) draft = cp_draft_new(document);
    const CpLine *line = cp_document_declaration(document, CP_LINE_CONST, name);
    if (line != NULL)
        cp_draft_remove(draft, line->id);
    return cp_draft_finish(draft, NULL);
}

static gboolean has_index(const CpDocument *document, const char *name)
{
    for (guint i = 0; i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_line(document, i);
        if (line->kind == CP_LINE_ACTION && g_strcmp0(line->action.family.index.text, name) == 0)
            return TRUE;
    }
    return FALSE;
}

/* FALSE where a reward uses the new name already, or an index might take it. */
static gboolean rename_counter(CpDraft *draft, const CpDocument *document, const char *new_name)
{
    const char *name = cp_document_counter_name(document);
    g_autofree char *spelling = cp_name_spell(new_name);
    for (guint i = 0; !g_str_equal(name, new_name) && i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_line(document, i);
        g_autoptr(GArray) uses = cp_line_counter_uses(line, name);
        g_autoptr(GArray) rivals = cp_line_counter_uses(line, new_name);
        const gboolean is_taken =
            uses->len + rivals->len > 0 && cp_document_declaration(document, CP_LINE_CONST, new_name);
        if (is_taken ||
            (uses->len + rivals->len > 0 && line->reward.n_actions > 0 && has_index(document, new_name)))
            return FALSE;
        cp_draft_replace_fields(draft, line->id, (const CpField *)uses->data, uses->len, spelling);
    }
    return TRUE;
}

CpDocument *cp_edit_set_counter(const CpDocument *document, const char *name, const char *offset,
                                GError **error)
{
    g_autofree char *typed = cp_typed_text(name != NULL ? offset : NULL);
    if (*typed != '\0' && !cp_expression_check(typed, error))
        return NULL;
    g_autoptr(CpDraft) draft = cp_draft_new(document);
    if (!rename_counter(draft, document, name != NULL ? name : "counter"))
        return refuse_clash(name != NULL ? name : "counter", error);
    g_autofree char *quoted = name != NULL ? cp_name_quote(name) : NULL;
    g_autofree char *text =
        name != NULL ? g_strconcat("counter ", quoted, *typed != '\0' ? " offset " : "", typed, NULL) : NULL;
    cp_draft_set(draft, CP_LINE_COUNTER, text);
    return cp_draft_finish(draft, error);
}
