/* Where plays end. */
#include <glib/gi18n.h>

#include "core/explore/inspect.h"
#include "core/model/objective.h"
#include "ui/draw/plot/play-charts.h"
#include "ui/explore/pages.h"

struct _CpEndingsPage {
    CpExplorePage parent_instance;
};

G_DEFINE_FINAL_TYPE(CpEndingsPage, cp_endings_page, CP_TYPE_EXPLORE_PAGE)

static gboolean run(const CpExploreTask *task, const CpSink *sink, GError **error)
{
    return cp_explore_endings(task->model, task->model->asked, task->strategy, sink, error);
}

static void refresh(CpExplorePage *page)
{
    if (cp_explore_page_need_strategy(page))
        cp_explore_page_run(page, &(CpExploreTask){.run = run}, sizeof(CpExploreTask));
}

static CpPlot *make_plot(CpExplorePage *page, const GPtrArray *samples)
{
    return cp_endings_plot(samples);
}

static char *summary(CpExplorePage *page, const GPtrArray *samples)
{
    const gboolean is_reach =
        cp_objective_kind(cp_session_model(cp_explore_page_session(page))->asked) == CP_OBJECTIVE_REACH;
    return g_strconcat(_("From the start, under the selected strategy."),
                       is_reach ? _(" Here a play goes on after it has reached a target.") : "", NULL);
}

static void cp_endings_page_class_init(CpEndingsPageClass *class)
{
    class->parent_class.topic = "endings";
    class->parent_class.refresh = refresh;
    class->parent_class.plot = make_plot;
    class->parent_class.summary = summary;
}

static void cp_endings_page_init(CpEndingsPage *self)
{
}
