/* The edit itself, names, and states. */
#include "core/base/error.h"
#include "core/edit/drawing/drawing-private.h"
#include "core/edit/drawing/namer.h"
#include "core/edit/lines/named-question.h"
#include "core/edit/lines/spelling.h"

CpDrawingEdit *cp_drawing_edit_new(const CpDocument *document)
{
    CpDrawingEdit *edit = g_new(CpDrawingEdit, 1);
    *edit = (CpDrawingEdit){cp_draft_new(document), cp_looks_read(document), NULL,
                            cp_document_is_continuous(document)};
    return edit;
}

void cp_drawing_edit_free(CpDrawingEdit *edit)
{
    cp_draft_free(edit->draft);
    cp_looks_free(edit->looks);
    g_clear_error(&edit->error);
    g_free(edit);
}

CpDocument *cp_drawing_edit_finish(CpDrawingEdit *edit, GError **error)
{
    if (edit->error) {
        g_propagate_error(error, g_error_copy(edit->error));
        return NULL;
    }
    cp_looks_write(edit->looks, edit->draft);
    return cp_draft_finish(edit->draft, error);
}

void cp_drawing_refuse(CpDrawingEdit *edit, const char *format, ...)
{
    if (edit->error)
        return;
    va_list arguments;
    va_start(arguments, format);
    edit->error = g_error_new_valist(CP_ERROR, CP_ERROR_INVALID, format, arguments);
    va_end(arguments);
}

CpLook *cp_drawing_look(CpDrawingEdit *edit, CpLineId subject)
{
    return cp_looks_change(edit->looks, subject);
}

const CpLine *cp_drawing_line(const CpDrawingEdit *edit, CpLineId id, CpLineKind kind)
{
    const CpLine *line = cp_document_find(cp_draft_peek(edit->draft), id);
    return line && line->kind == kind ? line : NULL;
}

GPtrArray *cp_drawing_lines(const CpDrawingEdit *edit, CpLineKind kind)
{
    const CpDocument *document = cp_draft_peek(edit->draft);
    GPtrArray *lines = g_ptr_array_new_with_free_func((GDestroyNotify)cp_line_unref);
    for (guint i = 0; i < cp_document_n_lines(document); i++)
        if (cp_document_line(document, i)->kind == kind)
            g_ptr_array_add(lines, (gpointer)cp_line_ref(cp_document_line(document, i)));
    return lines;
}

char *cp_drawing_accept_name(CpDrawingEdit *edit, const char *typed)
{
    g_autofree char *name = g_strstrip(g_strdup(typed));
    gboolean is_plain = g_utf8_validate(name, -1, NULL);
    for (const char *c = name; is_plain && *c; c = g_utf8_next_char(c))
        is_plain = !g_unichar_iscntrl(g_utf8_get_char(c));
    if (*name && is_plain)
        return g_steal_pointer(&name);
    cp_drawing_refuse(edit, "%s", *name ? "A name must be plain text on one line" : "A name cannot be empty");
    return NULL;
}

/* The names of the states, or of the actions of one. */
static CpNamer *names_in_use(const CpDrawingEdit *edit, const char *state)
{
    const CpDocument *document = cp_draft_peek(edit->draft);
    CpNamer *names = cp_namer_new();
    for (guint i = 0; i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_line(document, i);
        if (!state && line->kind == CP_LINE_STATE)
            cp_namer_reserve(names, line->state.name.text);
        else if (state && line->kind == CP_LINE_ACTION && g_str_equal(line->action.state.text, state))
            cp_namer_reserve(names, line->action.name.text);
    }
    return names;
}

char *cp_drawing_free_action_name(const CpDrawingEdit *edit, const char *state, const char *wish)
{
    g_autoptr(CpNamer) taken = names_in_use(edit, state);
    char letter[] = "a";
    while (letter[0] < 'z' && cp_namer_has(taken, letter))
        letter[0]++;
    return g_strdup(cp_namer_take(taken, wish ? wish : letter));
}

gboolean cp_drawing_has_action(const CpDrawingEdit *edit, const char *state, const char *name)
{
    g_autoptr(CpNamer) taken = names_in_use(edit, state);
    return cp_namer_has(taken, name);
}

CpLineId cp_drawing_declare_state(CpDrawingEdit *edit, const char *name, double x, double y)
{
    g_autofree char *quoted = cp_name_quote(name);
    g_autofree char *text =
        g_strdup_printf("state %s at (%d, %d)", quoted, cp_coordinate_round(x), cp_coordinate_round(y));
    return cp_draft_add(edit->draft, text);
}

CpLineId cp_drawing_declare_unplaced(CpDrawingEdit *edit, const char *name)
{
    g_autoptr(GString) text = g_string_new("state ");
    cp_append_name(text, name);
    return cp_draft_add(edit->draft, text->str);
}

static gboolean refuse_if_declared(CpDrawingEdit *edit, const char *name)
{
    if (!cp_document_declaration(cp_draft_peek(edit->draft), CP_LINE_STATE, name))
        return FALSE;
    cp_drawing_refuse(edit, "There is a state called “%s” already", name);
    return TRUE;
}

CpLineId cp_drawing_add_state(CpDrawingEdit *edit, const char *name, double x, double y)
{
    g_autoptr(CpNamer) taken = name ? NULL : names_in_use(edit, NULL);
    g_autofree char *chosen =
        name ? cp_drawing_accept_name(edit, name) : g_strdup(cp_namer_take(taken, "s0"));
    if (!chosen || refuse_if_declared(edit, chosen))
        return CP_NO_LINE;
    const gboolean is_first = !cp_document_first(cp_draft_peek(edit->draft), CP_LINE_STATE);
    const CpLineId id = cp_drawing_declare_state(edit, chosen, x, y);
    if (is_first)
        cp_drawing_set_start(edit, id);
    if (is_first && !cp_asked_line(cp_draft_peek(edit->draft)))
        cp_draft_add(edit->draft, "objective max terminate *");
    return id;
}

CpLineId cp_drawing_ensure_state(CpDrawingEdit *edit, const char *name)
{
    /* A name in a file may have blanks at its ends, which a typed one loses. */
    const CpLine *line = cp_document_declaration(cp_draft_peek(edit->draft), CP_LINE_STATE, name);
    g_autofree char *accepted = line ? NULL : cp_drawing_accept_name(edit, name);
    if (accepted)
        line = cp_document_declaration(cp_draft_peek(edit->draft), CP_LINE_STATE, accepted);
    if (line || !accepted)
        return line ? line->id : CP_NO_LINE;
    return cp_drawing_declare_unplaced(edit, accepted);
}

void cp_drawing_move_state(CpDrawingEdit *edit, CpLineId state, double x, double y)
{
    const CpLine *line = cp_drawing_line(edit, state, CP_LINE_STATE);
    double old_x, old_y;
    if (!line || (cp_state_position(line, NULL, &old_x, &old_y) && old_x == x && old_y == y))
        return;
    g_autofree char *text = g_strdup_printf("%.*s at (%d, %d)", (int)line->state.name.end, line->text,
                                            cp_coordinate_round(x), cp_coordinate_round(y));
    cp_draft_replace(edit->draft, state, g_strchug(text));
}

void cp_drawing_rename_state(CpDrawingEdit *edit, CpLineId state, const char *name)
{
    const CpLine *line = cp_drawing_line(edit, state, CP_LINE_STATE);
    g_autofree char *new_name = cp_drawing_accept_name(edit, name);
    if (!line || !new_name || g_str_equal(new_name, line->state.name.text) ||
        refuse_if_declared(edit, new_name))
        return;
    g_autofree char *old_name = g_strdup(line->state.name.text);
    g_autofree char *quoted = cp_name_quote(new_name);
    cp_draft_replace_field(edit->draft, state, &line->state.name, quoted);
    /* A state that was declared twice leaves its mentions to the other declaration. */
    if (!cp_document_declaration(cp_draft_peek(edit->draft), CP_LINE_STATE, old_name))
        cp_references_rename_state(edit, old_name, new_name);
}

void cp_drawing_set_start(CpDrawingEdit *edit, CpLineId state)
{
    const CpLine *line = cp_drawing_line(edit, state, CP_LINE_STATE);
    if (!line)
        return;
    g_autofree char *quoted = cp_name_quote(line->state.name.text);
    const CpField *old_state, *old_counter;
    const CpLine *holder = cp_asked_start(cp_draft_peek(edit->draft), &old_state, &old_counter);
    if (holder) {
        cp_draft_replace_field(edit->draft, holder->id, old_state, quoted);
        return;
    }
    g_autofree char *text = g_strdup_printf("start %s at 1", quoted);
    cp_draft_add(edit->draft, text);
}

/* The names of the states among the parts, borrowed from the document. */
static GPtrArray *state_names(const CpDocument *document, const CpPart *parts, guint n_parts)
{
    GPtrArray *names = g_ptr_array_new();
    for (guint i = 0; i < n_parts; i++) {
        const CpLine *line = cp_document_find(document, parts[i].line);
        if (line && line->kind == CP_LINE_STATE)
            g_ptr_array_add(names, (char *)line->state.name.text);
    }
    return names;
}

static GHashTable *named_targets(const CpDocument *document)
{
    GHashTable *targets = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GPtrArray) fields = cp_drawing_targets(document);
    for (guint i = 0; i < fields->len; i++)
        g_hash_table_add(targets, (char *)((const CpField *)fields->pdata[i])->text);
    return targets;
}

gboolean cp_drawing_are_targets(const CpDocument *document, const CpPart *parts, guint n_parts)
{
    g_autoptr(GHashTable) targets = named_targets(document);
    if (g_hash_table_size(targets) == 0)
        return FALSE;
    g_autoptr(GPtrArray) names = state_names(document, parts, n_parts);
    for (guint i = 0; i < names->len; i++)
        if (!g_hash_table_contains(targets, names->pdata[i]))
            return FALSE;
    return names->len > 0;
}

void cp_drawing_set_targets(CpDrawingEdit *edit, const CpPart *parts, guint n_parts, gboolean are_targets)
{
    g_autoptr(GHashTable) targets = named_targets(cp_draft_peek(edit->draft));
    g_autoptr(GPtrArray) names = state_names(cp_draft_peek(edit->draft), parts, n_parts);
    g_autoptr(GPtrArray) changed = g_ptr_array_new();
    for (guint i = 0; i < names->len; i++)
        if (are_targets ? g_hash_table_add(targets, names->pdata[i])
                        : g_hash_table_remove(targets, names->pdata[i]))
            g_ptr_array_add(changed, names->pdata[i]);
    cp_references_set_targets(edit, changed, are_targets);
}
