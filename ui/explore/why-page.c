/* Why the best strategy chooses as it does. */
#include <glib/gi18n.h>

#include "core/edit/strategy/intervals.h"
#include "core/explore/curve.h"
#include "core/explore/why.h"
#include "core/model/choices.h"
#include "ui/draw/plot/choice-charts.h"
#include "ui/explore/fields.h"
#include "ui/explore/pages.h"

#define SECONDS_TO_SEARCH 20

struct _CpWhyPage {
    CpExplorePage parent_instance;
    GtkWidget *views, *states, *scale;
    CpWhy why;
};

G_DEFINE_FINAL_TYPE(CpWhyPage, cp_why_page, CP_TYPE_EXPLORE_PAGE)

typedef struct {
    CpExploreTask task;
    CpWhy why;
} WhyTask;

static gboolean run(const CpExploreTask *task, const CpSink *sink, GError **error)
{
    return cp_explore_why(task->model, task->model->asked, &((const WhyTask *)task)->why, sink, error);
}

static void refresh(CpExplorePage *page)
{
    CpWhyPage *self = CP_WHY_PAGE(page);
    const CpModel *model = cp_session_model(cp_explore_page_session(page));
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    guint usual = 0;
    for (guint s = 0; s < model->n_states; s++) {
        if (!cp_model_state_has_choice(model, s))
            continue;
        usual = s == model->asked->start_state ? names->len : usual;
        g_ptr_array_add(names, model->states[s].name);
    }
    gtk_widget_set_sensitive(gtk_widget_get_parent(self->states), names->len > 0);
    if (names->len == 0) {
        cp_explore_page_refuse(page, _("No state has a choice, so there is nothing to explain."));
        return;
    }
    g_autoptr(GPtrArray) views = g_ptr_array_new();
    for (CpWhyView view = 0; view <= CP_WHY_BEST_CHOICE; view++)
        g_ptr_array_add(views, (gpointer)cp_why_view_title(view));
    const guint state = cp_model_find_state(model, names->pdata[cp_field_offer(self->states, names, usual)]);
    const gboolean has_many = model->states[state].n_actions > CP_WHY_MOST_ACTIONS;
    g_autoptr(CpPartition) drawn = cp_drawn_partition(model);
    self->why =
        (CpWhy){.state = state,
                .view = cp_field_offer(self->views, views, has_many ? CP_WHY_BEST_CHOICE : CP_WHY_ACTIONS),
                .is_logarithmic = cp_field_offer_scales(
                    self->scale, cp_counters_need_logarithms(model, model->asked, drawn)),
                .seconds = SECONDS_TO_SEARCH,
                .z3_helper = cp_session_z3_helper()};
    const WhyTask task = {{.run = run}, self->why};
    cp_explore_page_run(page, &task.task, sizeof task);
}

static CpPlot *make_plot(CpExplorePage *page, const GPtrArray *samples)
{
    return cp_why_plot(cp_session_model(cp_explore_page_session(page)), &CP_WHY_PAGE(page)->why, samples);
}

static char *summary(CpExplorePage *page, const GPtrArray *samples)
{
    const CpWhyPage *self = CP_WHY_PAGE(page);
    const CpModel *model = cp_session_model(cp_explore_page_session(page));
    const char *const captions[] = {
        [CP_WHY_ACTIONS] = _("Each is taken once, and then play is best. A cut is where two lines cross."),
        [CP_WHY_SHORTFALLS] = _("An action is best where it loses nothing."),
        [CP_WHY_BEST_VALUE] = _("The best of all strategies, from every start."),
        [CP_WHY_BEST_CHOICE] = _("Rings are ties: any of them does as well for one step."),
    };
    gboolean is_proved = TRUE;
    for (guint i = 0; i < samples->len; i++)
        is_proved &= !((const CpSample *)samples->pdata[i])->is_unfinished;
    const gboolean leaves_out =
        self->why.view <= CP_WHY_SHORTFALLS && model->states[self->why.state].n_actions > CP_WHY_MOST_ACTIONS;
    return g_strconcat(captions[cp_why_view_drawn(model, &self->why)],
                       leaves_out ? _(" Only those that are best most often are shown.") : "",
                       is_proved ? "" : _(" The strategy found is not proved best from every start."), NULL);
}

static void reset(CpExplorePage *page)
{
    cp_field_forget(CP_WHY_PAGE(page)->views);
    cp_field_forget(CP_WHY_PAGE(page)->states);
    cp_field_forget(CP_WHY_PAGE(page)->scale);
}

static void cp_why_page_class_init(CpWhyPageClass *class)
{
    class->parent_class.topic = "why";
    class->parent_class.ignores_strategies = TRUE;
    class->parent_class.refresh = refresh;
    class->parent_class.plot = make_plot;
    class->parent_class.summary = summary;
    class->parent_class.reset = reset;
}

static void cp_why_page_init(CpWhyPage *self)
{
    CpExplorePage *page = CP_EXPLORE_PAGE(self);
    self->views = cp_field_add_list(page, "why-view", _("Show"));
    self->states = cp_field_add_list(page, "why-state", _("in"));
    self->scale = cp_field_add_list(page, "why-scale", _("Counter axis"));
}
