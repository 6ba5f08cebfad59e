#include "ui/draw/plot/choice-charts.h"

#include <glib/gi18n.h>

#include "core/explore/inspect.h"
#include "ui/draw/plot/charts.h"

enum {
    MOST_IN_COLOUR = 6
};

const char *cp_why_view_title(CpWhyView view)
{
    static const char *const titles[] = {
        [CP_WHY_ACTIONS] = N_("Each action’s value"),
        [CP_WHY_SHORTFALLS] = N_("Difference from the best"),
        [CP_WHY_BEST_VALUE] = N_("Best value"),
        [CP_WHY_BEST_CHOICE] = N_("Best choice"),
    };
    return _(titles[view]);
}

static gboolean shows_estimates(const CpModel *model, const CpWhy *why)
{
    return model->asked->measure == CP_MEASURE_AVERAGE && why->view <= CP_WHY_SHORTFALLS;
}

CpWhyView cp_why_view_drawn(const CpModel *model, const CpWhy *why)
{
    return shows_estimates(model, why) ? CP_WHY_SHORTFALLS : why->view;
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

CpPlot *cp_why_plot(const CpModel *model, const CpWhy *why, const GPtrArray *samples)
{
    const CpState *state = &model->states[why->state];
    const CpWhyView view = cp_why_view_drawn(model, why);
    g_autofree char *title = g_strdup_printf(_("%s, in %s"), cp_why_view_title(view), state->name);
    g_autofree char *heading =
        view == CP_WHY_BEST_CHOICE ? choice_heading(state)
        : view != CP_WHY_SHORTFALLS
            ? NULL
            : g_strdup(shows_estimates(model, why) ? _("lost by one use (estimate)") : _("lost by one use"));
    CpPlot *plot = heading ? cp_plot_new(title, model->counter_name, heading)
                           : cp_value_plot_new(model, title, model->counter_name);
    plot->x.is_whole = TRUE;
    plot->x.is_logarithmic = why->is_logarithmic;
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

char *cp_alternatives_title(const CpModel *model, const char *state, const char *range)
{
    return g_strdup_printf(_("Each action in %s, %s %s"), state, model->counter_name, range);
}

CpPlot *cp_alternatives_plot(const CpModel *model, const char *title, guint n_actions,
                             const GPtrArray *samples)
{
    CpPlot *plot = cp_value_plot_new(model, title, _("action"));
    const CpSample *last = samples->len > 0 ? samples->pdata[samples->len - 1] : NULL;
    const gboolean has_mix = last != NULL && fmpq_cmp_ui(last->x, n_actions) >= 0;
    if (n_actions <= MOST_IN_COLOUR && !has_mix)
        add_in_own_colours(plot, samples, model->document);
    else
        add_in_two_colours(plot, samples);
    cp_plot_add_threshold(plot, model);
    return plot;
}

CpPlot *cp_intervals_plot(const CpModel *model, guint64 max_intervals, const GPtrArray *samples)
{
    CpPlot *plot = cp_value_plot_new(model, _("Best value by number of intervals"), _("intervals"));
    plot->x.is_whole = TRUE;
    plot->x.low = 1;
    plot->x.high = MAX((double)max_intervals, 2);
    cp_plot_add_samples(plot, samples, NULL, CP_PLOT_DIGITS);
    cp_plot_add_threshold(plot, model);
    return plot;
}
