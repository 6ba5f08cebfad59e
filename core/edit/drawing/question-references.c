/* The states that the objective and the questions name. */
#include "core/document/fields.h"
#include "core/edit/drawing/drawing-private.h"
#include "core/edit/lines/named-question.h"
#include "core/edit/lines/spelling.h"

GPtrArray *cp_drawing_targets(const CpDocument *document)
{
    GPtrArray *fields = g_ptr_array_new();
    const CpLine *line = cp_asked_line(document);
    for (guint i = 0; line && line->kind == CP_LINE_OBJECTIVE && i < line->objective.n_targets; i++)
        g_ptr_array_add(fields, (gpointer)&line->objective.targets[i]);
    for (guint i = 0; line && line->kind == CP_LINE_QUESTION && i < line->question.goal.n_parts; i++)
        for (guint k = 0; k < line->question.goal.parts[i].n_states; k++)
            g_ptr_array_add(fields, (gpointer)&line->question.goal.parts[i].states[k]);
    return fields;
}

/* Both sets of names may be NULL. */
typedef struct {
    GHashTable *dropped;
    const GPtrArray *added;
} Change;

static void append_names(GString *text, const CpField *names, guint count, const Change *change)
{
    const gsize start = text->len;
    for (guint i = 0; i < count; i++)
        if (!change->dropped || !g_hash_table_contains(change->dropped, names[i].text))
            cp_append_name(g_string_append(text, text->len > start ? ", " : ""), names[i].text);
    for (guint i = 0; change->added && i < change->added->len; i++)
        cp_append_name(g_string_append(text, text->len > start ? ", " : ""), change->added->pdata[i]);
}

/* `line` is NULL where there is no objective yet. */
static void change_objective(CpDrawingEdit *edit, const CpLine *line, const Change *change)
{
    g_autoptr(GString) targets = g_string_new(NULL);
    append_names(targets, line ? line->objective.targets : NULL, line ? line->objective.n_targets : 0,
                 change);
    g_autofree char *text = g_strdup_printf(
        "objective %s %s %s", line && line->objective.direction == CP_MINIMISE ? "min" : "max",
        cp_objective_keyword(line ? line->objective.kind : CP_OBJECTIVE_TERMINATE),
        targets->len ? targets->str : "*");
    cp_draft_set(edit->draft, CP_LINE_OBJECTIVE, text);
}

/* States are added to the first part. A part that loses all its states goes, or with `widens` takes all. */
static char *changed_event(const CpEventSyntax *event, const Change *change, gboolean widens)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < event->n_parts; i++) {
        const CpEventPartSyntax *part = &event->parts[i];
        g_autoptr(GString) names = g_string_new(NULL);
        append_names(names, part->states, part->n_states,
                     &(Change){change->dropped, i == 0 ? change->added : NULL});
        if (names->len == 0 && part->n_states > 0 && !(widens && event->n_parts == 1))
            continue;
        g_autofree char *range = cp_range_spell(&part->range);
        g_string_append_printf(text, "%s%s%s%s", text->len ? " or " : "", names->len ? names->str : "*",
                               *range ? " when " : "", range);
    }
    return g_string_free(text, FALSE);
}

void cp_references_set_targets(CpDrawingEdit *edit, const GPtrArray *states, gboolean are_targets)
{
    if (states->len == 0)
        return;
    g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < states->len; i++)
        g_hash_table_add(names, states->pdata[i]);
    const Change change = {are_targets ? NULL : names, are_targets ? states : NULL};
    const CpLine *line = cp_asked_line(cp_draft_peek(edit->draft));
    if (!line || line->kind == CP_LINE_OBJECTIVE) {
        change_objective(edit, cp_document_first(cp_draft_peek(edit->draft), CP_LINE_OBJECTIVE), &change);
        return;
    }
    if (line->question.measure == CP_MEASURE_AVERAGE) {
        cp_drawing_refuse(edit, "A long-run average has no target: ask another question first");
        return;
    }
    const CpEventSyntax anywhere = {1, &(CpEventPartSyntax){0}};
    const CpEventSyntax *goal = line->question.goal.n_parts > 0 ? &line->question.goal : &anywhere;
    g_autofree char *text = changed_event(
        goal, &change, line->question.measure != CP_MEASURE_TOTAL || goal->parts[0].range.from.text);
    cp_draft_set_question_part(edit->draft, line->id, CP_QUESTION_GOAL,
                               *text || line->question.measure == CP_MEASURE_TOTAL ? text : "*");
}

/* The states that the line mentions and that have just gone. */
static GHashTable *find_gone(const CpLine *line, const CpInventory *before, const CpInventory *after)
{
    GHashTable *gone = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GPtrArray) fields = cp_line_states(line);
    for (guint i = 0; i < fields->len; i++) {
        const char *name = ((const CpField *)fields->pdata[i])->text;
        if (cp_inventory_has_state(before, name) && !cp_inventory_has_state(after, name))
            g_hash_table_add(gone, (char *)name);
    }
    return gone;
}

void cp_questions_prune(CpDrawingEdit *edit, const CpInventory *before, const CpInventory *after)
{
    g_autoptr(GPtrArray) objectives = cp_drawing_lines(edit, CP_LINE_OBJECTIVE);
    g_autoptr(GHashTable) lost = objectives->len > 0 ? find_gone(objectives->pdata[0], before, after) : NULL;
    if (lost && g_hash_table_size(lost) > 0)
        change_objective(edit, objectives->pdata[0], &(Change){.dropped = lost});

    g_autoptr(GPtrArray) questions = cp_drawing_lines(edit, CP_LINE_QUESTION);
    for (guint i = 0; i < questions->len; i++) {
        const CpLine *line = questions->pdata[i];
        g_autoptr(GHashTable) gone = find_gone(line, before, after);
        g_autofree char *goal = changed_event(&line->question.goal, &(Change){.dropped = gone}, FALSE);
        g_autofree char *barrier = changed_event(&line->question.barrier, &(Change){.dropped = gone}, FALSE);
        cp_draft_set_question_part(edit->draft, line->id, CP_QUESTION_BARRIER, barrier);
        /* With no goal left, or no start, it would be another question: it stays as it is, with a fault. */
        if (*goal)
            cp_draft_set_question_part(edit->draft, line->id, CP_QUESTION_GOAL, goal);
    }
}
