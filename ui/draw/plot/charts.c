#include "ui/draw/plot/charts.h"

#include <glib/gi18n.h>

#include "core/document/expression.h"
#include "core/edit/lines/asking.h"
#include "core/explore/distribution.h"
#include "core/model/wording.h"
#include "core/text/numbers.h"

CpPlot *cp_value_plot_new(const CpModel *model, const char *title, const char *x_label)
{
    g_autofree char *heading = cp_value_heading(model, model->asked);
    return cp_plot_new(title, x_label, heading);
}

void cp_plot_add_threshold(CpPlot *plot, const CpModel *model)
{
    if (!model->asked->has_threshold)
        return;
    const gboolean is_negative = fmpq_sgn(model->asked->threshold) < 0;
    if (cp_question_is_probability(model->asked) &&
        (is_negative || fmpq_cmp_ui(model->asked->threshold, 1) > 0))
        return;
    plot->takes_logarithms &= !is_negative;
    cp_auto_value(threshold);
    cp_value_forget(&threshold, CP_RANGE_ANY);
    cp_value_set_exact(&threshold, model->asked->threshold, cp_digits_precision(CP_PLOT_DIGITS));
    g_autofree char *number = cp_fraction_label(model->asked->threshold);
    g_autofree char *label = g_strconcat(_("threshold "), number, NULL);
    cp_plot_add_rule(plot, cp_height_of_value(&threshold), label);
}

void cp_plot_add_fixed_threshold(CpPlot *plot, const CpModel *model)
{
    const CpTestSyntax *test = NULL;
    cp_auto_fmpq(fixed);
    if (cp_document_test(model->document, &test) &&
        cp_expression_evaluate(fixed, test->value.text, NULL, NULL, NULL))
        cp_plot_add_threshold(plot, model);
}

static int compare_places(gconstpointer first, gconstpointer second)
{
    return fmpq_cmp((*(const CpSample *const *)first)->x, (*(const CpSample *const *)second)->x);
}

void cp_plot_add_rising_samples(CpPlot *plot, const GPtrArray *samples)
{
    if (samples->len == 0)
        return;
    g_autoptr(GPtrArray) sorted = g_ptr_array_new();
    g_ptr_array_extend(sorted, (GPtrArray *)samples, NULL, NULL);
    g_ptr_array_sort(sorted, compare_places);
    /* Shallow copies, which are only read. */
    const fmpq range[] = {*((const CpSample *)sorted->pdata[0])->x,
                          *((const CpSample *)sorted->pdata[sorted->len - 1])->x};
    cp_plot_add_samples(plot, sorted, range, CP_PLOT_DIGITS);
}

CpPlot *cp_curves_plot(const CpModel *model, guint state, gboolean is_logarithmic, const GPtrArray *samples)
{
    g_autofree char *title =
        g_strdup_printf(_("Value by starting %s, from %s"), model->counter_name, model->states[state].name);
    CpPlot *plot = cp_value_plot_new(model, title, model->counter_name);
    plot->x.is_whole = TRUE;
    plot->x.is_logarithmic = is_logarithmic;
    cp_plot_add_samples(plot, samples, NULL, CP_PLOT_DIGITS);
    cp_plot_add_threshold(plot, model);
    return plot;
}

CpPlot *cp_distribution_plot(const CpModel *model, guint state, gboolean is_logarithmic,
                             const GPtrArray *samples)
{
    const gboolean has_state = state != CP_NO_INDEX;
    g_autofree char *title =
        g_strdup_printf(_("Long-run distribution of %s%s%s"), model->counter_name,
                        has_state ? _(", in ") : "", has_state ? model->states[state].name : "");
    CpPlot *plot = cp_plot_new(title, model->counter_name, _("share of time"));
    plot->x.is_whole = TRUE;
    plot->x.is_logarithmic = is_logarithmic;
    cp_plot_series(plot, CP_SERIES_POINT);
    cp_plot_series(plot, CP_SERIES_TAIL);
    cp_plot_add_rising_samples(plot, samples);
    plot->is_probability = TRUE;
    return plot;
}
