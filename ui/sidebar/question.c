#include <glib/gi18n.h>

#include "core/edit/lines/asking.h"
#include "core/edit/lines/named-question.h"
#include "core/edit/lines/question.h"

#include "core/base/error.h"
#include "ui/sidebar/sections.h"
#include "ui/widgets/document-entry.h"
#include "ui/widgets/picker.h"
#include "ui/widgets/rows.h"
#include "ui/widgets/style.h"

#define CP_TYPE_QUESTION_SECTION (cp_question_section_get_type())
G_DECLARE_FINAL_TYPE(CpQuestionSection, cp_question_section, CP, QUESTION_SECTION, GtkBox)

struct _CpQuestionSection {
    GtkBox parent_instance;
    CpSession *session;
    GtkWidget *editing, *form; /* the toggle that opens the form of a named question, and that */
    gboolean had_objective;
    GtkWidget *direction, *objective, *targets, *start_state, *start_counter, *bound, *threshold;
};

G_DEFINE_FINAL_TYPE(CpQuestionSection, cp_question_section, GTK_TYPE_BOX)

enum {
    MOST_TARGETS_NAMED = 8,
    ITEM_TOTAL = CP_OBJECTIVE_TOP + 1,
    ITEM_AVERAGE,
    ANY_STATE = 0, /* the first item of the targets; the states follow */
};

static const char *const DIRECTIONS[] = {[CP_MAXIMISE] = N_("Maximise"), [CP_MINIMISE] = N_("Minimise")};
static const char *const OBJECTIVES[] = {
    [CP_OBJECTIVE_TERMINATE] = N_("ending at 0"),
    [CP_OBJECTIVE_REACH] = N_("reaching a target"),
    [CP_OBJECTIVE_TOP] = N_("ending at the bound"),
    /* These turn the objective into a named question. */
    [ITEM_TOTAL] = N_("an expected total"),
    [ITEM_AVERAGE] = N_("a long-run average"),
};

static const CpLine *objective_line(const CpModel *model)
{
    return cp_document_first(model->document, CP_LINE_OBJECTIVE);
}

static CpObjective objective_kind(const CpModel *model)
{
    const CpLine *line = objective_line(model);
    return line != NULL ? line->objective.kind : CP_OBJECTIVE_TERMINATE;
}

static gboolean names_target(const CpLine *line, const char *name)
{
    for (guint i = 0; line != NULL && i < line->objective.n_targets; i++) {
        if (g_str_equal(line->objective.targets[i].text, name))
            return TRUE;
    }
    return FALSE;
}

/* A model that is still being compiled may lack the state. */
static gboolean is_declared(const CpModel *model, const char *name)
{
    return cp_model_find_state(model, name) != CP_NO_INDEX ||
           cp_document_declaration(model->document, CP_LINE_STATE, name) != NULL;
}

/* Keeps the targets, but for `toggled`, which may be NULL, and for names that are no state's. */
static CpDocument *with_objective(const CpModel *model, CpDirection direction, CpObjective kind,
                                  const char *toggled, GError **error)
{
    const CpLine *line = objective_line(model);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (guint i = 0; line != NULL && i < line->objective.n_targets; i++) {
        const char *name = line->objective.targets[i].text;
        if (toggled == NULL || (!g_str_equal(name, toggled) && is_declared(model, name)))
            g_strv_builder_add(builder, name);
    }
    if (toggled != NULL && !names_target(line, toggled))
        g_strv_builder_add(builder, toggled);
    g_auto(GStrv) targets = g_strv_builder_end(builder);
    return cp_edit_set_objective(model->document, direction, kind, (const char *const *)targets, error);
}

static guint count_directions(const CpModel *model)
{
    return G_N_ELEMENTS(DIRECTIONS);
}

static const char *direction_label(const CpModel *model, guint item)
{
    return _(DIRECTIONS[item]);
}

static gboolean is_direction(const CpModel *model, guint item)
{
    return model->asked->direction == item;
}

static CpDocument *pick_direction(const CpModel *model, guint item, GError **error)
{
    return with_objective(model, item, objective_kind(model), NULL, error);
}

static guint count_objectives(const CpModel *model)
{
    return G_N_ELEMENTS(OBJECTIVES);
}

static const char *objective_label(const CpModel *model, guint item)
{
    return _(OBJECTIVES[item]);
}

static gboolean is_objective(const CpModel *model, guint item)
{
    return objective_line(model) != NULL && objective_kind(model) == item;
}

static CpDocument *pick_objective(const CpModel *model, guint item, GError **error)
{
    if (item < ITEM_TOTAL)
        return with_objective(model, model->asked->direction, item, NULL, error);
    g_autoptr(CpDocument) whole =
        with_objective(model, model->asked->direction, objective_kind(model), NULL, error);
    return whole ? cp_edit_set_measure(whole, cp_document_first(whole, CP_LINE_OBJECTIVE),
                                       item == ITEM_TOTAL ? CP_MEASURE_TOTAL : CP_MEASURE_AVERAGE, error)
                 : NULL;
}

static guint count_targets(const CpModel *model)
{
    return model->n_states + 1;
}

static const char *target_label(const CpModel *model, guint item)
{
    return item == ANY_STATE ? _("any state") : model->states[item - 1].name;
}

static gboolean is_target(const CpModel *model, guint item)
{
    const CpLine *line = objective_line(model);
    if (item == ANY_STATE)
        return line != NULL && line->objective.n_targets == 0;
    return names_target(line, model->states[item - 1].name);
}

static CpDocument *pick_target(const CpModel *model, guint item, GError **error)
{
    if (item == ANY_STATE)
        return cp_edit_set_objective(model->document, model->asked->direction, objective_kind(model), NULL,
                                     error);
    return with_objective(model, model->asked->direction, objective_kind(model), model->states[item - 1].name,
                          error);
}

static guint count_states(const CpModel *model)
{
    return model->n_states;
}

static const char *state_label(const CpModel *model, guint item)
{
    return model->states[item].name;
}

static gboolean is_start(const CpModel *model, guint item)
{
    return model->asked->start_state == item;
}

static CpDocument *pick_start(const CpModel *model, guint item, GError **error)
{
    const CpField *state, *counter;
    const CpLine *line = cp_asked_start(model->document, &state, &counter);
    return cp_edit_set_start(model->document, model->states[item].name, line != NULL ? counter->text : "1",
                             error);
}

static const CpPickerKind DIRECTION = {count_directions, direction_label, is_direction, pick_direction,
                                       FALSE};
static const CpPickerKind OBJECTIVE = {count_objectives, objective_label, is_objective, pick_objective,
                                       FALSE};
static const CpPickerKind TARGETS = {count_targets, target_label, is_target, pick_target, TRUE};
static const CpPickerKind START = {count_states, state_label, is_start, pick_start, FALSE};

static CpDocument *edit_start(const CpDocument *document, const CpLine *line, const char *typed,
                              GError **error)
{
    const CpLine *first_state = cp_document_first(document, CP_LINE_STATE);
    const CpField *state, *counter;
    const gboolean has_start = cp_asked_start(document, &state, &counter) != NULL;
    if (!has_start && first_state == NULL) {
        g_set_error_literal(error, CP_ERROR, CP_ERROR_INVALID, _("there is no state to start in yet"));
        return NULL;
    }
    return cp_edit_set_start(document, has_start ? state->text : first_state->state.name.text,
                             *typed != '\0' ? typed : "1", error);
}

/* The word that an empty entry shows may be typed too, unless it is a constant's name. */
static gboolean says_none(const CpDocument *document, const char *typed)
{
    return g_ascii_strcasecmp(typed, "none") == 0 &&
           cp_document_declaration(document, CP_LINE_CONST, typed) == NULL;
}

static CpDocument *edit_bound(const CpDocument *document, const CpLine *line, const char *typed,
                              GError **error)
{
    return cp_edit_set_bound(document, says_none(document, typed) ? NULL : typed, error);
}

static CpDocument *edit_threshold(const CpDocument *document, const CpLine *line, const char *typed,
                                  GError **error)
{
    return cp_edit_set_threshold(document, says_none(document, typed) ? NULL : typed, error);
}

static char *targets_text(const CpLine *line)
{
    if (line == NULL)
        return NULL;
    if (line->objective.n_targets > MOST_TARGETS_NAMED)
        return g_strdup_printf(_("%u states"), line->objective.n_targets);
    GString *text = g_string_new(line->objective.n_targets == 0 ? _("any state") : "");
    for (guint i = 0; i < line->objective.n_targets; i++)
        g_string_append_printf(text, "%s%s", i > 0 ? ", " : "", line->objective.targets[i].text);
    return g_string_free(text, FALSE);
}

static void show_threshold(CpQuestionSection *section, const CpDocument *document)
{
    const CpTestSyntax *test = NULL;
    const CpLine *line = cp_document_test(document, &test);
    g_autofree char *text = line == NULL      ? NULL
                            : test->sign.text ? g_strconcat(test->sign.text, " ", test->value.text, NULL)
                                              : g_strdup(test->value.text);
    cp_document_entry_show(section->threshold, line, text);
}

static void show_form(CpQuestionSection *section)
{
    const gboolean is_named = cp_document_asked(cp_session_document(section->session)) != NULL;
    gtk_widget_set_visible(section->form,
                           is_named && gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(section->editing)));
    cp_row_show(section->objective, !is_named);
    cp_row_show(section->targets, !is_named);
}

static void open_form(CpQuestionSection *section, gboolean is_open)
{
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(section->editing), is_open);
}

static void on_opened(CpQuestionSection *section)
{
    section->had_objective = FALSE;
    open_form(section, FALSE);
}

static void add_question(CpQuestionSection *section)
{
    g_autoptr(GError) error = NULL;
    open_form(section,
              cp_session_take(section->session,
                              cp_edit_add_question(cp_session_committed(section->session), &error), &error));
}

static void show(CpSession *session, CpQuestionSection *section)
{
    const CpModel *model = cp_session_model(session);
    const CpLine *objective = objective_line(model);
    g_autofree char *targets = targets_text(objective);
    cp_picker_show(section->direction, _(DIRECTIONS[model->asked->direction]));
    cp_picker_show(section->objective, objective != NULL ? _(OBJECTIVES[objective_kind(model)]) : NULL);
    cp_picker_show(section->targets, targets);

    /* An objective that has just become a question is still being edited. */
    if (section->had_objective && objective == NULL)
        open_form(section, TRUE);
    section->had_objective = objective != NULL;
    show_form(section);

    const CpField *state, *counter;
    const CpLine *start = cp_asked_start(model->document, &state, &counter);
    cp_picker_show(section->start_state, start != NULL ? state->text : NULL);
    gtk_widget_set_sensitive(section->start_state, model->n_states > 0);
    cp_document_entry_show(section->start_counter, start, start != NULL ? counter->text : NULL);
    const glong length = start != NULL ? g_utf8_strlen(counter->text, -1) : 0;
    gtk_editable_set_max_width_chars(GTK_EDITABLE(section->start_counter), (int)CLAMP(length + 1, 7, 14));
    const CpLine *bound = cp_document_first(model->document, CP_LINE_BOUND);
    cp_document_entry_show(section->bound, bound, bound != NULL ? bound->expression.text : NULL);
    show_threshold(section, model->document);
}

static void reveal(CpSession *session, CpLineId line_id, CpQuestionSection *section)
{
    const CpModel *model = cp_session_model(session);
    const CpLine *objective = objective_line(model);
    const CpLine *start = cp_document_first(model->document, CP_LINE_START);
    const CpLine *line = cp_document_find(model->document, line_id);
    if (line != NULL && line->kind == CP_LINE_QUESTION) {
        g_autoptr(GError) error = NULL;
        open_form(section, cp_session_take(session, cp_edit_ask_line(model->document, line, &error), &error));
    } else if (model->asked->start_state == CP_NO_INDEX && model->n_states > 0 &&
               line_id == (start != NULL ? start->id : CP_NO_LINE))
        cp_picker_open(section->start_state);
    else if (line_id != (objective != NULL ? objective->id : CP_NO_LINE) ||
             cp_document_asked(model->document) != NULL)
        return;
    else if (objective != NULL && objective_kind(model) == CP_OBJECTIVE_TOP && !model->is_bounded)
        gtk_widget_grab_focus(section->bound);
    else
        cp_picker_open(objective != NULL ? section->targets : section->objective);
}

static void cp_question_section_class_init(CpQuestionSectionClass *class)
{
}

static void cp_question_section_init(CpQuestionSection *section)
{
}

/* Gives the last, for what every question has. */
static GtkListBox *add_lists(CpQuestionSection *section, CpSession *session)
{
    GtkBox *box = GTK_BOX(section);
    section->session = session;
    section->editing =
        g_object_new(GTK_TYPE_TOGGLE_BUTTON, "name", "edit-question", "icon-name", "document-edit-symbolic",
                     "has-frame", FALSE, "valign", GTK_ALIGN_CENTER, NULL);
    cp_describe(section->editing, _("Edit the question"));
    cp_question_list_fill(cp_section_init(box, _("Questions")), session, section->editing);
    section->form = GTK_WIDGET(cp_section_add_list(box, _("The question asked")));
    cp_question_form_fill(GTK_LIST_BOX(section->form), session);
    g_signal_connect_swapped(cp_section_add_button(box, "add-question", _("Add a question")), "clicked",
                             G_CALLBACK(add_question), section);
    g_signal_connect_object(section->editing, "toggled", G_CALLBACK(show_form), section, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "opened", G_CALLBACK(on_opened), section, G_CONNECT_SWAPPED);
    return cp_section_add_list(box, _("Start, bound and threshold"));
}

GtkWidget *cp_question_section_new(CpSession *session)
{
    CpQuestionSection *section = g_object_new(CP_TYPE_QUESTION_SECTION, NULL);
    section->direction = cp_picker_new(session, "direction", _("Maximise or minimise"), &DIRECTION);
    section->objective = cp_picker_new(session, "objective", _("Objective"), &OBJECTIVE);
    section->targets = cp_picker_new(session, "targets", _("Target states"), &TARGETS);
    section->start_state = cp_picker_new(session, "start-state", _("Start state"), &START);
    section->start_counter = cp_document_entry_new(session, "start-counter", "1", edit_start);
    section->bound = cp_document_entry_new(session, "bound", _("none"), edit_bound);
    section->threshold = cp_document_entry_new(session, "threshold", _("none"), edit_threshold);
    gtk_widget_set_hexpand(section->objective, TRUE);
    gtk_widget_set_hexpand(section->start_state, TRUE);
    gtk_accessible_update_property(GTK_ACCESSIBLE(section->start_counter), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("Starting counter value"), -1);

    GtkListBox *rows = add_lists(section, session);
    gtk_widget_set_tooltip_text(
        cp_rows_add(rows, cp_line_up(0, section->direction, section->objective, NULL)),
        _("The event whose probability is asked for, or another kind of question"));
    cp_rows_add_titled(rows, _("Targets"), _("The states in which that event counts"), section->targets);
    cp_rows_add_titled(
        rows, _("Start"), _("The state and the counter value at which the play begins"),
        cp_line_up(4, section->start_state, gtk_label_new(_("at")), section->start_counter, NULL));
    cp_rows_add_titled(rows, _("Counter bound"), _("The counter goes no higher. Try 10^18."), section->bound);
    cp_rows_add_titled(rows, _("Threshold"),
                       _("Asks for a proved yes or no: at least this when maximising, at most "
                         "this when minimising, or with a sign as in < 1e-9"),
                       section->threshold);

    g_signal_connect_object(session, "meaning-changed", G_CALLBACK(show), section, 0);
    g_signal_connect_object(session, "reveal", G_CALLBACK(reveal), section, G_CONNECT_AFTER);
    show(session, section);
    return GTK_WIDGET(section);
}
