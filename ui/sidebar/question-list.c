/* The questions, each with its answer under the selected strategy and the best that any gives. A click asks
 * one. */
#include <glib/gi18n.h>
#include <string.h>

#include "core/edit/lines/named-question.h"
#include "core/explore/sample.h"
#include "core/model/choices.h"
#include "ui/session/meaning.h"
#include "ui/sidebar/answers.h"
#include "ui/sidebar/sections.h"
#include "ui/widgets/rows.h"

enum {
    MOST_LISTED = 100,
    REST_MS = 400, /* after an edit, in which the cores serve the answers */
};
#define STALE_OPACITY 0.4

typedef struct {
    GtkWidget *row, *mark, *name, *words, *value, *best, *end;
    CpLineId line_id;
} Row;

typedef struct {
    CpSession *session;
    CpRunner *runner, *searcher;
    char *problem; /* that the best values are for */
    guint rest_timer;
    GtkListBox *list;
    GtkWidget *editing;
    Row rows[MOST_LISTED];
    guint n_made, n_shown;
} List;

static void show_answer(gpointer owner, gpointer part, gconstpointer request)
{
    const List *self = owner;
    g_autoptr(CpSample) sample = part;
    GtkWidget *label = self->rows[fmpz_get_ui(fmpq_numref(sample->x))].value;
    g_autofree char *text = sample->gap ? NULL : cp_value_shown(&sample->value, CP_ANSWER_DIGITS);
    cp_label_set(label, text ? text : _("no answer"));
    cp_tooltip_set(label, text ? text : sample->gap);
    gtk_widget_set_opacity(label, 1);
}

static void on_done(gpointer owner, gpointer result, gconstpointer request)
{
}

static void show_best(gpointer owner, gpointer part, gconstpointer request)
{
    const List *self = owner;
    g_autoptr(CpSample) sample = part;
    GtkWidget *label = self->rows[fmpz_get_ui(fmpq_numref(sample->x))].best;
    g_autofree char *value = sample->gap ? NULL : cp_value_shown(&sample->value, CP_ANSWER_DIGITS);
    g_autofree char *text =
        value ? g_strdup_printf(sample->is_unfinished ? _("found %s") : _("best %s"), value) : NULL;
    cp_label_show(label, text);
    cp_tooltip_set(label, sample->is_unfinished
                              ? _("The best that a short search found. Synthesise searches on.")
                              : _("The best of all strategies for this question, proved"));
    gtk_widget_set_opacity(label, 1);
}

static CpAnswersRequest *request_new(const List *self, const CpStrategy *strategy)
{
    CpAnswersRequest *request = g_new(CpAnswersRequest, 1);
    *request = (CpAnswersRequest){cp_model_ref(cp_session_model(self->session)),
                                  strategy ? cp_strategy_copy(strategy) : NULL,
                                  g_array_new(FALSE, FALSE, sizeof(CpLineId))};
    for (guint i = 0; i < self->n_shown; i++)
        g_array_append_val(request->lines, self->rows[i].line_id);
    return request;
}

static void request_answers(List *self)
{
    const CpStrategy *strategy = cp_session_strategy(self->session);
    /* During a drag the cores serve the result and the curve. */
    if (self->n_shown == 0 || !strategy || cp_session_is_previewing(self->session))
        cp_runner_cancel(self->runner);
    else
        cp_runner_submit(self->runner, request_new(self, strategy));
}

static void start_search(gpointer data)
{
    List *self = data;
    self->rest_timer = 0;
    cp_runner_submit(self->searcher, request_new(self, NULL));
}

/* They last for as long as only strategies are edited. */
static void request_best_values(List *self)
{
    const CpModel *model = cp_session_model(self->session);
    g_autofree char *old = g_steal_pointer(&self->problem);
    if (self->n_shown > 0 && cp_model_is_sound(model) && cp_model_has_choice(model))
        self->problem = cp_problem_text(model->document, FALSE);
    if (g_strcmp0(old, self->problem) == 0)
        return;
    cp_runner_cancel(self->searcher);
    g_clear_handle_id(&self->rest_timer, g_source_remove);
    for (guint i = 0; i < self->n_made; i++) {
        gtk_widget_set_opacity(self->rows[i].best, STALE_OPACITY);
        if (!self->problem)
            cp_label_show(self->rows[i].best, NULL);
    }
    if (self->problem)
        self->rest_timer = g_timeout_add_once(REST_MS, start_search, self);
}

static void make_row(List *self)
{
    Row *row = &self->rows[self->n_made];
    row->mark = gtk_image_new_from_icon_name("object-select-symbolic");
    row->name = cp_one_liner_new("", NULL);
    row->words = cp_one_liner_new("", "remark");
    row->value = cp_one_liner_new("", "numeric");
    g_autofree char *id = g_strdup_printf("question-%u", self->n_made),
                    *answer_id = g_strdup_printf("answer-%u", self->n_made);
    g_object_set(row->value, "name", answer_id, "xalign", 1.0, "hexpand", FALSE, "max-width-chars", 14, NULL);
    g_autofree char *best_id = g_strdup_printf("best-%u", self->n_made);
    row->best = cp_one_liner_new("", "remark");
    g_object_set(row->best, "name", best_id, "xalign", 1.0, "hexpand", FALSE, "max-width-chars", 20,
                 "visible", FALSE, NULL);
    row->end = g_object_new(ADW_TYPE_BIN, "width-request", 34, NULL);
    GtkWidget *texts = cp_column_up(0, cp_line_up(8, row->name, row->value, NULL),
                                    cp_line_up(8, row->words, row->best, NULL), NULL);
    g_object_set(texts, "margin-top", 3, "margin-bottom", 3, NULL);
    GtkWidget *line = cp_line_up(6, row->mark, texts, row->end, NULL);
    gtk_widget_add_css_class(line, "row-title");
    row->row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "name", id, "child", line, NULL);
    gtk_accessible_update_relation(GTK_ACCESSIBLE(row->row), GTK_ACCESSIBLE_RELATION_LABELLED_BY, row->name,
                                   row->words, row->value, row->best, NULL, -1);
    gtk_list_box_append(self->list, row->row);
    self->n_made++;
}

/* What follows the name, as the file has it. */
static char *words_of(const CpLine *line)
{
    const char *start = line->text + strspn(line->text, " \t") + strlen("objective");
    if (line->kind == CP_LINE_QUESTION)
        start = strchr(line->text + line->question.name.end, ':') + 1;
    return g_strstrip(g_strndup(start, line->text + line->code_end - start));
}

static void show_row(List *self, const CpLine *line, gboolean is_asked)
{
    if (self->n_shown == self->n_made)
        make_row(self);
    Row *row = &self->rows[self->n_shown++];
    g_autofree char *words = words_of(line);
    if (row->line_id != line->id || !cp_session_strategy(self->session))
        cp_label_set(row->value, NULL);
    row->line_id = line->id;
    cp_label_set(row->name, line->kind == CP_LINE_QUESTION ? line->question.name.text : "objective");
    cp_label_set(row->words, words);
    cp_tooltip_set(row->words, words);
    gtk_widget_set_opacity(row->value, STALE_OPACITY);
    gtk_widget_set_opacity(row->mark, is_asked ? 1 : 0);
    gtk_accessible_update_state(GTK_ACCESSIBLE(row->row), GTK_ACCESSIBLE_STATE_SELECTED, is_asked, -1);

    GtkWidget *holder = gtk_widget_get_parent(self->editing);
    const gboolean takes_button = is_asked && line->kind == CP_LINE_QUESTION;
    if (takes_button == (holder == row->end))
        return;
    if (holder)
        adw_bin_set_child(ADW_BIN(holder), NULL);
    if (takes_button)
        adw_bin_set_child(ADW_BIN(row->end), self->editing);
}

static void show(CpSession *session, List *self)
{
    const CpDocument *document = cp_session_document(session);
    const CpLine *asked = cp_asked_line(document);
    const gboolean has_named = cp_document_first(document, CP_LINE_QUESTION) != NULL;
    self->n_shown = 0;
    for (guint i = 0; has_named && i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_line(document, i);
        if ((line->kind == CP_LINE_QUESTION || line->kind == CP_LINE_OBJECTIVE) &&
            self->n_shown < (line == asked ? MOST_LISTED : MOST_LISTED - 1))
            show_row(self, line, line == asked);
    }
    for (guint i = 0; i < self->n_made; i++)
        gtk_widget_set_visible(self->rows[i].row, i < self->n_shown);
    gtk_widget_set_visible(GTK_WIDGET(self->list), has_named);
    request_answers(self);
    request_best_values(self);
}

/* A drag that is let go changes no meaning, but its answers are still to be found. */
static void on_history_changed(CpSession *session, List *self)
{
    if (self->n_shown > 0 && gtk_widget_get_opacity(self->rows[0].value) < 1 &&
        !cp_runner_is_busy(self->runner))
        request_answers(self);
}

static void on_activated(List *self, GtkListBoxRow *row)
{
    const CpDocument *document = cp_session_committed(self->session);
    const CpLine *line = cp_document_find(document, self->rows[gtk_list_box_row_get_index(row)].line_id);
    g_autoptr(GError) error = NULL;
    if (line)
        cp_session_take(self->session, cp_edit_ask_line(document, line, &error), &error);
}

static void on_destroyed(List *self)
{
    cp_runner_free(self->runner);
    cp_runner_free(self->searcher);
    g_clear_handle_id(&self->rest_timer, g_source_remove);
    g_free(self->problem);
    g_signal_handlers_disconnect_by_data(self->session, self);
    g_signal_handlers_disconnect_by_data(self->list, self);
    g_object_unref(self->session);
    g_object_unref(self->editing);
    g_free(self);
}

void cp_question_list_fill(GtkListBox *rows, CpSession *session, GtkWidget *editing)
{
    static const CpJobKind answering = {.work = cp_answers_work,
                                        .done = on_done,
                                        .partial = show_answer,
                                        .free_request = (GDestroyNotify)cp_answers_request_free,
                                        .free_part = (GDestroyNotify)cp_sample_free};
    static const CpJobKind searching = {.work = cp_answers_work,
                                        .done = on_done,
                                        .partial = show_best,
                                        .free_request = (GDestroyNotify)cp_answers_request_free,
                                        .free_part = (GDestroyNotify)cp_sample_free};
    List *self = g_new0(List, 1);
    self->session = g_object_ref(session);
    self->runner = cp_runner_new(&answering, self);
    self->searcher = cp_runner_new(&searching, self);
    self->list = rows;
    self->editing = g_object_ref_sink(editing);
    g_signal_connect_swapped(rows, "row-activated", G_CALLBACK(on_activated), self);
    g_signal_connect_swapped(rows, "destroy", G_CALLBACK(on_destroyed), self);
    g_signal_connect(session, "meaning-changed", G_CALLBACK(show), self);
    g_signal_connect(session, "history-changed", G_CALLBACK(on_history_changed), self);
    show(session, self);
}
