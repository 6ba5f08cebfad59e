#include "app/cli/range-options.h"

#include "app/cli/input.h"
#include "app/cli/output.h"
#include "core/explore/sweep.h"

static gboolean has_range(const CpRangeOptions *range)
{
    return range->from || range->to || range->step || range->points || range->is_logarithmic;
}

gboolean cp_range_options_are_given(const CpRangeOptions *range)
{
    return range->list || has_range(range);
}

/* A comma between a function's arguments does not end a value. */
static const char *end_of_value(const char *text)
{
    for (int depth = 0; *text && (*text != ',' || depth > 0); text++)
        depth += (*text == '(') - (*text == ')');
    return text;
}

static GArray *listed_values(const CpRangeOptions *range, CpInvocation *invocation, const CpModel *model)
{
    g_autoptr(GArray) values = cp_sweep_values_new();
    cp_auto_fmpq(value);
    for (const char *start = range->list, *end;; start = end + 1) {
        end = end_of_value(start);
        g_autofree char *text = g_strndup(start, end - start);
        if (!cp_cli_number(value, invocation, model, range->list_option, text))
            return NULL;
        cp_sweep_values_add(values, value);
        if (!*end)
            return g_steal_pointer(&values);
    }
}

GArray *cp_range_options_read(const CpRangeOptions *range, fmpq_t from, fmpq_t to, const fmpq_t kind,
                              CpInvocation *invocation, const CpModel *model)
{
    if (range->list && has_range(range)) {
        cp_cli_fail(invocation, "%s takes the place of --from, --to, --points, --step and --log",
                    range->list_option);
        return NULL;
    }
    if (range->step && range->points) {
        cp_cli_fail(invocation, "--step and --points exclude each other");
        return NULL;
    }
    if (range->list)
        return listed_values(range, invocation, model);

    cp_auto_fmpq(step);
    guint64 n_points = CP_USUAL_POINTS;
    if (!cp_cli_number(from, invocation, model, "--from", range->from) ||
        !cp_cli_number(to, invocation, model, "--to", range->to) ||
        !cp_cli_number(step, invocation, model, "--step", range->step) ||
        !cp_cli_integer(&n_points, invocation, model, "--points", range->points, 2, CP_MAX_SWEEP_POINTS))
        return NULL;
    g_autoptr(GError) error = NULL;
    const CpSweepRange spread = {from, to, range->step ? step : NULL, n_points, range->is_logarithmic};
    GArray *values = cp_sweep_values_of_range(&spread, kind, &error);
    if (!values)
        cp_cli_fail_with(invocation, error);
    return values;
}
