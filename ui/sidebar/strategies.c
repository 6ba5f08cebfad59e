/* The strategies, each with its value. */
#include <glib/gi18n.h>

#include "core/edit/strategy/strategies.h"
#include "core/explore/inspect.h"
#include "ui/session/sample-job.h"
#include "ui/sidebar/sections.h"
#include "ui/widgets/rows.h"

#define DIGITS 6
/* The strip's menu has the others. */
#define MOST_LISTED 30U
#define STALE_OPACITY 0.4

#define CP_TYPE_STRATEGY_LIST (cp_strategy_list_get_type())
G_DECLARE_FINAL_TYPE(CpStrategyList, cp_strategy_list, CP, STRATEGY_LIST, GtkBox)

typedef struct {
    GtkWidget *row, *mark, *name, *value;
} Row;

struct _CpStrategyList {
    GtkBox parent_instance;
    CpSession *session;
    CpRunner *runner;
    GtkListBox *list;
    guint n_made;
    Row rows[MOST_LISTED];
};

G_DEFINE_FINAL_TYPE(CpStrategyList, cp_strategy_list, GTK_TYPE_BOX)

static gpointer evaluate_all(CpJob *job, gconstpointer input)
{
    const CpModel *model = input;
    const CpSink sink = cp_job_sink(job, DIGITS);
    cp_explore_strategies(model, model->asked, MOST_LISTED, &sink, NULL);
    return NULL;
}

static void show_value(gpointer owner, gpointer part, gconstpointer request)
{
    const CpStrategyList *self = owner;
    g_autoptr(CpSample) sample = part;
    GtkWidget *label = self->rows[fmpz_get_ui(fmpq_numref(sample->x))].value;
    g_autofree char *text = sample->gap ? NULL : cp_value_shown(&sample->value, DIGITS);
    cp_label_set(label, text ? text : _("has a fault"));
    cp_tooltip_set(label, text ? text : sample->gap);
    gtk_widget_set_opacity(label, 1);
}

static void on_done(gpointer owner, gpointer result, gconstpointer request)
{
}

static void make_row(CpStrategyList *self)
{
    Row *row = &self->rows[self->n_made];
    row->mark = gtk_image_new_from_icon_name("object-select-symbolic");
    row->name = cp_one_liner_new("", NULL);
    row->value = cp_one_liner_new("", "numeric");
    gtk_widget_set_hexpand(row->name, TRUE);
    g_object_set(row->value, "xalign", 1.0, "margin-end", 8, NULL);
    GtkWidget *line = cp_line_up(8, row->mark, row->name, row->value, NULL);
    gtk_widget_add_css_class(line, "row-title");
    g_autofree char *id = g_strdup_printf("strategy-%u", self->n_made);
    row->row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "name", id, "child", line, NULL);
    gtk_accessible_update_relation(GTK_ACCESSIBLE(row->row), GTK_ACCESSIBLE_RELATION_LABELLED_BY, row->name,
                                   row->value, NULL, -1);
    gtk_list_box_insert(self->list, row->row, (int)self->n_made++);
}

static void show(CpStrategyList *self)
{
    const CpModel *model = cp_session_model(self->session);
    const guint count = MIN(model->n_strategies, MOST_LISTED);
    gtk_widget_set_visible(GTK_WIDGET(self), count > 0);
    while (self->n_made < count)
        make_row(self);
    for (guint i = 0; i < self->n_made; i++) {
        const Row *row = &self->rows[i];
        const char *name = i < count ? model->strategies[i].name : "";
        if (!cp_model_is_sound(model) || !g_str_equal(name, gtk_label_get_text(GTK_LABEL(row->name))))
            cp_label_set(row->value, "");
        cp_label_set(row->name, name);
        gtk_widget_set_opacity(row->value, STALE_OPACITY);
        gtk_widget_set_opacity(row->mark, i == model->selected ? 1 : 0);
        gtk_accessible_update_state(GTK_ACCESSIBLE(row->row), GTK_ACCESSIBLE_STATE_SELECTED,
                                    i == model->selected, -1);
        gtk_widget_set_visible(row->row, i < count);
    }
    /* During a drag the cores serve the result and the curve. */
    if (count > 0 && cp_model_is_sound(model) && !cp_session_is_previewing(self->session))
        cp_runner_submit(self->runner, cp_model_ref(model));
    else
        cp_runner_cancel(self->runner);
}

/* A drag that is let go changes no meaning, but its values are still to be found. */
static void on_history_changed(CpStrategyList *self)
{
    if (self->n_made > 0 && gtk_widget_get_opacity(self->rows[0].value) < 1 &&
        !cp_runner_is_busy(self->runner))
        show(self);
}

static void on_activated(CpStrategyList *self, GtkListBoxRow *row)
{
    const CpModel *model = cp_session_model(self->session);
    const guint index = gtk_list_box_row_get_index(row);
    if (index == self->n_made)
        cp_session_take(self->session, cp_edit_new_strategy(model), NULL);
    else if (index != model->selected)
        cp_session_take(self->session,
                        cp_edit_select_strategy(model->document, model->strategies[index].name), NULL);
}

static void cp_strategy_list_dispose(GObject *object)
{
    g_clear_pointer(&CP_STRATEGY_LIST(object)->runner, cp_runner_free);
    g_clear_object(&CP_STRATEGY_LIST(object)->session);
    G_OBJECT_CLASS(cp_strategy_list_parent_class)->dispose(object);
}

static void cp_strategy_list_class_init(CpStrategyListClass *class)
{
    G_OBJECT_CLASS(class)->dispose = cp_strategy_list_dispose;
}

static void cp_strategy_list_init(CpStrategyList *self)
{
    static const CpJobKind kind = {.work = evaluate_all,
                                   .done = on_done,
                                   .partial = show_value,
                                   .free_request = (GDestroyNotify)cp_model_unref,
                                   .free_part = (GDestroyNotify)cp_sample_free};
    self->runner = cp_runner_new(&kind, self);
    self->list = cp_section_init(GTK_BOX(self), _("Strategies"));
    GtkWidget *add = cp_line_up(8, gtk_image_new_from_icon_name("list-add-symbolic"),
                                gtk_label_new(_("New strategy")), NULL);
    gtk_widget_add_css_class(add, "row-title");
    gtk_list_box_append(self->list, add);
    g_signal_connect_swapped(self->list, "row-activated", G_CALLBACK(on_activated), self);
}

GtkWidget *cp_strategy_list_new(CpSession *session)
{
    CpStrategyList *self = g_object_new(CP_TYPE_STRATEGY_LIST, NULL);
    self->session = g_object_ref(session);
    g_signal_connect_object(session, "meaning-changed", G_CALLBACK(show), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "history-changed", G_CALLBACK(on_history_changed), self,
                            G_CONNECT_SWAPPED);
    show(self);
    return GTK_WIDGET(self);
}
