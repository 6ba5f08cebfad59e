#include <math.h>

#include "core/base/error.h"
#include "core/edit/drawing/clipboard.h"
#include "core/edit/drawing/drawing-private.h"
#include "core/edit/drawing/namer.h"
#include "core/edit/lines/question.h"
#include "core/edit/lines/spelling.h"

static CpDocument *parse_clip(const char *text, GError **error)
{
    g_autoptr(CpFaults) ignored = cp_faults_new();
    CpDocument *clip = cp_document_parse(text, strlen(text), NULL, ignored);
    if (clip)
        return clip;
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autofree char *headed = g_strconcat("ocmdp 2\n", text, NULL);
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
    CpNamer *state_names;
    GHashTable *action_names; /* the name of a state of the document -> the CpNamer of its actions */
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

#define ROOM (6 * CP_GRID_STEP)

/* By columns as wide as the room that a state needs, and downwards in each. */
static int compare_positions(gconstpointer first, gconstpointer second)
{
    const Position *a = first, *b = second;
    const double across = floor(a->x / ROOM) - floor(b->x / ROOM), order = across != 0 ? across : a->y - b->y;
    return (order > 0) - (order < 0);
}

static guint first_beyond(const GArray *sorted, Position at)
{
    guint low = 0, high = sorted->len;
    while (low < high) {
        const guint middle = low + (high - low) / 2;
        if (compare_positions(&g_array_index(sorted, Position, middle), &at) <= 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static gboolean is_crowded(const GArray *sorted, Position at)
{
    for (int side = -1; side <= 1; side++) {
        const Position bottom = {at.x + side * ROOM, at.y + ROOM};
        for (guint i = first_beyond(sorted, (Position){bottom.x, at.y - ROOM});
             i < sorted->len && compare_positions(&g_array_index(sorted, Position, i), &bottom) < 0; i++)
            if (fabs(g_array_index(sorted, Position, i).x - at.x) < ROOM)
                return TRUE;
    }
    return FALSE;
}

static gboolean would_crowd(const GArray *sorted, const GArray *fresh, Position shift)
{
    for (guint i = 0; i < fresh->len; i++) {
        const Position at = g_array_index(fresh, Position, i);
        if (is_crowded(sorted, (Position){at.x + shift.x, at.y + shift.y}))
            return TRUE;
    }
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
    g_array_sort(old, compare_positions);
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
        const char *name = cp_namer_take(paste->state_names, line->state.name.text);
        g_hash_table_insert(paste->states, (char *)line->state.name.text, (char *)name);
        Position at;
        const CpLineId id = cp_state_position(line, NULL, &at.x, &at.y)
                                ? cp_drawing_declare_state(paste->edit, name, at.x + shift.x, at.y + shift.y)
                                : cp_drawing_declare_unplaced(paste->edit, name);
        cp_looks_carry(paste->edit->looks, id, paste->looks, line->id);
        note_pasted(paste, id);
    }
}

static const char *resolve_state(const Paste *paste, const char *name)
{
    const char *renamed = g_hash_table_lookup(paste->states, name);
    if (renamed)
        return renamed;
    if (!cp_namer_has(paste->state_names, name))
        note_pasted(paste, cp_drawing_declare_unplaced(paste->edit, cp_namer_take(paste->state_names, name)));
    return name;
}

static CpNamer *action_names_of(const Paste *paste, const char *state)
{
    CpNamer *names = g_hash_table_lookup(paste->action_names, state);
    if (!names)
        g_hash_table_insert(paste->action_names, (char *)state, names = cp_namer_new());
    return names;
}

static void reserve_names(const Paste *paste, const CpDocument *document)
{
    for (guint i = 0; i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_line(document, i);
        if (line->kind == CP_LINE_STATE)
            cp_namer_reserve(paste->state_names, line->state.name.text);
        else if (line->kind == CP_LINE_ACTION)
            cp_namer_reserve(action_names_of(paste, line->action.state.text), line->action.name.text);
    }
}

static void paste_action(const Paste *paste, const CpLine *line)
{
    g_autoptr(CpActionWords) words = cp_action_words_new(line);
    const gboolean has_new_state = g_hash_table_contains(paste->states, words->state);
    g_autofree char *key = g_strconcat(words->state, "\n", words->name, NULL);
    words->state = resolve_state(paste, words->state);
    if (!g_hash_table_contains(paste->actions, key))
        g_hash_table_insert(paste->actions, g_strdup(key),
                            (char *)cp_namer_take(action_names_of(paste, words->state), words->name));
    words->name = g_hash_table_lookup(paste->actions, key);
    for (guint i = 0; i < words->outcomes->len; i++) {
        CpOutcomeWords *outcome = cp_action_words_outcome(words, i);
        outcome->target = resolve_state(paste, outcome->target);
    }
    if (paste->edit->is_continuous)
        cp_action_words_spell_shares(words);
    g_autofree char *text = cp_action_words_spell(words);
    const CpLineId id = cp_draft_add(paste->edit->draft, text);
    /* On its old state, the same look would hide the copy behind the original. */
    if (has_new_state)
        cp_looks_carry(paste->edit->looks, id, paste->looks, line->id);
    else
        note_pasted(paste, id);
}

static const char *name_when_pasted(const char *state, const char *action, gconstpointer user_data)
{
    const Paste *paste = user_data;
    g_autofree char *key = g_strconcat(state, "\n", action, NULL);
    const char *renamed = g_hash_table_lookup(action ? paste->actions : paste->states, action ? key : state);
    return renamed || action ? renamed : state;
}

/* Rates keep their meaning only in continuous time. */
static void match_time(CpDrawingEdit *edit, const CpDocument *document, const CpDocument *clip)
{
    if (!cp_document_is_continuous(clip) || edit->is_continuous || !cp_document_first(clip, CP_LINE_ACTION))
        return;
    if (cp_document_first(document, CP_LINE_ACTION))
        cp_drawing_refuse(edit, "These actions have rates: make the time of this model continuous first");
    else
        cp_drawing_set_time(edit, TRUE);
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
    g_autoptr(GHashTable) states = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) actions = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(CpNamer) state_names = cp_namer_new();
    g_autoptr(GHashTable) action_names =
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)cp_namer_free);
    const Paste paste = {edit, clip, looks, states, actions, state_names, action_names, pasted};
    match_time(edit, document, clip);
    reserve_names(&paste, document);
    paste_states(&paste, (Position){x, y});
    for (guint i = 0; i < cp_document_n_lines(clip); i++)
        if (cp_document_line(clip, i)->kind == CP_LINE_ACTION)
            paste_action(&paste, cp_document_line(clip, i));
    cp_rewards_carry(edit, clip, &(CpCopyNames){name_when_pasted, &paste, states});
    return add_constants(cp_drawing_edit_finish(edit, error), clip, error);
}
