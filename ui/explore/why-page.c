/* Why the best strategy chooses as it does. */
#include <glib/gi18n.h>

#include "core/edit/strategy/intervals.h"
#include "core/explore/curve.h"
#include "core/explore/why.h"
#include "core/model/choices.h"
#include "ui/explore/fields.h"
#include "ui/explore/pages.h"

#define SECONDS_TO_SEARCH 20

struct _CpWhyPage {
    CpExplorePage parent_instance;
    GtkWidget *views, *states, *scale;
    CpWhy why;
};

G_DEFINE_FINAL_TYPE(CpWhyPage, cp_why_page, CP_TYPE_EXPLORE_PAGE)

static const char *const VIEWS[] = {
    [CP_WHY_ACTIONS] = N_("Each action’s value"),
    [CP_WHY_SHORTFALLS] = N_("Difference from the best"),
    [CP_WHY_BEST_VALUE] = N_("Best value"),
    [CP_WHY_BEST_CHOICE] = N_("Best choice"),
};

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
    for (guint i = 0; i < G_N_ELEMENTS(VIEWS); i++)
        g_ptr_array_add(views, _(VIEWS[i]));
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

static gboolean shows_estimates(const CpWhyPage *self, const CpModel *model)
{
    return model->asked->measure == CP_MEASURE_AVERAGE && self->why.view <= CP_WHY_SHORTFALLS;
}

/* Numbers mean nothing on this axis unless they are a family's, so it says what they stand for. */
static char *choice_heading(const CpState *state)
{
    if (cp_state_family(state))
        return g_strdup(cp_state_family(state));
    GString *text = g_string_new(NULL);
    for (guint a = 0; a < MIN(state->n_actions, CP_WHY_MOST_ACTIONS); a++)
        g_string_append_printf(text, "%s%u: %s", a > 0 ? ", " : "", a + 1, state->actions[a].name);
    return g_string_free(text, FALSE);
}

/* As in the drawing, unless members of one family would then look alike. */
static void colour_by_action(CpPlot *plot, const CpModel *model, const CpState *state)
{
    for (guint a = 0; a < state->n_actions; a++)
        if (state->actions[a].family)
            return;
    plot->palette = cp_palette_new(model->document);
}

static CpPlot *make_plot(CpExplorePage *page, const GPtrArray *samples)
{
    const CpWhyPage *self = CP_WHY_PAGE(page);
    const CpModel *model = cp_session_model(cp_explore_page_session(page));
    const CpState *state = &model->states[self->why.state];
    const CpWhyView view = shows_estimates(self, model) ? CP_WHY_SHORTFALLS : self->why.view;
    g_autofree char *title = g_strdup_printf(_("%s, in %s"), _(VIEWS[view]), state->name);
    g_autofree char *heading =
        view == CP_WHY_BEST_CHOICE ? choice_heading(state)
        : view != CP_WHY_SHORTFALLS
            ? NULL
            : g_strdup(shows_estimates(self, model) ? _("lost by one use (estimate)") : _("lost by one use"));
    CpPlot *plot = heading ? cp_plot_new(title, model->counter_name, heading)
                           : cp_explore_page_new_plot(page, title, model->counter_name);
    plot->x.is_whole = TRUE;
    plot->x.is_logarithmic = self->why.is_logarithmic;
    if (view == CP_WHY_ACTIONS)
        cp_plot_series(plot, CP_SERIES_OPTIMUM)->style = CP_SERIES_HALO;
    if (view == CP_WHY_BEST_CHOICE) {
        cp_plot_series(plot, CP_SERIES_OPTIMUM)->style = CP_SERIES_DOTS;
        cp_plot_series(plot, CP_SERIES_TIED)->style = CP_SERIES_RINGS;
    }
    cp_plot_add_samples(plot, samples, NULL, CP_PLOT_DIGITS);
    plot->y.is_whole = view == CP_WHY_BEST_CHOICE;
    plot->takes_logarithms &= view != CP_WHY_BEST_CHOICE;
    if (view <= CP_WHY_SHORTFALLS)
        colour_by_action(plot, model, state);
    return plot;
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
    return g_strconcat(captions[shows_estimates(self, model) ? CP_WHY_SHORTFALLS : self->why.view],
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
