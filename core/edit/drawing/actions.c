/* Edits of actions and outcomes. */
#include <math.h>

#include "core/edit/drawing/drawing-private.h"
#include "core/edit/lines/spelling.h"

/* NULL if there is no such action, or no such outcome of it. */
static CpActionWords *take_apart(const CpDrawingEdit *edit, CpPart part)
{
    const CpLine *line = cp_drawing_line(edit, part.line, CP_LINE_ACTION);
    return line && part.outcome < (int)line->action.n_outcomes ? cp_action_words_new(line) : NULL;
}

static const char *state_name(const CpDrawingEdit *edit, CpLineId state)
{
    const CpLine *line = cp_drawing_line(edit, state, CP_LINE_STATE);
    return line ? line->state.name.text : NULL;
}

/* What the user typed without the blanks around it; NULL if that is nothing, or once refused. */
static char *accept_expression(CpDrawingEdit *edit, const char *typed)
{
    g_autofree char *text = g_strstrip(g_strdup(typed));
    g_autoptr(GError) error = NULL;
    if (*text && cp_expression_check(text, &error))
        return g_steal_pointer(&text);
    if (error)
        cp_drawing_refuse(edit, "%s", error->message);
    return NULL;
}

CpLineId cp_drawing_add_action(CpDrawingEdit *edit, CpLineId state, CpLineId target)
{
    const char *from = state_name(edit, state), *to = state_name(edit, target);
    if (!from || !to)
        return CP_NO_LINE;
    g_autofree char *name = cp_drawing_free_action_name(edit, from, NULL);
    g_autoptr(GString) text = g_string_new("action ");
    cp_append_name(text, from);
    g_string_append_printf(text, " %s -> %s", name, edit->is_continuous ? "1: " : "");
    cp_append_name(text, to);
    return cp_draft_add(edit->draft, text->str);
}

static gboolean is_always_guarded(const CpDrawingEdit *edit, const char *state, const char *name)
{
    g_autoptr(GPtrArray) lines = cp_drawing_lines(edit, CP_LINE_ACTION);
    for (guint i = 0; i < lines->len; i++) {
        const CpLine *line = lines->pdata[i];
        if (g_str_equal(line->action.state.text, state) && g_str_equal(line->action.name.text, name) &&
            !line->action.guard.from.text)
            return FALSE;
    }
    return TRUE;
}

void cp_drawing_rename_action(CpDrawingEdit *edit, CpLineId action, const char *name)
{
    g_autoptr(CpActionWords) words = take_apart(edit, CP_PART(action));
    g_autofree char *new_name = cp_drawing_accept_name(edit, name);
    if (!words || !new_name || g_str_equal(new_name, words->name))
        return;
    if (cp_drawing_has_action(edit, words->state, new_name) &&
        !(is_always_guarded(edit, words->state, new_name) &&
          is_always_guarded(edit, words->state, words->name)))
        cp_drawing_refuse(edit, "“%s” has an action called “%s” already; only guarded actions share a name",
                          words->state, new_name);
    else
        cp_references_rename_action(edit, words->state, words->name, new_name);
}

typedef struct {
    const char *state, *action, *new_state, *new_action;
} Move;

static const char *name_after_move(const char *state, const char *action, gconstpointer user_data)
{
    const Move *move = user_data;
    if (!g_str_equal(state, move->state) || (action && !g_str_equal(action, move->action)))
        return NULL;
    return action ? move->new_action : move->new_state;
}

void cp_drawing_set_source(CpDrawingEdit *edit, CpLineId action, CpLineId state)
{
    g_autoptr(CpActionWords) words = take_apart(edit, CP_PART(action));
    const char *source = state_name(edit, state);
    if (!words || !source || g_str_equal(source, words->state))
        return;
    g_autoptr(CpDocument) before = cp_draft_finish(edit->draft, NULL);
    g_autofree char *name = cp_drawing_free_action_name(edit, source, words->name);
    words->state = source;
    words->name = name;
    cp_action_words_write(words, edit);
    cp_look_reset(cp_drawing_look(edit, action));
    if (!before)
        return;
    const Move move = {words->line->action.state.text, words->line->action.name.text, source, name};
    cp_rewards_carry(edit, before, &(CpCopyNames){.name = name_after_move, .user_data = &move});
    cp_references_prune(edit, before);
}

void cp_drawing_set_guard(CpDrawingEdit *edit, CpLineId action, const char *range)
{
    g_autoptr(CpActionWords) words = take_apart(edit, CP_PART(action));
    if (!words)
        return;
    g_autoptr(GError) error = NULL;
    char *guard = cp_typed_range(cp_draft_peek(edit->draft), range, &error);
    if (!guard) {
        cp_drawing_refuse(edit, "%s", error->message);
        return;
    }
    g_free(words->guard);
    words->guard = guard;
    cp_action_words_write(words, edit);
}

/* NULL for none, and once refused. */
static char *accept_family(CpDrawingEdit *edit, const char *typed)
{
    g_autofree char *text = cp_typed_text(typed);
    g_autofree char *probe =
        g_strconcat("action s a -> s ", g_str_has_prefix(text, "for ") ? "" : "for ", text, NULL);
    const CpLine *line = *text ? cp_typed_line(probe, NULL) : NULL;
    char *family = line && line->action.n_outcomes == 1 ? cp_action_family_text(line, 0) : NULL;
    if (*text && !family)
        cp_drawing_refuse(edit, "Give an index and its range, as in “k in 1..50”");
    cp_line_unref(line);
    return family;
}

void cp_drawing_set_family(CpDrawingEdit *edit, CpPart part, const char *typed)
{
    g_autoptr(CpActionWords) words = take_apart(edit, part);
    g_autofree char *family = accept_family(edit, typed);
    g_autoptr(CpDocument) before = cp_draft_finish(edit->draft, NULL);
    if (!words || !before)
        return;
    if (part.outcome == CP_WHOLE_LINE)
        words->family = family;
    else
        cp_action_words_outcome(words, part.outcome)->family = family;
    cp_action_words_write(words, edit);
    cp_references_prune(edit, before);
}

/* A rise is written with its sign, as the drawing shows it. */
static char *accept_update(CpDrawingEdit *edit, const char *typed)
{
    const char *sign = typed + strspn(typed, " \t");
    g_autofree char *text = accept_expression(edit, *sign == '=' ? sign + 1 : typed);
    if (*sign == '=' && !text)
        cp_drawing_refuse(edit, "Say what the counter is set to, as in “=10”");
    if (*sign == '=' && text)
        return g_strconcat("=", text, NULL);
    if (text && text[0] != '0' && text[strspn(text, "0123456789")] == '\0')
        return g_strconcat("+", text, NULL);
    return g_steal_pointer(&text);
}

void cp_drawing_set_update(CpDrawingEdit *edit, CpPart part, const char *expression)
{
    g_autoptr(CpActionWords) words = take_apart(edit, part);
    g_autofree char *update = accept_update(edit, expression);
    g_autofree char *old = words ? cp_action_update_text(words->line, part.outcome) : NULL;
    if (!words || g_strcmp0(update, old) == 0)
        return;
    /* An outcome's index is known only in the outcome. */
    const gboolean is_whole = part.outcome == CP_WHOLE_LINE ||
                              (words->outcomes->len == 1 && !cp_action_words_outcome(words, 0)->family);
    for (guint i = 0; i < words->outcomes->len; i++) {
        CpOutcomeWords *outcome = cp_action_words_outcome(words, i);
        if (is_whole)
            outcome->update = NULL;
        else if ((int)i == part.outcome)
            outcome->update = update;
        else if (words->update)
            outcome->update = words->update;
    }
    words->update = is_whole ? update : NULL;
    cp_action_words_write(words, edit);
}

static void step_one_update(CpDrawingEdit *edit, CpPart part, int step)
{
    g_autofree char *text =
        cp_action_update_text(cp_drawing_line(edit, part.line, CP_LINE_ACTION), part.outcome);
    gint64 value = 0;
    if (*text && !g_ascii_string_to_signed(text, 10, G_MININT, G_MAXINT, &value, NULL))
        return;
    g_autofree char *stepped = g_strdup_printf("%" G_GINT64_FORMAT, value + step);
    cp_drawing_set_update(edit, part, stepped);
}

void cp_drawing_step_update(CpDrawingEdit *edit, CpPart part, int step)
{
    g_autoptr(CpActionWords) words = take_apart(edit, part);
    if (!words)
        return;
    gboolean is_split = FALSE;
    for (guint i = 0; part.outcome == CP_WHOLE_LINE && i < words->outcomes->len; i++)
        is_split |= cp_action_words_outcome(words, i)->update != NULL;
    for (guint i = 0; i < (is_split ? words->outcomes->len : 1); i++)
        step_one_update(edit, is_split ? (CpPart){part.line, (int)i} : part, step);
}

void cp_drawing_set_outcomes(CpDrawingEdit *edit, CpLineId action, const char *text)
{
    g_autoptr(CpActionWords) words = take_apart(edit, CP_PART(action));
    if (!words)
        return;
    g_autoptr(GError) error = NULL;
    g_autofree char *probe = g_strconcat("action s a -> ", text, NULL);
    const CpLine *line = cp_typed_line(probe, &error);
    if (!line) {
        cp_drawing_refuse(edit, "%s", error->message);
        return;
    }
    g_autoptr(CpActionWords) typed = cp_action_words_new(line);
    cp_line_unref(line);
    if (typed->outcomes->len != words->outcomes->len)
        cp_look_reset(cp_drawing_look(edit, action));
    g_array_append_vals(g_array_set_size(words->outcomes, 0), typed->outcomes->data, typed->outcomes->len);
    for (guint i = 0; i < words->outcomes->len; i++) {
        cp_drawing_ensure_state(edit, cp_action_words_outcome(words, i)->target);
        if (cp_action_words_outcome(words, i)->update)
            words->update = NULL;
        if (edit->is_continuous && !cp_action_words_outcome(words, i)->probability)
            cp_action_words_outcome(words, i)->probability = "1";
    }
    cp_action_words_write(words, edit);
}

CpPart cp_drawing_add_outcome(CpDrawingEdit *edit, CpLineId action, CpLineId target)
{
    g_autoptr(CpActionWords) words = take_apart(edit, CP_PART(action));
    const CpOutcomeWords added = {.probability = edit->is_continuous ? "1" : NULL,
                                  .target = state_name(edit, target)};
    if (!words || !added.target)
        return CP_NO_PART;
    if (words->outcomes->len == 1) {
        CpOutcomeWords *only = cp_action_words_outcome(words, 0);
        if (!edit->is_continuous && g_strcmp0(only->probability, "1") == 0)
            only->probability = NULL;
        cp_look_reset(cp_drawing_look(edit, action));
    }
    g_array_append_val(words->outcomes, added);
    cp_action_words_write(words, edit);
    return (CpPart){action, (int)words->outcomes->len - 1};
}

void cp_drawing_set_probability(CpDrawingEdit *edit, CpPart outcome, const char *expression)
{
    g_autoptr(CpActionWords) words = take_apart(edit, outcome);
    g_autofree char *probability = accept_expression(edit, expression);
    if (!words)
        return;
    cp_action_words_outcome(words, MAX(outcome.outcome, 0))->probability =
        probability || !edit->is_continuous ? probability : "1";
    cp_action_words_write(words, edit);
}

void cp_drawing_set_destination(CpDrawingEdit *edit, CpPart outcome, CpLineId state)
{
    g_autoptr(CpActionWords) words = take_apart(edit, outcome);
    const char *target = state_name(edit, state);
    const guint index = MAX(outcome.outcome, 0);
    if (!words || !target || g_str_equal(target, cp_action_words_outcome(words, index)->target))
        return;
    g_autofree char *quoted = cp_name_quote(target);
    cp_draft_replace_field(edit->draft, outcome.line, &words->line->action.outcomes[index].target, quoted);
    CpLook *look = cp_drawing_look(edit, outcome.line);
    cp_look_set_bend(look, index, NAN);
    look->loop = NAN;
}
