/* What each action would score in one cell of the strip. */
#include <glib/gi18n.h>

#include "core/edit/strategy/intervals.h"
#include "core/explore/inspect.h"
#include "core/explore/labels.h"
#include "core/model/choices.h"
#include "ui/draw/plot/choice-charts.h"
#include "ui/explore/fields.h"
#include "ui/explore/pages.h"

struct _CpAlternativesPage {
    CpExplorePage parent_instance;
    GtkWidget *states, *intervals;
    char *title;
    guint n_actions;
};

G_DEFINE_FINAL_TYPE(CpAlternativesPage, cp_alternatives_page, CP_TYPE_EXPLORE_PAGE)

typedef struct {
    CpExploreTask task;
    guint interval, state;
} CellTask;

static gboolean run(const CpExploreTask *task, const CpSink *sink, GError **error)
{
    const CellTask *cell = (const CellTask *)task;
    return cp_explore_alternatives(task->model, task->model->asked, cell->interval, cell->state, sink, error);
}

static void refresh(CpExplorePage *page)
{
    CpAlternativesPage *self = CP_ALTERNATIVES_PAGE(page);
    const CpModel *model = cp_session_model(cp_explore_page_session(page));
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint s = 0; s < model->n_states; s++) {
        if (cp_model_state_has_choice(model, s))
            g_ptr_array_add(names, model->states[s].name);
    }
    gtk_widget_set_sensitive(gtk_widget_get_parent(self->states), names->len > 0);
    if (names->len == 0) {
        cp_explore_page_refuse(page, _("No state has a choice, so there are no alternatives."));
        return;
    }
    const char *name = names->pdata[cp_field_offer(self->states, names, 0)];

    g_autoptr(CpPartition) drawn = cp_drawn_partition(model);
    g_autoptr(GPtrArray) ranges = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < drawn->n_intervals; i++)
        g_ptr_array_add(ranges, cp_interval_label(model, drawn, i));
    const guint at_start = fmpz_cmp(model->asked->start_counter, drawn->starts) >= 0
                               ? cp_partition_locate(drawn, model->asked->start_counter)
                               : 0;
    const CellTask task = {
        {.run = run}, cp_field_offer(self->intervals, ranges, at_start), cp_model_find_state(model, name)};
    const char *range = ranges->pdata[task.interval];
    g_autofree gboolean *allowed = g_new(gboolean, model->states[task.state].n_actions);
    if (cp_model_cell(allowed, model, drawn, task.interval, task.state) == CP_CELL_NO_CHOICE) {
        cp_explore_page_refuse(page, _("Guards leave %s no choice at %s %s."), name, model->counter_name,
                               range);
        return;
    }
    self->n_actions = model->states[task.state].n_actions;
    g_free(self->title);
    self->title = cp_alternatives_title(model, name, range);
    cp_explore_page_run(page, &task.task, sizeof task);
}

static CpPlot *make_plot(CpExplorePage *page, const GPtrArray *samples)
{
    const CpAlternativesPage *self = CP_ALTERNATIVES_PAGE(page);
    return cp_alternatives_plot(cp_session_model(cp_explore_page_session(page)), self->title, self->n_actions,
                                samples);
}

static char *summary(CpExplorePage *page, const GPtrArray *samples)
{
    const gboolean is_max = cp_session_model(cp_explore_page_session(page))->asked->direction == CP_MAXIMISE;
    return g_strdup_printf(_("All other cells stay as they are. %s is better."),
                           is_max ? _("More") : _("Less"));
}

static void reset(CpExplorePage *page)
{
    cp_field_forget(CP_ALTERNATIVES_PAGE(page)->states);
    cp_field_forget(CP_ALTERNATIVES_PAGE(page)->intervals);
}

static void cp_alternatives_page_finalize(GObject *object)
{
    g_free(CP_ALTERNATIVES_PAGE(object)->title);
    G_OBJECT_CLASS(cp_alternatives_page_parent_class)->finalize(object);
}

static void cp_alternatives_page_class_init(CpAlternativesPageClass *class)
{
    G_OBJECT_CLASS(class)->finalize = cp_alternatives_page_finalize;
    class->parent_class.topic = "alternatives";
    class->parent_class.refresh = refresh;
    class->parent_class.plot = make_plot;
    class->parent_class.summary = summary;
    class->parent_class.reset = reset;
}

static void cp_alternatives_page_init(CpAlternativesPage *self)
{
    self->states = cp_field_add_list(CP_EXPLORE_PAGE(self), "alternatives-state", _("State"));
    self->intervals = cp_field_add_list(CP_EXPLORE_PAGE(self), "alternatives-interval", _("Interval"));
}
