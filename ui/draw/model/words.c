/* What the labels of a scene say, and how large they are. */
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "core/edit/lines/named-question.h"
#include "core/edit/lines/spelling.h"
#include "core/text/typeset.h"
#include "ui/draw/model/scene-private.h"

enum {
    SHORT_TABLE_ROWS = 6,
    MAX_COLUMN_ROWS = 25,
    COLUMN_GAP = 14,
    NOTE_HEIGHT = 16,
    BADGE_WIDTH = 20,
    LONGEST_NARROW_NOTE = 170,
};

char *cp_scene_set_formula(const CpScene *scene, const char *text)
{
    g_autofree char *set = scene->medium != CP_SCENE_SCREEN ? cp_typeset_formula(text) : NULL;
    GString *formula = g_string_new(set != NULL ? set : text);
    g_string_replace(formula, "-", "−", 0);
    return g_string_free(formula, FALSE);
}

/* Keeps the text for as long as the scene. Takes it over. */
static const char *keep_formula(const CpScene *scene, char *text)
{
    g_autofree char *formula = cp_scene_set_formula(scene, text);
    g_free(text);
    return g_string_chunk_insert(scene->strings, formula);
}

/* On a narrow page, each clause of a long note has a line of its own. */
static const char *break_clauses(const CpScene *scene, const char *note)
{
    if (scene->medium != CP_SCENE_NARROW_PAGE || cp_text_width(note, &cp_note_style) <= LONGEST_NARROW_NOTE)
        return note;
    g_autoptr(GString) lines = g_string_new(note);
    g_string_replace(lines, " · ", "\n", 0);
    g_string_replace(lines, "; ", "\n", 0);
    return g_string_chunk_insert(scene->strings, lines->str);
}

static void size_label(const CpScene *scene, CpSceneLabel *label, const CpTextStyle *usual,
                       gboolean has_badge)
{
    const CpTextStyle style = cp_scene_style(scene, *usual),
                      note_style = cp_scene_style(scene, cp_note_style);
    label->box = cp_text_measure(label->text, (CpPoint){0, 0}, &style);
    if (label->note) {
        label->note = break_clauses(scene, label->note);
        const CpRect note = cp_text_measure(label->note, (CpPoint){0, 0}, &note_style);
        label->note_overhang = strchr(label->note, '\n') != NULL ? note.height - NOTE_HEIGHT : 0;
        label->box.width = fmax(label->box.width, note.width);
        label->box.height += NOTE_HEIGHT + label->note_overhang;
    }
    label->box.width += has_badge ? BADGE_WIDTH : 0;
}

void cp_scene_label_lines(const CpSceneLabel *label, gboolean has_badge, CpPoint *text, CpPoint *note)
{
    *text = cp_rect_centre(label->box);
    text->x -= has_badge ? BADGE_WIDTH / 2.0 : 0;
    const double half_note = (NOTE_HEIGHT + label->note_overhang) / 2;
    text->y -= label->note ? half_note : 0;
    *note = (CpPoint){text->x, label->box.y + label->box.height - half_note};
}

/* What each outcome without a probability gets. */
static char *implied_share(const CpScene *scene, const CpLine *line)
{
    cp_auto_fmpq(share);
    cp_auto_fmpz(count);
    guint n_sharing;
    if (!cp_action_remainder(share, &n_sharing, line, scene->model->constants))
        return g_strdup(cp_action_has_family(line) ? _("the rest") : "?");
    if (fmpq_sgn(share) < 0)
        return g_strdup("?");
    fmpz_set_ui(count, MAX(n_sharing, 1));
    fmpq_div_fmpz(share, share, count);
    return cp_action_share_text(line, share);
}

/* A reset is written as an assignment. */
static char *update_sign(const CpLine *line, int outcome)
{
    g_autofree char *update = cp_action_update_text(line, outcome);
    return update[0] == '=' ? g_strconcat(":= ", update + 1, NULL) : g_steal_pointer(&update);
}

static gboolean outcomes_carry_updates(const CpLine *line)
{
    for (guint i = 0; i < line->action.n_outcomes; i++) {
        const CpOutcomeSyntax *outcome = &line->action.outcomes[i];
        if (outcome->update.text && (line->action.n_outcomes > 1 || outcome->family.index.text))
            return TRUE;
    }
    return FALSE;
}

static void write_outcomes(const CpScene *scene, CpSceneAction *action, gboolean has_rates)
{
    const CpLine *line = action->line;
    const gboolean has_updates = outcomes_carry_updates(line);
    g_autofree char *share = NULL;
    for (guint i = 0; i < action->n_outcomes; i++) {
        const CpOutcomeSyntax *syntax = &line->action.outcomes[i];
        const char *weight = syntax->probability.text;
        CpSceneLabel *label = &action->outcomes[i].label;
        if (action->n_outcomes == 1 && !has_rates && !syntax->family.index.text &&
            (!weight || g_str_equal(weight, "1")))
            continue;
        if (!weight && !share)
            share = has_rates ? g_strdup("?") : implied_share(scene, line);
        g_autofree char *update = has_updates && syntax->update.text ? update_sign(line, (int)i) : NULL;
        g_autofree char *family = cp_action_family_text(line, (int)i);
        label->is_implied = !weight;
        label->text = keep_formula(scene, g_strconcat(has_rates ? _("rate ") : "", weight ? weight : share,
                                                      update ? " | " : "", update, NULL));
        label->note = *family ? keep_formula(scene, g_strconcat(_("for "), family, NULL)) : NULL;
        size_label(scene, label, &cp_outcome_style, FALSE);
    }
}

/* "stake(a)" for a family. */
static const char *keep_name(const CpScene *scene, const CpLine *line)
{
    if (!line->action.family.index.text)
        return line->action.name.text;
    g_autofree char *name = g_strdup_printf("%s(%s)", line->action.name.text, line->action.family.index.text);
    return g_string_chunk_insert(scene->strings, name);
}

static void append_clause(GString *note, const char *keyword, const char *clause)
{
    if (*clause)
        g_string_append_printf(note, "%s%s%s", note->len > 0 ? " · " : "", keyword, clause);
}

/* Which members it has, when it is offered and what it earns. */
static GString *action_note(const CpScene *scene, const CpLine *line, const CpPayments *payments)
{
    g_autofree char *family = cp_action_family_text(line, CP_WHOLE_LINE), *guard = cp_action_guard_text(line);
    g_autofree char *paid = cp_payments_text(payments, line->action.state.text, line->action.name.text);
    GString *note = g_string_new(NULL);
    g_autofree char *members = cp_scene_set_formula(scene, family),
                    *range = cp_scene_set_formula(scene, guard);
    append_clause(note, _("for "), members);
    append_clause(note, _("when "), range);
    append_clause(note, "", paid);
    return note;
}

/* The paper's "a | +1", unless the outcomes carry the updates. */
static void write_action(const CpScene *scene, CpSceneAction *action, const CpPayments *payments)
{
    const CpLine *line = action->line;
    g_autofree char *update = update_sign(line, CP_WHOLE_LINE);
    g_autofree char *text = g_strconcat(keep_name(scene, line), outcomes_carry_updates(line) ? NULL : " | ",
                                        keep_formula(scene, g_strdup(*update ? update : "0")), NULL);
    g_autoptr(GString) note = action_note(scene, line, payments);
    action->label.text = g_string_chunk_insert(scene->strings, text);
    action->label.note = note->len > 0 ? g_string_chunk_insert(scene->strings, note->str) : NULL;
    size_label(scene, &action->label, &cp_action_style, action->fault != NULL);
}

/* All that follows an action's name in a table. */
static char *row_note(const CpScene *scene, const CpLine *line, const CpPayments *payments)
{
    g_autofree char *update = line->action.update.text ? cp_action_update_text(line, CP_WHOLE_LINE) : NULL;
    g_autofree char *outcomes = cp_action_outcomes_text(line);
    g_autoptr(GString) conditions = action_note(scene, line, payments);
    GString *note = g_string_new(NULL);
    if (update)
        g_string_append_printf(note, "[%s]  ", update);
    if (conditions->len > 0)
        g_string_append_printf(note, "%s  ", conditions->str);
    g_string_append_printf(note, "→  %s", outcomes);
    g_string_replace(note, "-", "−", 0);
    return g_string_free(note, FALSE);
}

char *cp_action_in_words(const CpScene *scene, const CpLine *line, const CpPayments *payments)
{
    g_autofree char *note = row_note(scene, line, payments);
    const char *index = line->action.family.index.text;
    return g_strconcat(line->action.name.text, index ? "(" : "", index ? index : "", index ? ")  " : "  ",
                       note, NULL);
}

static void write_row(const CpScene *scene, CpSceneAction *row, const CpPayments *payments)
{
    row->label.text = keep_name(scene, row->line);
    g_autofree char *note = row_note(scene, row->line, payments);
    row->label.note = g_string_chunk_insert(scene->strings, note);
}

/* A short table has the first rows, and those with a fault. */
static void write_table(const CpScene *scene, CpSceneAction *bundle, const CpPayments *payments)
{
    g_autoptr(GPtrArray) rows = g_ptr_array_new();
    double name_width = 0, note_width = 0;
    for (guint i = scene->states[bundle->source].first_action; i != CP_NO_INDEX; i = scene->actions[i].next) {
        CpSceneAction *row = &scene->actions[i];
        row->label.box = CP_RECT_NONE;
        if (rows->len >= SHORT_TABLE_ROWS && bundle->look->listing != CP_LISTING_FULL_TABLE &&
            !(row->fault && rows->len < MAX_COLUMN_ROWS))
            continue;
        write_row(scene, row, payments);
        name_width = fmax(name_width, cp_text_width(row->label.text, &cp_row_style) + COLUMN_GAP);
        note_width =
            fmax(note_width, cp_text_width(row->label.note, &cp_note_style) + (row->fault ? BADGE_WIDTH : 0));
        g_ptr_array_add(rows, row);
    }

    const guint n_all = scene->states[bundle->source].n_actions;
    g_autofree char *heading = g_strdup_printf(ngettext("%u action", "%u actions", n_all), n_all);
    g_autofree char *more = g_strdup_printf(_("%u more"), n_all - rows->len);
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
    const CpField *state, *counter;
    cp_asked_start(scene->document, &state, &counter);
    const char *typed = counter->text;
    cp_auto_fmpz(shifted);
    fmpz_add(shifted, model->asked->start_counter, model->counter_offset);
    const char *value = keep_formula(scene, fmpz_is_zero(model->counter_offset) || !cp_model_is_sound(model)
                                                ? g_strdup(typed)
                                                : cp_fmpz_text(shifted));
    const gboolean is_named = cp_document_first(scene->document, CP_LINE_COUNTER) &&
                              (fmpz_is_zero(model->counter_offset) || cp_model_is_sound(model));
    g_autofree char *text = is_named ? g_strconcat(model->counter_name, " = ", value, NULL) : g_strdup(value);
    scene->start.label.text = g_string_chunk_insert(scene->strings, text);
    size_label(scene, &scene->start.label, &cp_outcome_style, scene->start.fault != NULL);
}

void cp_scene_write_labels(CpScene *scene)
{
    g_autoptr(CpPayments) payments = cp_payments_new(scene);
    const gboolean has_rates = cp_document_is_continuous(scene->document);
    for (guint i = 0; i < scene->n_actions; i++) {
        CpSceneAction *action = &scene->actions[i];
        if (action->form == CP_FORM_BUNDLE) {
            write_table(scene, action, payments);
        } else if (action->form != CP_FORM_ROW) {
            write_action(scene, action, payments);
            write_outcomes(scene, action, has_rates);
        }
    }
    for (guint i = 0; i < scene->n_states; i++) {
        g_autofree char *paid = cp_payments_text(payments, scene->states[i].name, NULL);
        if (!*paid)
            continue;
        scene->states[i].reward.text = break_clauses(scene, g_string_chunk_insert(scene->strings, paid));
        size_label(scene, &scene->states[i].reward, &cp_note_style, FALSE);
    }
    if (scene->start.state != CP_NO_INDEX)
        write_start(scene);
}
