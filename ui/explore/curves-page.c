/* Every strategy's value against the starting counter. */
#include <glib/gi18n.h>

#include "core/edit/strategy/intervals.h"
#include "core/explore/curve.h"
#include "core/explore/inspect.h"
#include "ui/explore/fields.h"
#include "ui/explore/pages.h"

struct _CpCurvesPage {
    CpExplorePage parent_instance;
    GtkWidget *states, *scale;
    guint state;
    gboolean is_logarithmic;
};

G_DEFINE_FINAL_TYPE(CpCurvesPage, cp_curves_page, CP_TYPE_EXPLORE_PAGE)

typedef struct {
    CpExploreTask task;
    guint state;
    gboolean is_logarithmic;
} CurvesTask;

static gboolean run(const CpExploreTask *task, const CpSink *sink, GError **error)
{
    const CurvesTask *own = (const CurvesTask *)task;
    return cp_explore_curves(task->model, task->model->asked, own->state, own->is_logarithmic, sink, error);
}

static guint count_sound_strategies(const CpModel *model)
{
    guint count = 0;
    for (guint i = 0; i < model->n_strategies; i++)
        count += model->strategies[i].strategy != NULL;
    return count;
}

static void refresh(CpExplorePage *page)
{
    CpCurvesPage *self = CP_CURVES_PAGE(page);
    const CpModel *model = cp_session_model(cp_explore_page_session(page));
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint s = 0; s < model->n_states; s++)
        g_ptr_array_add(names, model->states[s].name);
    self->state = cp_field_offer(self->states, names, model->asked->start_state);

    g_autoptr(CpPartition) drawn = cp_drawn_partition(model);
    self->is_logarithmic =
        cp_field_offer_scales(self->scale, cp_counters_need_logarithms(model, model->asked, drawn));

    if (count_sound_strategies(model) == 0 && !cp_explore_page_need_strategy(page))
        return;
    const CurvesTask task = {{.run = run}, self->state, self->is_logarithmic};
    cp_explore_page_run(page, &task.task, sizeof task);
}

static CpPlot *make_plot(CpExplorePage *page, const GPtrArray *samples)
{
    const CpCurvesPage *self = CP_CURVES_PAGE(page);
    const CpModel *model = cp_session_model(cp_explore_page_session(page));
    return cp_curves_plot(model, self->state, self->is_logarithmic, samples);
}

static char *summary(CpExplorePage *page, const GPtrArray *samples)
{
    const CpModel *model = cp_session_model(cp_explore_page_session(page));
    if (count_sound_strategies(model) < model->n_strategies)
        return g_strdup(_("Strategies that have a fault are left out."));
    return g_strdup(model->n_strategies == 1
                        ? _("Add or synthesise another strategy to compare it with this one.")
                        : _("Point at the plot to read its values."));
}

static void reset(CpExplorePage *page)
{
    cp_field_forget(CP_CURVES_PAGE(page)->states);
    cp_field_forget(CP_CURVES_PAGE(page)->scale);
}

static void cp_curves_page_class_init(CpCurvesPageClass *class)
{
    class->parent_class.topic = "curves";
    class->parent_class.refresh = refresh;
    class->parent_class.plot = make_plot;
    class->parent_class.summary = summary;
    class->parent_class.reset = reset;
}

static void cp_curves_page_init(CpCurvesPage *self)
{
    self->states = cp_field_add_list(CP_EXPLORE_PAGE(self), "curves-state", _("Starting in"));
    self->scale = cp_field_add_list(CP_EXPLORE_PAGE(self), "curves-scale", _("Counter axis"));
}
