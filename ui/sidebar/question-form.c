/* The rows that edit the `question` line that is asked. They read as a sentence. */
#include <glib/gi18n.h>

#include "core/edit/lines/asking.h"
#include "core/edit/lines/named-question.h"
#include "ui/sidebar/sections.h"
#include "ui/widgets/document-entry.h"
#include "ui/widgets/picker.h"
#include "ui/widgets/rows.h"

static const char *const SENSES[] = {[CP_MAXIMISE] = N_("The most"), [CP_MINIMISE] = N_("The least")};
static const char *const MEASURES[] = {
    [CP_MEASURE_REACH] = N_("chance to reach"),
    [CP_MEASURE_AVOID] = N_("chance to avoid"),
    [CP_MEASURE_TOTAL] = N_("expected total"),
    [CP_MEASURE_AVERAGE] = N_("long-run average"),
};

typedef struct {
    CpSession *session;
    GtkWidget *sense, *measure, *reward, *own_start;
    GtkWidget *entries[CP_N_QUESTION_PARTS]; /* NULL for the parts that are picked */
} Form;

static const CpLine *asked_of(const CpModel *model)
{
    return cp_document_asked(model->document);
}

static guint count_senses(const CpModel *model)
{
    return asked_of(model) ? G_N_ELEMENTS(SENSES) : 0;
}

static const char *sense_label(const CpModel *model, guint item)
{
    return _(SENSES[item]);
}

static gboolean is_sense(const CpModel *model, guint item)
{
    return asked_of(model)->question.direction == item;
}

static CpDocument *pick_sense(const CpModel *model, guint item, GError **error)
{
    return cp_edit_set_direction(model->document, asked_of(model), item, error);
}

static guint count_measures(const CpModel *model)
{
    return asked_of(model) ? G_N_ELEMENTS(MEASURES) : 0;
}

static const char *measure_label(const CpModel *model, guint item)
{
    return _(MEASURES[item]);
}

static gboolean is_measure(const CpModel *model, guint item)
{
    return asked_of(model)->question.measure == item;
}

static CpDocument *pick_measure(const CpModel *model, guint item, GError **error)
{
    return cp_edit_set_measure(model->document, asked_of(model), item, error);
}

static guint count_rewards(const CpModel *model)
{
    return asked_of(model) ? model->n_rewards + 1 : 0;
}

static const char *reward_label(const CpModel *model, guint item)
{
    return item < model->n_rewards ? model->rewards[item]->name : "time";
}

static gboolean is_reward(const CpModel *model, guint item)
{
    return g_strcmp0(asked_of(model)->question.reward.text, reward_label(model, item)) == 0;
}

static CpDocument *pick_reward(const CpModel *model, guint item, GError **error)
{
    return cp_edit_set_question_part(model->document, asked_of(model), CP_QUESTION_REWARD,
                                     reward_label(model, item), error);
}

static const char *const STARTS[] = {N_("the model’s start"), N_("a start of its own")};

static guint count_starts(const CpModel *model)
{
    return asked_of(model) && model->n_states > 0 ? G_N_ELEMENTS(STARTS) : 0;
}

static const char *start_label(const CpModel *model, guint item)
{
    return _(STARTS[item]);
}

static gboolean is_start(const CpModel *model, guint item)
{
    return (asked_of(model)->question.start_state.text != NULL) == (item == 1);
}

static CpDocument *pick_start(const CpModel *model, guint item, GError **error)
{
    const guint state = model->asked->start_state != CP_NO_INDEX ? model->asked->start_state : 0;
    return cp_edit_set_question_part(model->document, asked_of(model), CP_QUESTION_START_STATE,
                                     item == 1 ? model->states[state].name : "", error);
}

static const CpPickerKind SENSE = {count_senses, sense_label, is_sense, pick_sense, FALSE};
static const CpPickerKind MEASURE = {count_measures, measure_label, is_measure, pick_measure, FALSE};
static const CpPickerKind REWARD = {count_rewards, reward_label, is_reward, pick_reward, FALSE};
static const CpPickerKind START = {count_starts, start_label, is_start, pick_start, FALSE};

static CpDocument *edit_part(const CpDocument *document, const CpLine *line, CpQuestionPart part,
                             const char *typed, GError **error)
{
    return line ? cp_edit_set_question_part(document, line, part, typed, error) : cp_document_ref(document);
}

static CpDocument *edit_name(const CpDocument *document, const CpLine *line, const char *typed,
                             GError **error)
{
    return edit_part(document, line, CP_QUESTION_NAME, typed, error);
}

static CpDocument *edit_goal(const CpDocument *document, const CpLine *line, const char *typed,
                             GError **error)
{
    return edit_part(document, line, CP_QUESTION_GOAL, typed, error);
}

static CpDocument *edit_barrier(const CpDocument *document, const CpLine *line, const char *typed,
                                GError **error)
{
    return edit_part(document, line, CP_QUESTION_BARRIER, typed, error);
}

static CpDocument *edit_discount(const CpDocument *document, const CpLine *line, const char *typed,
                                 GError **error)
{
    return edit_part(document, line, CP_QUESTION_DISCOUNT, typed, error);
}

static void show(CpSession *session, const Form *form)
{
    const CpLine *line = asked_of(cp_session_model(session));
    for (CpQuestionPart part = 0; part < CP_N_QUESTION_PARTS; part++) {
        g_autofree char *text = line ? cp_question_part(line, part) : NULL;
        if (form->entries[part])
            cp_document_entry_show(form->entries[part], line, text);
    }
    if (!line)
        return;
    const CpQuestionSyntax *question = &line->question;
    const gboolean is_total = question->measure == CP_MEASURE_TOTAL;
    const gboolean is_probability = !is_total && question->measure != CP_MEASURE_AVERAGE;
    cp_picker_show(form->sense, _(SENSES[question->direction]));
    cp_picker_show(form->measure, _(MEASURES[question->measure]));
    cp_picker_show(form->reward, question->reward.text);
    cp_picker_show(form->own_start, _(STARTS[question->start_state.text != NULL]));
    cp_label_set(gtk_widget_get_prev_sibling(form->entries[CP_QUESTION_GOAL]),
                 is_total ? _("Until") : _("The event"));
    cp_row_show(form->reward, !is_probability);
    cp_row_show(form->entries[CP_QUESTION_GOAL], is_probability || is_total);
    cp_row_show(form->entries[CP_QUESTION_BARRIER], is_probability);
    cp_row_show(form->entries[CP_QUESTION_DISCOUNT], is_total);
}

static void remove_question(const Form *form)
{
    const CpDocument *document = cp_session_committed(form->session);
    g_autoptr(GError) error = NULL;
    if (cp_document_asked(document))
        cp_session_take(form->session, cp_edit_remove_question(document, cp_document_asked(document), &error),
                        &error);
}

static void free_form(gpointer form, GClosure *closure)
{
    g_free(form);
}

void cp_question_form_fill(GtkListBox *rows, CpSession *session)
{
    const char *event_help =
        _("States, counter values or both: “idle”, “0”, “counter >= 10”, “idle, busy when 0..3 or broken”");
    Form *form = g_new0(Form, 1);
    GtkWidget **entries = form->entries;
    form->session = session;
    form->sense = cp_picker_new(session, "question-sense", _("Whether more or less is better"), &SENSE);
    form->measure = cp_picker_new(session, "question-measure", _("What is measured"), &MEASURE);
    form->reward = cp_picker_new(session, "question-reward", _("The reward"), &REWARD);
    form->own_start = cp_picker_new(session, "question-start", _("Which start"), &START);
    entries[CP_QUESTION_NAME] = cp_document_entry_new(session, "question-name", NULL, edit_name);
    entries[CP_QUESTION_GOAL] =
        cp_document_entry_new(session, "question-goal", _("the play ends"), edit_goal);
    entries[CP_QUESTION_BARRIER] =
        cp_document_entry_new(session, "question-barrier", _("nothing"), edit_barrier);
    entries[CP_QUESTION_DISCOUNT] =
        cp_document_entry_new(session, "question-discount", _("none"), edit_discount);

    gtk_widget_set_hexpand(form->measure, TRUE);
    cp_rows_add(rows, cp_line_up(0, form->sense, form->measure, NULL));
    cp_rows_add_titled(rows, _("Of"), _("Add rewards further down. Time is always there."), form->reward);
    cp_rows_add_titled(rows, _("Until"), event_help, entries[CP_QUESTION_GOAL]);
    cp_rows_add_titled(rows, _("Before"), event_help, entries[CP_QUESTION_BARRIER]);
    cp_rows_add_titled(rows, _("Discount"),
                       _("A factor for each step, such as 0.99; in continuous time, a rate"),
                       entries[CP_QUESTION_DISCOUNT]);
    cp_rows_add_titled(rows, _("From"), NULL, form->own_start);
    GtkWidget *remove = cp_icon_button_new("user-trash-symbolic", _("Remove the question"));
    g_signal_connect_swapped(remove, "clicked", G_CALLBACK(remove_question), form);
    cp_rows_add_titled(rows, _("Name"), NULL, entries[CP_QUESTION_NAME]);
    gtk_box_append(GTK_BOX(gtk_widget_get_parent(entries[CP_QUESTION_NAME])), remove);

    GClosure *closure = g_cclosure_new(G_CALLBACK(show), form, free_form);
    g_object_watch_closure(G_OBJECT(rows), closure);
    g_signal_connect_closure(session, "meaning-changed", closure, FALSE);
    show(session, form);
}
