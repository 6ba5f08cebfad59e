/* What the labels of a scene say, and how large they are. */
#include <math.h>

#include "ui/draw/model/scene-private.h"

enum {
    SHORT_TABLE_ROWS = 6,
    MAX_COLUMN_ROWS = 25,
    COLUMN_GAP = 14,
    NOTE_HEIGHT = 16,
    BADGE_WIDTH = 20,
};

/* Keeps the text for as long as the scene, with true minus signs. Takes it over. */
static const char *keep_formula(const CpScene *scene, char *text)
{
    g_autoptr(GString) formula = g_string_new(text);
    g_free(text);
    g_string_replace(formula, "-", "−", 0);
    return g_string_chunk_insert(scene->strings, formula->str);
}

static void size_label(CpSceneLabel *label, const CpTextStyle *style, gboolean has_badge)
{
    label->box = cp_text_measure(label->text, (CpPoint){0, 0}, style);
    if (label->note) {
        label->box.width = fmax(label->box.width, cp_text_width(label->note, &cp_note_style));
        label->box.height += NOTE_HEIGHT;
    }
    label->box.width += has_badge ? BADGE_WIDTH : 0;
}

void cp_scene_label_lines(const CpSceneLabel *label, gboolean has_badge, CpPoint *text, CpPoint *note)
{
    *text = cp_rect_centre(label->box);
    text->x -= has_badge ? BADGE_WIDTH / 2.0 : 0;
    text->y -= label->note ? NOTE_HEIGHT / 2.0 : 0;
    *note = (CpPoint){text->x, label->box.y + label->box.height - NOTE_HEIGHT / 2.0};
}

/* What each outcome without a probability gets. */
static char *implied_share(const CpScene *scene, const CpLine *line)
{
    cp_auto_fmpq(share);
    cp_auto_fmpz(count);
    guint n_sharing;
    if (!cp_action_remainder(share, &n_sharing, line, scene->model->constants) || fmpq_sgn(share) < 0)
        return g_strdup("?");
    fmpz_set_ui(count, MAX(n_sharing, 1));
    fmpq_div_fmpz(share, share, count);
    return cp_fmpq_text(share);
}

static void write_outcomes(const CpScene *scene, CpSceneAction *action)
{
    g_autofree char *share = NULL;
    for (guint i = 0; i < action->n_outcomes; i++) {
        const CpOutcomeSyntax *syntax = &action->line->action.outcomes[i];
        const char *probability = syntax->probability.text;
        const char *update = action->n_outcomes > 1 ? syntax->update.text : NULL;
        CpSceneLabel *label = &action->outcomes[i].label;
        if (action->n_outcomes == 1 && (!probability || g_str_equal(probability, "1")))
            continue;
        if (!probability && !share)
            share = implied_share(scene, action->line);
        label->is_implied = !probability;
        label->text = keep_formula(
            scene, g_strconcat(probability ? probability : share, update ? " | " : "", update, NULL));
        size_label(label, &cp_outcome_style, FALSE);
    }
}

/* The paper's "a | +1", unless the outcomes carry the updates. */
static void write_action(const CpScene *scene, CpSceneAction *action)
{
    const CpLine *line = action->line;
    gboolean shows_update = TRUE;
    for (guint i = 0; action->n_outcomes > 1 && i < action->n_outcomes; i++)
        shows_update &= !line->action.outcomes[i].update.text;
    const char *update = cp_action_update_text(line, CP_WHOLE_LINE);
    g_autofree char *text = g_strconcat(line->action.name.text, shows_update ? " | " : NULL,
                                        keep_formula(scene, g_strdup(*update ? update : "0")), NULL);
    g_autofree char *guard = cp_action_guard_text(line);
    action->label.text = g_string_chunk_insert(scene->strings, text);
    action->label.note = *guard ? keep_formula(scene, g_strconcat("when ", guard, NULL)) : NULL;
    size_label(&action->label, &cp_action_style, action->fault != NULL);
    write_outcomes(scene, action);
}

static void write_row(const CpScene *scene, CpSceneAction *row)
{
    const char *update = row->line->action.update.text;
    g_autofree char *guard = cp_action_guard_text(row->line);
    g_autofree char *outcomes = cp_action_outcomes_text(row->line);
    GString *note = g_string_new(NULL);
    if (update)
        g_string_append_printf(note, "[%s]  ", update);
    if (*guard)
        g_string_append_printf(note, "when %s  ", guard);
    g_string_append_printf(note, "→  %s", outcomes);
    row->label.text = row->line->action.name.text;
    row->label.note = keep_formula(scene, g_string_free(note, FALSE));
}

/* A short table has the first rows, and those with a fault. */
static void write_table(const CpScene *scene, CpSceneAction *bundle)
{
    g_autoptr(GPtrArray) rows = g_ptr_array_new();
    double name_width = 0, note_width = 0;
    for (guint i = scene->states[bundle->source].first_action; i != CP_NO_INDEX; i = scene->actions[i].next) {
        CpSceneAction *row = &scene->actions[i];
        row->label.box = CP_RECT_NONE;
        if (rows->len >= SHORT_TABLE_ROWS && bundle->look->listing != CP_LISTING_FULL_TABLE &&
            !(row->fault && rows->len < MAX_COLUMN_ROWS))
            continue;
        write_row(scene, row);
        name_width = fmax(name_width, cp_text_width(row->label.text, &cp_row_style) + COLUMN_GAP);
        note_width =
            fmax(note_width, cp_text_width(row->label.note, &cp_note_style) + (row->fault ? BADGE_WIDTH : 0));
        g_ptr_array_add(rows, row);
    }

    const guint n_all = scene->states[bundle->source].n_actions;
    g_autofree char *heading = g_strdup_printf(n_all == 1 ? "%u action" : "%u actions", n_all);
    g_autofree char *more = g_strdup_printf("%u more", n_all - rows->len);
    bundle->is_short = rows->len < n_all;
    bundle->label.text = g_string_chunk_insert(scene->strings, heading);
    bundle->label.note = bundle->is_short ? g_string_chunk_insert(scene->strings, more) : NULL;

    const guint n_columns = (guint)ceil(sqrt(MAX(rows->len, 1) / (double)MAX_COLUMN_ROWS));
    const guint per_column = MAX((rows->len + n_columns - 1) / n_columns, 1);
    const double width = fmax(name_width + note_width + 2 * CP_TABLE_PADDING, 190);
    for (guint i = 0; i < rows->len; i++) {
        CpSceneAction *row = rows->pdata[i];
        const guint column = i / per_column;
        row->name_width = name_width;
        row->label.box =
            (CpRect){CP_TABLE_PADDING / 2 + column * width,
                     CP_TABLE_PADDING + (i % per_column + 1) * CP_TABLE_ROW, width, CP_TABLE_ROW};
    }
    bundle->label.box = (CpRect){0, 0, n_columns * width + CP_TABLE_PADDING,
                                 (per_column + 1) * CP_TABLE_ROW + 1.5 * CP_TABLE_PADDING};
}

CpRect cp_scene_table_heading(const CpSceneAction *bundle)
{
    const CpRect table = bundle->label.box;
    return (CpRect){table.x, table.y, table.width, CP_TABLE_ROW + CP_TABLE_PADDING / 2};
}

/* The starting counter as typed; where the counter is shifted, as the axes show it. */
static void write_start(CpScene *scene)
{
    const CpModel *model = scene->model;
    const char *typed = cp_document_find(scene->document, scene->start.line)->start.counter.text;
    cp_auto_fmpz(shifted);
    fmpz_add(shifted, model->asked->start_counter, model->counter_offset);
    const char *value = keep_formula(scene, fmpz_is_zero(model->counter_offset) || !cp_model_is_sound(model)
                                                ? g_strdup(typed)
                                                : cp_fmpz_text(shifted));
    const gboolean is_named = cp_document_first(scene->document, CP_LINE_COUNTER) &&
                              (fmpz_is_zero(model->counter_offset) || cp_model_is_sound(model));
    g_autofree char *text = is_named ? g_strconcat(model->counter_name, " = ", value, NULL) : g_strdup(value);
    scene->start.label.text = g_string_chunk_insert(scene->strings, text);
    size_label(&scene->start.label, &cp_outcome_style, scene->start.fault != NULL);
}

void cp_scene_write_labels(CpScene *scene)
{
    for (guint i = 0; i < scene->n_actions; i++) {
        CpSceneAction *action = &scene->actions[i];
        if (action->form == CP_FORM_BUNDLE)
            write_table(scene, action);
        else if (action->form != CP_FORM_ROW)
            write_action(scene, action);
    }
    if (scene->start.state != CP_NO_INDEX)
        write_start(scene);
}
