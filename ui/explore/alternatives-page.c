/* What each action would score in one cell of the strip. */
#include <glib/gi18n.h>

#include "core/edit/strategy/intervals.h"
#include "core/explore/inspect.h"
#include "core/explore/labels.h"
#include "core/model/choices.h"
#include "ui/explore/fields.h"
#include "ui/explore/pages.h"

enum {
    MOST_IN_COLOUR = 6
};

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
    self->title = g_strdup_printf(_("Each action in %s, %s %s"), name, model->counter_name, range);
    cp_explore_page_run(page, &task.task, sizeof task);
}

static void add_in_two_colours(CpPlot *plot, const GPtrArray *samples)
{
    /* So that each keeps its colour, whichever comes first. */
    cp_plot_series(plot, CP_SERIES_CHOSEN);
    cp_plot_series(plot, CP_SERIES_ALTERNATIVE);
    cp_plot_add_samples(plot, samples, NULL, CP_PLOT_DIGITS);
}

/* Those of the drawing, so the label must say which is chosen. */
static void add_in_own_colours(CpPlot *plot, const GPtrArray *samples, const CpDocument *document)
{
    g_autoptr(GPtrArray) bars = cp_samples_new();
    for (guint i = 0; i < samples->len; i++) {
        const CpSample *sample = samples->pdata[i];
        CpSample *bar = cp_sample_new(sample->name);
        bar->name = g_strdup_printf(g_str_equal(sample->series, CP_SERIES_CHOSEN) ? _("%s (chosen)") : "%s",
                                    sample->name);
        bar->gap = g_strdup(sample->gap);
        bar->note = g_strdup(sample->note);
        bar->is_unfinished = sample->is_unfinished;
        fmpq_set(bar->x, sample->x);
        cp_value_set(&bar->value, &sample->value);
        g_ptr_array_add(bars, bar);
    }
    plot->palette = cp_palette_new(document);
    cp_plot_add_samples(plot, bars, NULL, CP_PLOT_DIGITS);
}

static CpPlot *make_plot(CpExplorePage *page, const GPtrArray *samples)
{
    CpPlot *plot = cp_explore_page_new_plot(page, CP_ALTERNATIVES_PAGE(page)->title, _("action"));
    const guint n_actions = CP_ALTERNATIVES_PAGE(page)->n_actions;
    const CpSample *last = samples->len > 0 ? samples->pdata[samples->len - 1] : NULL;
    const gboolean has_mix = last != NULL && fmpq_cmp_ui(last->x, n_actions) >= 0;
    if (n_actions <= MOST_IN_COLOUR && !has_mix)
        add_in_own_colours(plot, samples, cp_session_document(cp_explore_page_session(page)));
    else
        add_in_two_colours(plot, samples);
    cp_explore_page_add_threshold(page, plot);
    return plot;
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
