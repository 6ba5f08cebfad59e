#include "core/edit/lines/question.h"

#include <string.h>

#include "core/base/error.h"
#include "core/document/draft.h"
#include "core/document/expression.h"
#include "core/document/fields.h"
#include "core/document/limits.h"
#include "core/document/scanner.h"
#include "core/edit/lines/asking.h"

static char *stripped(const char *text)
{
    return g_strstrip(g_strdup(text != NULL ? text : ""));
}

/* With NULL, removes the lines of that kind. */
static CpDocument *with_line(const CpDocument *document, CpLineKind kind, const char *text, GError **error)
{
    g_autoptr(CpDraft) draft = cp_draft_new(document);
    cp_draft_set(draft, kind, text);
    return cp_draft_finish(draft, error);
}

static CpDocument *with_expression(const CpDocument *document, CpLineKind kind, const char *opening,
                                   const char *expression, GError **error)
{
    g_autofree char *typed = stripped(expression);
    if (!cp_expression_check(typed, error))
        return NULL;
    g_autofree char *text = g_strconcat(opening, " ", typed, NULL);
    return with_line(document, kind, text, error);
}

CpDocument *cp_edit_set_bound(const CpDocument *document, const char *expression, GError **error)
{
    g_autofree char *typed = stripped(expression);
    if (*typed != '\0' && g_ascii_strcasecmp(typed, "inf") != 0 && strcmp(typed, "∞") != 0)
        return with_expression(document, CP_LINE_BOUND, "bound", typed, error);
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
    g_autofree char *name = cp_name_quote(state);
    g_autofree char *opening = g_strdup_printf("start %s at", name);
    return with_expression(document, CP_LINE_START, opening, counter, error);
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

CpDocument *cp_edit_set_counter(const CpDocument *document, const char *name, const char *offset,
                                GError **error)
{
    if (name == NULL)
        return with_line(document, CP_LINE_COUNTER, NULL, error);
    g_autofree char *quoted = cp_name_quote(name);
    g_autofree char *typed = stripped(offset);
    g_autofree char *opening = g_strconcat("counter ", quoted, *typed != '\0' ? " offset" : "", NULL);
    return *typed != '\0' ? with_expression(document, CP_LINE_COUNTER, opening, typed, error)
                          : with_line(document, CP_LINE_COUNTER, opening, error);
}

/* Reuses the `note` lines that there are, so that they keep their places. */
static void set_note(CpDraft *draft, const CpDocument *document, const char *note)
{
    g_autofree char *typed = stripped(note);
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
    g_autofree char *typed = stripped(title);
    g_autofree char *text = g_strdelimit(g_strconcat("title ", typed, NULL), "\r\n", ' ');
    cp_draft_set(draft, CP_LINE_TITLE, *typed != '\0' ? text : NULL);
    set_note(draft, document, note);
    return cp_draft_finish(draft, error);
}

/* Appends the line with `spelling` in place of each use of a constant, and gives how many there were. */
static guint substitute(GString *text, const CpLine *line, const char *name, const char *spelling)
{
    g_autoptr(GPtrArray) fields = cp_line_expressions(line);
    guint count = 0, copied = 0;
    for (guint i = 0; i < fields->len; i++) {
        const CpField *field = g_ptr_array_index(fields, i);
        g_auto(CpScanner) scanner;
        for (cp_scanner_init(&scanner, field->text); scanner.token.kind != CP_TOKEN_END;
             cp_scanner_advance(&scanner)) {
            char found[CP_MAX_NAME_BYTES + 1] = "";
            if (cp_scanner_at_name(&scanner))
                cp_scanner_copy_name(&scanner, found);
            if (strcmp(found, name) != 0)
                continue;
            const guint start = field->start + scanner.token.start;
            g_string_append_len(text, line->text + copied, start - copied);
            /* A quoted name may touch a keyword. */
            const gboolean is_quoted = scanner.token.kind == CP_TOKEN_QUOTED;
            if (is_quoted && start > 0 && g_ascii_isalpha(line->text[start - 1]))
                g_string_append_c(text, ' ');
            g_string_append(text, spelling);
            copied = field->start + scanner.token.end;
            if (is_quoted && g_ascii_isalpha(line->text[copied]))
                g_string_append_c(text, ' ');
            count++;
        }
    }
    g_string_append_len(text, line->text + copied, line->code_end - copied);
    return count;
}

/* The line above the first use of a constant, or NULL if that use comes after all the constants. */
static const CpLine *place_for_constant(const CpDocument *document, const char *name)
{
    const CpLine *above = NULL;
    gboolean is_early = FALSE;
    g_autoptr(GString) unused = g_string_new(NULL);
    for (guint i = 1; i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_line(document, i);
        if (above == NULL && substitute(g_string_truncate(unused, 0), line, name, "") > 0)
            above = cp_document_line(document, i - 1);
        is_early |= above != NULL && line->kind == CP_LINE_CONST;
    }
    return is_early ? above : NULL;
}

CpDocument *cp_edit_set_constant(const CpDocument *document, const char *name, const char *expression,
                                 GError **error)
{
    g_autofree char *typed = stripped(expression);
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
        g_strv_contains(keywords, lower) ? g_strdup_printf("\"%s\"", new_name) : cp_name_quote(new_name);

    g_autoptr(CpDraft) draft = cp_draft_new(document);
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_line(document, i);
        if (substitute(g_string_truncate(text, 0), line, name, spelling) > 0)
            cp_draft_replace(draft, line->id, text->str);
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
