/* Where the counter spends its time in the long run. */
#include <glib/gi18n.h>

#include "core/explore/curve.h"
#include "core/explore/distribution.h"
#include "ui/explore/fields.h"
#include "ui/explore/pages.h"

struct _CpDistributionPage {
    CpExplorePage parent_instance;
    GtkWidget *states, *scale;
    guint state; /* CP_NO_INDEX for any */
    gboolean is_logarithmic;
};

G_DEFINE_FINAL_TYPE(CpDistributionPage, cp_distribution_page, CP_TYPE_EXPLORE_PAGE)

typedef struct {
    CpExploreTask task;
    guint state;
    gboolean is_logarithmic;
} DistributionTask;

static gboolean run(const CpExploreTask *task, const CpSink *sink, GError **error)
{
    const DistributionTask *own = (const DistributionTask *)task;
    return cp_explore_distribution(task->model, task->model->asked, task->strategy, own->state,
                                   own->is_logarithmic, sink, error);
}

static void refresh(CpExplorePage *page)
{
    CpDistributionPage *self = CP_DISTRIBUTION_PAGE(page);
    const CpModel *model = cp_session_model(cp_explore_page_session(page));
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    g_ptr_array_add(names, _("any state"));
    for (guint s = 0; s < model->n_states; s++)
        g_ptr_array_add(names, model->states[s].name);
    const guint chosen = cp_field_offer(self->states, names, 0);
    self->state = chosen > 0 ? chosen - 1 : CP_NO_INDEX;

    const CpStrategy *strategy = cp_explore_page_need_strategy(page);
    self->is_logarithmic = cp_field_offer_scales(
        self->scale, strategy && cp_counters_need_logarithms(model, model->asked, strategy->partition));
    const DistributionTask task = {{.run = run}, self->state, self->is_logarithmic};
    if (strategy)
        cp_explore_page_run(page, &task.task, sizeof task);
}

static CpPlot *make_plot(CpExplorePage *page, const GPtrArray *samples)
{
    const CpDistributionPage *self = CP_DISTRIBUTION_PAGE(page);
    const CpModel *model = cp_session_model(cp_explore_page_session(page));
    return cp_distribution_plot(model, self->state, self->is_logarithmic, samples);
}

static char *summary(CpExplorePage *page, const GPtrArray *samples)
{
    const CpModel *model = cp_session_model(cp_explore_page_session(page));
    const gboolean can_end = !model->floor_stays || (model->is_bounded && !model->bound_stays);
    return g_strconcat(_("From the start, under the selected strategy."),
                       can_end ? _(" A play that has ended rests at its end.") : "",
                       model->is_bounded ? "" : _(" One that rises for ever is in every tail."), NULL);
}

static void reset(CpExplorePage *page)
{
    cp_field_forget(CP_DISTRIBUTION_PAGE(page)->states);
    cp_field_forget(CP_DISTRIBUTION_PAGE(page)->scale);
}

static void cp_distribution_page_class_init(CpDistributionPageClass *class)
{
    class->parent_class.topic = "distribution";
    class->parent_class.refresh = refresh;
    class->parent_class.plot = make_plot;
    class->parent_class.summary = summary;
    class->parent_class.reset = reset;
}

static void cp_distribution_page_init(CpDistributionPage *self)
{
    self->states = cp_field_add_list(CP_EXPLORE_PAGE(self), "distribution-state", _("While in"));
    self->scale = cp_field_add_list(CP_EXPLORE_PAGE(self), "distribution-scale", _("Counter axis"));
}
