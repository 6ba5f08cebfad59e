/* `sweep`: the value as a constant varies. */
#include "core/explore/sweep.h"
#include "app/cli/answer.h"
#include "app/cli/figure-options.h"
#include "app/cli/input.h"
#include "app/cli/output.h"
#include "app/cli/range-options.h"
#include "core/base/error.h"
#include "core/decide/z3-client.h"
#include "core/explore/labels.h"
#include "core/model/wording.h"
#include "ui/draw/plot/charts.h"

static char *constant, *strategy_name;
static char *plot_path;
static CpFigureOptions figure_options;
static CpRangeOptions range = {.list_option = "--values"};
static gboolean wants_all, wants_best, wants_csv;

static const GOptionEntry options[] = {
    {"vary", 0, 0, G_OPTION_ARG_STRING, &constant, "The constant to sweep", "NAME"},
    {"from", 0, 0, G_OPTION_ARG_STRING, &range.from, "Its first value (default: 0)", "EXPR"},
    {"to", 0, 0, G_OPTION_ARG_STRING, &range.to,
     "Its last value (default: 1 for a probability, else twice its own)", "EXPR"},
    CP_SPACING_OPTIONS(&range),
    {"values", 0, 0, G_OPTION_ARG_STRING, &range.list, "Or list the values", "A,B,..."},
    CP_STRATEGY_OPTION(&strategy_name),
    {"all-strategies", 0, 0, G_OPTION_ARG_NONE, &wants_all, "Every strategy of the file", NULL},
    {"best", 0, 0, G_OPTION_ARG_NONE, &wants_best, "The best strategy at each value, as synth finds it",
     NULL},
    {"csv", 0, 0, G_OPTION_ARG_NONE, &wants_csv, "Print a CSV table", NULL},
    CP_PLOT_OPTION(&plot_path),
    CP_FIGURE_OPTIONS(&figure_options),
    G_OPTION_ENTRY_NULL,
};

static const char *find_misuse(const CpInvocation *invocation)
{
    if (!constant)
        return "say which constant to sweep: --vary NAME";
    if (wants_csv && invocation->json)
        return "--csv and --json exclude each other";
    if ((strategy_name != NULL) + wants_all + wants_best > 1)
        return "--strategy, --all-strategies and --best exclude each other";
    return NULL;
}

static GArray *read_values(CpInvocation *invocation, const CpModel *model)
{
    const fmpq *present = cp_constants_get(model->constants, constant);
    if (!present) {
        cp_cli_fail(invocation, "--vary: the file declares no constant '%s'", constant);
        return NULL;
    }
    cp_auto_fmpq(from);
    cp_auto_fmpq(to);
    cp_sweep_suggest(from, to, present);
    return cp_range_options_read(&range, from, to, present, invocation, model);
}

static void add_points(const CpInvocation *invocation, const CpQuestion *question, const GPtrArray *samples)
{
    JsonBuilder *json = invocation->json;
    cp_json_question(json, question);
    cp_json_text(json, "constant", constant);
    json_builder_set_member_name(json, "points");
    json_builder_begin_array(json);
    for (guint i = 0; i < samples->len; i++) {
        const CpSample *sample = samples->pdata[i];
        g_autofree char *at = cp_fmpq_text(sample->x);
        json_builder_begin_object(json);
        cp_json_text(json, "at", at);
        cp_json_text(json, "series", sample->series);
        cp_json_value(json, sample->gap ? NULL : &sample->value, invocation->digits);
        cp_json_text(json, "verdict", cp_verdict_name(sample->verdict));
        cp_json_text(json, "gap", sample->gap);
        cp_json_text(json, "note", sample->note);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

static char *value_cell(const CpSample *sample, guint digits)
{
    g_autofree char *value = sample->gap ? g_strdup("no value") : cp_value_label(&sample->value, digits);
    GString *cell = g_string_new(value);
    if (sample->verdict != CP_VERDICT_NONE)
        g_string_append_printf(cell, "  threshold: %s", cp_verdict_name(sample->verdict));
    if (sample->gap || sample->note)
        g_string_append_printf(cell, "  (%s)", sample->gap ? sample->gap : sample->note);
    return g_string_free(cell, FALSE);
}

static void print_points(const CpInvocation *invocation, const CpModel *model, const GPtrArray *samples)
{
    g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(cells, g_strdup(constant));
    if (wants_all)
        g_ptr_array_add(cells, g_strdup("strategy"));
    g_ptr_array_add(cells, cp_value_heading(model, model->asked));
    const guint n_columns = cells->len;
    for (guint i = 0; i < samples->len; i++) {
        const CpSample *sample = samples->pdata[i];
        g_ptr_array_add(cells, cp_fraction_text(sample->x));
        if (wants_all)
            g_ptr_array_add(cells, g_strdup(sample->series));
        g_ptr_array_add(cells, value_cell(sample, invocation->digits));
    }
    cp_answer_print_table(cells, n_columns);
}

static gboolean save_plot(CpInvocation *invocation, const CpModel *model, const GPtrArray *samples)
{
    g_autofree char *title = g_strdup_printf("Value as %s varies", constant);
    g_autofree char *heading = cp_value_heading(model, model->asked);
    g_autoptr(CpPlot) plot = cp_plot_new(title, constant, heading);
    plot->x.is_logarithmic = range.is_logarithmic;
    plot->x.is_whole = TRUE;
    for (guint i = 0; i < samples->len; i++)
        plot->x.is_whole &= fmpz_is_one(fmpq_denref(((const CpSample *)samples->pdata[i])->x));
    cp_plot_add_rising_samples(plot, samples);
    cp_plot_add_fixed_threshold(plot, model);
    return cp_cli_save_plot(invocation, &figure_options, plot_path, plot);
}

static CpExit report(CpInvocation *invocation, const CpModel *model, const GPtrArray *samples,
                     const char *reason)
{
    guint n_gaps = 0;
    for (guint i = 0; i < samples->len; i++) {
        const CpSample *sample = samples->pdata[i];
        n_gaps += sample->gap != NULL;
        if (sample->is_unfinished && !reason)
            reason = "some points are unfinished: see their notes";
    }
    if (n_gaps == samples->len && !reason)
        return cp_cli_fail(invocation, "no value of %s gives a result; at the first, %s", constant,
                           ((const CpSample *)samples->pdata[0])->gap);
    if (plot_path != NULL && !save_plot(invocation, model, samples))
        return cp_cli_failure(invocation);
    if (invocation->json) {
        add_points(invocation, model->asked, samples);
    } else if (wants_csv) {
        g_autofree char *csv = cp_samples_csv(samples, constant, invocation->digits);
        g_print("%s", csv);
    } else {
        print_points(invocation, model, samples);
    }
    cp_cli_report_status(invocation, reason);
    return reason ? CP_EXIT_UNKNOWN : CP_EXIT_YES;
}

static CpExit run(CpInvocation *invocation)
{
    const char *misuse = find_misuse(invocation);
    if (misuse)
        return cp_cli_fail(invocation, "%s", misuse);
    g_autoptr(CpModel) model = cp_cli_load_model(invocation);
    g_autoptr(GArray) values = model ? read_values(invocation, model) : NULL;
    if (!values || !cp_cli_can_plot(invocation, &figure_options, plot_path))
        return cp_cli_failure(invocation);

    g_autofree char *helper = cp_z3_find_helper();
    const CpConstantSweep sweep = {
        .constant = constant,
        .values = values,
        .subject = wants_best  ? CP_SWEEP_BEST_STRATEGY
                   : wants_all ? CP_SWEEP_EVERY_STRATEGY
                               : CP_SWEEP_ONE_STRATEGY,
        .strategy = strategy_name,
        .z3_helper = helper,
    };
    g_autoptr(GPtrArray) samples = cp_samples_new();
    const CpSink sink = cp_sink_collecting(samples, invocation->digits, &invocation->control);
    g_autoptr(GError) error = NULL;
    if (!cp_explore_sweep(model->document, &sweep, &sink, &error) &&
        !g_error_matches(error, CP_ERROR, CP_ERROR_STOPPED))
        return cp_cli_fail_with(invocation, error);
    return report(invocation, model, samples, error ? error->message : NULL);
}

const CpCommand cp_sweep_command = {
    .name = "sweep",
    .operand = "FILE",
    .summary = "Give the value as a constant varies",
    .details = "A value at which the model has a fault is listed as a gap, with the fault.",
    .options = options,
    .run = run,
};
