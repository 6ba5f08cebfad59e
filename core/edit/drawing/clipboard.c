#include "core/edit/drawing/clipboard.h"

#include <math.h>

#include "core/base/error.h"
#include "core/document/fields.h"
#include "core/edit/drawing/drawing-private.h"
#include "core/edit/lines/question.h"

static gboolean continues_name(const char *c)
{
    return *c == '_' || *c == '\'' || g_unichar_isalnum(g_utf8_get_char(c));
}

/* It may err towards yes, which only copies a constant too many. */
static gboolean mentions(const char *text, const char *name)
{
    for (const char *at = text; *name && (at = strstr(at, name)); at++)
        if ((at == text || !continues_name(g_utf8_prev_char(at))) && !continues_name(at + strlen(name)))
            return TRUE;
    return FALSE;
}

static void append_expressions(GString *expressions, const CpLine *line)
{
    g_autoptr(GPtrArray) fields = cp_line_expressions(line);
    for (guint i = 0; i < fields->len; i++)
        g_string_append_printf(expressions, " %s", ((const CpField *)fields->pdata[i])->text);
}

char *cp_drawing_copy(const CpDocument *document, const CpPart *parts, guint n_parts)
{
    g_autoptr(GHashTable) chosen = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) states = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < n_parts; i++) {
        const CpLine *line = cp_document_find(document, parts[i].line);
        g_hash_table_add(chosen, GUINT_TO_POINTER(parts[i].line));
        if (line && line->kind == CP_LINE_STATE)
            g_hash_table_add(states, (char *)line->state.name.text);
    }

    g_autoptr(CpLooks) looks = cp_looks_read(document);
    g_autoptr(CpDocument) empty = cp_document_new();
    g_autoptr(CpDrawingEdit) clip = cp_drawing_edit_new(empty);
    g_autoptr(GString) expressions = g_string_new(NULL);
    for (guint i = 0; i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_line(document, i);
        const gboolean is_action = line->kind == CP_LINE_ACTION;
        if (!((is_action || line->kind == CP_LINE_STATE) &&
              g_hash_table_contains(chosen, GUINT_TO_POINTER(line->id))) &&
            !(is_action && g_hash_table_contains(states, line->action.state.text)))
            continue;
        cp_look_assign(cp_drawing_look(clip, cp_draft_add(clip->draft, line->text)),
                       cp_looks_get(looks, line->id));
        append_expressions(expressions, line);
    }

    /* From the last, since a constant may use those above it. */
    const CpLineId header = cp_document_first(empty, CP_LINE_HEADER)->id;
    for (guint i = cp_document_n_lines(document); i-- > 0;) {
        const CpLine *line = cp_document_line(document, i);
        if (line->kind == CP_LINE_CONST && mentions(expressions->str, line->constant.name.text)) {
            cp_draft_insert_after(clip->draft, header, line->text);
            append_expressions(expressions, line);
        }
    }
    g_autoptr(CpDocument) copied = cp_drawing_edit_finish(clip, NULL);
    return cp_document_text(copied ? copied : empty);
}

static CpDocument *parse_clip(const char *text, GError **error)
{
    g_autoptr(CpFaults) ignored = cp_faults_new();
    CpDocument *clip = cp_document_parse(text, strlen(text), NULL, ignored);
    if (clip)
        return clip;
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autofree char *headed = g_strconcat("ocmdp 1\n", text, NULL);
    const gboolean has_header = g_regex_match_simple("^\\s*ocmdp\\b", text, G_REGEX_MULTILINE, 0);
    if (!has_header && (clip = cp_document_parse(headed, strlen(headed), NULL, faults)))
        return clip;
    const CpFault *fault = cp_faults_get(has_header ? ignored : faults, 0);
    g_set_error(error, CP_ERROR, CP_ERROR_INVALID, "Cannot paste line %u: %s", fault->line - !has_header,
                fault->message);
    return NULL;
}

typedef struct {
    CpDrawingEdit *edit;
    const CpDocument *clip;
    CpLooks *looks;
    GHashTable *states;  /* a name in the clip -> its name in the document */
    GHashTable *actions; /* the same for "state\naction" */
    GArray *pasted;
} Paste;

static void note_pasted(const Paste *paste, CpLineId id)
{
    const CpPart part = CP_PART(id);
    g_array_append_val(paste->pasted, part);
}

typedef struct {
    double x, y;
} Position;

static GArray *list_positions(const CpDocument *document)
{
    GArray *positions = g_array_new(FALSE, FALSE, sizeof(Position));
    for (guint i = 0; i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_line(document, i);
        Position at;
        if (line->kind == CP_LINE_STATE && cp_state_position(line, NULL, &at.x, &at.y))
            g_array_append_val(positions, at);
    }
    return positions;
}

static gboolean would_crowd(const GArray *old, const GArray *fresh, Position shift)
{
    const double room = 6 * CP_GRID_STEP;
    for (guint i = 0; i < fresh->len; i++)
        for (guint k = 0; k < old->len; k++)
            if (fabs(g_array_index(fresh, Position, i).x + shift.x - g_array_index(old, Position, k).x) <
                    room &&
                fabs(g_array_index(fresh, Position, i).y + shift.y - g_array_index(old, Position, k).y) <
                    room)
                return TRUE;
    return FALSE;
}

/* By whole steps of the grid, so that what was on it stays on it. */
static Position find_shift(const Paste *paste, Position wish)
{
    g_autoptr(GArray) old = list_positions(cp_draft_peek(paste->edit->draft));
    g_autoptr(GArray) fresh = list_positions(paste->clip);
    Position low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    for (guint i = 0; i < fresh->len; i++) {
        const Position at = g_array_index(fresh, Position, i);
        low = (Position){fmin(low.x, at.x), fmin(low.y, at.y)};
        high = (Position){fmax(high.x, at.x), fmax(high.y, at.y)};
    }
    Position shift = {CP_GRID_STEP * floor((wish.x - (low.x + high.x) / 2) / CP_GRID_STEP + 0.5),
                      CP_GRID_STEP * floor((wish.y - (low.y + high.y) / 2) / CP_GRID_STEP + 0.5)};
    while (would_crowd(old, fresh, shift))
        shift.y += 3 * CP_GRID_STEP;
    return shift;
}

static void paste_states(const Paste *paste, Position wish)
{
    const Position shift = find_shift(paste, wish);
    for (guint i = 0; i < cp_document_n_lines(paste->clip); i++) {
        const CpLine *line = cp_document_line(paste->clip, i);
        if (line->kind != CP_LINE_STATE || g_hash_table_contains(paste->states, line->state.name.text))
            continue;
        char *name = cp_drawing_free_state_name(paste->edit, line->state.name.text);
        g_hash_table_insert(paste->states, (char *)line->state.name.text, name);
        Position at;
        const CpLineId id = cp_state_position(line, NULL, &at.x, &at.y)
                                ? cp_drawing_declare_state(paste->edit, name, at.x + shift.x, at.y + shift.y)
                                : cp_drawing_declare_unplaced(paste->edit, name);
        cp_look_assign(cp_drawing_look(paste->edit, id), cp_looks_get(paste->looks, line->id));
        note_pasted(paste, id);
    }
}

static const char *resolve_state(const Paste *paste, const char *name)
{
    const char *renamed = g_hash_table_lookup(paste->states, name);
    if (renamed)
        return renamed;
    if (!cp_document_declaration(cp_draft_peek(paste->edit->draft), CP_LINE_STATE, name))
        note_pasted(paste, cp_drawing_declare_unplaced(paste->edit, name));
    return name;
}

static void paste_action(const Paste *paste, const CpLine *line)
{
    g_autoptr(CpActionWords) words = cp_action_words_new(line);
    const gboolean has_new_state = g_hash_table_contains(paste->states, words->state);
    g_autofree char *key = g_strconcat(words->state, "\n", words->name, NULL);
    words->state = resolve_state(paste, words->state);
    if (!g_hash_table_contains(paste->actions, key))
        g_hash_table_insert(paste->actions, g_strdup(key),
                            cp_drawing_free_action_name(paste->edit, words->state, words->name));
    words->name = g_hash_table_lookup(paste->actions, key);
    for (guint i = 0; i < words->outcomes->len; i++) {
        CpOutcomeWords *outcome = cp_action_words_outcome(words, i);
        outcome->target = resolve_state(paste, outcome->target);
    }
    g_autofree char *text = cp_action_words_spell(words);
    const CpLineId id = cp_draft_add(paste->edit->draft, text);
    /* On its old state, the same look would hide the copy behind the original. */
    if (has_new_state)
        cp_look_assign(cp_drawing_look(paste->edit, id), cp_looks_get(paste->looks, line->id));
    else
        note_pasted(paste, id);
}

/* Takes `document` over. */
static CpDocument *add_constants(CpDocument *document, const CpDocument *clip, GError **error)
{
    for (guint i = 0; document && i < cp_document_n_lines(clip); i++) {
        const CpLine *line = cp_document_line(clip, i);
        if (line->kind != CP_LINE_CONST ||
            cp_document_declaration(document, CP_LINE_CONST, line->constant.name.text))
            continue;
        g_autoptr(CpDocument) before = document;
        document = cp_edit_set_constant(before, line->constant.name.text, line->constant.value.text, error);
    }
    return document;
}

CpDocument *cp_edit_paste(const CpDocument *document, const char *text, double x, double y, GArray *pasted,
                          GError **error)
{
    g_autoptr(CpDocument) clip = parse_clip(text, error);
    if (!clip)
        return NULL;
    g_autoptr(CpDrawingEdit) edit = cp_drawing_edit_new(document);
    if (!cp_document_first(clip, CP_LINE_STATE) && !cp_document_first(clip, CP_LINE_ACTION))
        cp_drawing_refuse(edit, "There is no state or action to paste");
    g_autoptr(CpLooks) looks = cp_looks_read(clip);
    g_autoptr(GHashTable) states = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
    g_autoptr(GHashTable) actions = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    const Paste paste = {edit, clip, looks, states, actions, pasted};
    paste_states(&paste, (Position){x, y});
    for (guint i = 0; i < cp_document_n_lines(clip); i++)
        if (cp_document_line(clip, i)->kind == CP_LINE_ACTION)
            paste_action(&paste, cp_document_line(clip, i));
    return add_constants(cp_drawing_edit_finish(edit, error), clip, error);
}
