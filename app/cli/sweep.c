/* `sweep`: the value as a constant varies. */
#include "core/explore/sweep.h"
#include "app/cli/input.h"
#include "app/cli/output.h"
#include "core/base/error.h"
#include "core/decide/z3-client.h"
#include "core/explore/labels.h"

#define USUAL_POINTS 21

static char *constant, *from_text, *to_text, *step_text, *points_text, *values_text, *strategy_name;
static gboolean is_logarithmic, wants_all, wants_best, wants_csv;

static const GOptionEntry options[] = {
    {"vary", 0, 0, G_OPTION_ARG_STRING, &constant, "The constant to sweep", "NAME"},
    {"from", 0, 0, G_OPTION_ARG_STRING, &from_text, "Its first value (default: 0)", "EXPR"},
    {"to", 0, 0, G_OPTION_ARG_STRING, &to_text,
     "Its last value (default: 1 for a probability, else twice its own)", "EXPR"},
    {"points", 0, 0, G_OPTION_ARG_STRING, &points_text,
     "How many values (default: " G_STRINGIFY(USUAL_POINTS) ")", "N"},
    {"step", 0, 0, G_OPTION_ARG_STRING, &step_text, "Or the distance between them", "EXPR"},
    {"log", 0, 0, G_OPTION_ARG_NONE, &is_logarithmic, "Space the points by equal factors", NULL},
    {"values", 0, 0, G_OPTION_ARG_STRING, &values_text, "Or list the values", "A,B,..."},
    CP_STRATEGY_OPTION(&strategy_name),
    {"all-strategies", 0, 0, G_OPTION_ARG_NONE, &wants_all, "Every strategy of the file", NULL},
    {"best", 0, 0, G_OPTION_ARG_NONE, &wants_best, "The best pure strategy at each value", NULL},
    {"csv", 0, 0, G_OPTION_ARG_NONE, &wants_csv, "Print a CSV table", NULL},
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
    if (values_text && (from_text || to_text || step_text || points_text || is_logarithmic))
        return "--values takes the place of --from, --to, --points, --step and --log";
    return step_text && points_text ? "--step and --points exclude each other" : NULL;
}

static GArray *listed_values(CpInvocation *invocation, const CpModel *model)
{
    g_auto(GStrv) texts = g_strsplit(*values_text ? values_text : " ", ",", -1);
    g_autoptr(GArray) values = cp_sweep_values_new();
    cp_auto_fmpq(value);
    for (guint i = 0; texts[i]; i++) {
        if (!cp_cli_number(value, invocation, model, "--values", texts[i]))
            return NULL;
        cp_sweep_values_add(values, value);
    }
    return g_steal_pointer(&values);
}

static GArray *read_values(CpInvocation *invocation, const CpModel *model)
{
    const fmpq *present = cp_constants_get(model->constants, constant);
    if (!present) {
        cp_cli_fail(invocation, "--vary: the file declares no constant '%s'", constant);
        return NULL;
    }
    if (values_text)
        return listed_values(invocation, model);
    cp_auto_fmpq(from);
    cp_auto_fmpq(to);
    cp_auto_fmpq(step);
    cp_sweep_suggest(from, to, present);
    guint64 n_points = USUAL_POINTS;
    if (!cp_cli_number(from, invocation, model, "--from", from_text) ||
        !cp_cli_number(to, invocation, model, "--to", to_text) ||
        !cp_cli_number(step, invocation, model, "--step", step_text) ||
        !cp_cli_integer(&n_points, invocation, model, "--points", points_text, 2, CP_MAX_SWEEP_POINTS))
        return NULL;
    g_autoptr(GError) error = NULL;
    const CpSweepRange range = {from, to, step_text ? step : NULL, n_points, is_logarithmic};
    GArray *values = cp_sweep_values_of_range(&range, present, &error);
    if (!values)
        cp_cli_fail_with(invocation, error);
    return values;
}

static void add_points(const CpInvocation *invocation, const GPtrArray *samples)
{
    JsonBuilder *json = invocation->json;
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

static void print_cell(const char *text, glong width)
{
    g_print("%s%*s  ", text, (int)MAX(width - g_utf8_strlen(text, -1), 0), "");
}

static void print_points(const CpInvocation *invocation, const GPtrArray *samples)
{
    glong at_width = g_utf8_strlen(constant, -1), series_width = (glong)strlen("strategy");
    g_autoptr(GPtrArray) places = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < samples->len; i++) {
        const CpSample *sample = samples->pdata[i];
        g_ptr_array_add(places, cp_fraction_text(sample->x));
        at_width = MAX(at_width, g_utf8_strlen(places->pdata[i], -1));
        series_width = MAX(series_width, g_utf8_strlen(sample->series, -1));
    }
    print_cell(constant, at_width);
    if (wants_all)
        print_cell("strategy", series_width);
    g_print("probability\n");
    for (guint i = 0; i < samples->len; i++) {
        const CpSample *sample = samples->pdata[i];
        print_cell(places->pdata[i], at_width);
        if (wants_all)
            print_cell(sample->series, series_width);
        g_autofree char *value =
            sample->gap ? g_strdup("no value") : cp_value_label(&sample->value, invocation->digits);
        g_print("%s", value);
        if (sample->verdict != CP_VERDICT_NONE)
            g_print("  threshold: %s", cp_verdict_name(sample->verdict));
        if (sample->gap || sample->note)
            g_print("  (%s)", sample->gap ? sample->gap : sample->note);
        g_print("\n");
    }
}

static CpExit report(CpInvocation *invocation, const GPtrArray *samples, const char *reason)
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
    if (invocation->json) {
        add_points(invocation, samples);
    } else if (wants_csv) {
        g_autofree char *csv = cp_samples_csv(samples, constant, invocation->digits);
        g_print("%s", csv);
    } else {
        print_points(invocation, samples);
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
    if (!values)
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
    return report(invocation, samples, error ? error->message : NULL);
}

const CpCommand cp_sweep_command = {
    .name = "sweep",
    .operand = "FILE",
    .summary = "Give the probability as a constant varies",
    .details = "A value at which the model has a fault is listed as a gap, with the fault.",
    .options = options,
    .run = run,
};
