/* `distribution`: where the counter is in the long run. */
#include "core/explore/distribution.h"
#include "app/cli/answer.h"
#include "app/cli/figure-options.h"
#include "app/cli/input.h"
#include "app/cli/output.h"
#include "app/cli/range-options.h"
#include "core/document/limits.h"
#include "core/explore/curve.h"
#include "core/explore/labels.h"
#include "core/explore/sweep.h"
#include "ui/draw/plot/charts.h"

enum {
    USUAL_LENGTH = CP_USUAL_POINTS - 1,
    LONGEST_UNBROKEN = 100,
};

static char *strategy_name, *state_name;
static char *plot_path;
static CpFigureOptions figure_options;
static CpRangeOptions range = {.list_option = "--at"};
static gboolean wants_csv;

static const GOptionEntry options[] = {
    {"at", 0, 0, G_OPTION_ARG_STRING, &range.list, "The counter values", "A,B,..."},
    {"from", 0, 0, G_OPTION_ARG_STRING, &range.from, "Or the first of them (default: 0, or 1 with --log)",
     "EXPR"},
    {"to", 0, 0, G_OPTION_ARG_STRING, &range.to, "And the last (default: 20 further on)", "EXPR"},
    CP_SPACING_OPTIONS(&range),
    {"state", 0, 0, G_OPTION_ARG_STRING, &state_name, "Count only the time spent in this state", "NAME"},
    CP_STRATEGY_OPTION(&strategy_name),
    {"csv", 0, 0, G_OPTION_ARG_NONE, &wants_csv, "Print a CSV table", NULL},
    CP_PLOT_OPTION(&plot_path),
    CP_FIGURE_OPTIONS(&figure_options),
    G_OPTION_ENTRY_NULL,
};

typedef struct {
    const fmpz *counter;
    CpVerification *point, *tail;
} Row;

static void row_clear(gpointer data)
{
    const Row *row = data;
    cp_verification_free(row->point);
    cp_verification_free(row->tail);
}

static GArray *read_numbers(CpInvocation *invocation, const CpModel *model)
{
    cp_auto_fmpq(from);
    cp_auto_fmpq(to);
    cp_auto_fmpq(length);
    fmpq_set_ui(from, range.is_logarithmic, 1);
    if (!cp_cli_number(from, invocation, model, "--from", range.from))
        return NULL;
    fmpq_add_si(to, from, USUAL_LENGTH);
    if (!cp_cli_number(to, invocation, model, "--to", range.to))
        return NULL;
    fmpq_sub(length, to, from);
    CpRangeOptions spaced = range;
    if (!range.list && !range.step && !range.points && !range.is_logarithmic &&
        fmpq_cmp_ui(length, LONGEST_UNBROKEN) <= 0)
        spaced.step = "1";
    cp_auto_fmpq(whole);
    return cp_range_options_read(&spaced, from, to, whole, invocation, model);
}

static GArray *read_counters(CpInvocation *invocation, const CpModel *model, const CpStrategy *strategy)
{
    if (!cp_range_options_are_given(&range))
        return cp_distribution_counters(model, model->asked, strategy->partition, TRUE);
    g_autoptr(GArray) numbers = read_numbers(invocation, model);
    if (!numbers)
        return NULL;
    g_autoptr(GArray) counters = cp_counters_new();
    for (guint i = 0; i < numbers->len; i++) {
        const fmpq *number = &g_array_index(numbers, fmpq, i);
        if (!cp_is_counter_value(number)) {
            g_autofree char *text = cp_fraction_text(number);
            cp_cli_fail(invocation, "%s is not a counter value: give integers from 0 to 10^%d", text,
                        CP_MAX_COUNTER_EXPONENT);
            return NULL;
        }
        cp_counters_add(counters, fmpq_numref(number));
    }
    return g_steal_pointer(&counters);
}

static void add_share(JsonBuilder *json, const char *key, const CpVerification *share, guint digits)
{
    json_builder_set_member_name(json, key);
    json_builder_begin_object(json);
    cp_json_value(json, &share->value, digits);
    json_builder_end_object(json);
}

static void add_rows(const CpInvocation *invocation, const GArray *rows)
{
    JsonBuilder *json = invocation->json;
    cp_json_text(json, "state", state_name);
    json_builder_set_member_name(json, "points");
    json_builder_begin_array(json);
    for (guint i = 0; i < rows->len; i++) {
        const Row *row = &g_array_index(rows, Row, i);
        json_builder_begin_object(json);
        cp_json_integer(json, "at", row->counter);
        add_share(json, "exactly", row->point, invocation->digits);
        add_share(json, "at_least", row->tail, invocation->digits);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

static void print_fields(const CpValue *value, guint digits)
{
    g_autofree char *lower = cp_value_lower_text(value, digits);
    g_autofree char *upper = cp_value_upper_text(value, digits);
    g_autofree char *exact = cp_value_exact_text(value);
    g_print(",%s,%s,%s", lower, upper, exact ? exact : "");
}

static void print_csv(const GArray *rows, guint digits)
{
    g_print("counter,lower,upper,exact,tail_lower,tail_upper,tail_exact\n");
    for (guint i = 0; i < rows->len; i++) {
        const Row *row = &g_array_index(rows, Row, i);
        g_autofree char *counter = cp_fmpz_text(row->counter);
        g_print("%s", counter);
        print_fields(&row->point->value, digits);
        print_fields(&row->tail->value, digits);
        g_print("\n");
    }
}

static void print_rows(const GArray *rows, const CpModel *model, guint digits)
{
    g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(cells, g_strdup(model->counter_name));
    g_ptr_array_add(cells, g_strdup(CP_SERIES_POINT));
    g_ptr_array_add(cells, g_strdup(CP_SERIES_TAIL));
    for (guint i = 0; i < rows->len; i++) {
        const Row *row = &g_array_index(rows, Row, i);
        g_ptr_array_add(cells, cp_counter_text(model, row->counter));
        g_ptr_array_add(cells, cp_value_label(&row->point->value, digits));
        g_ptr_array_add(cells, cp_value_label(&row->tail->value, digits));
    }
    cp_answer_print_table(cells, 3);
}

/* Gives NULL, or why a row is missing or short of digits. */
static const char *compute(GArray *rows, const CpInvocation *invocation, const CpModel *model,
                           const CpStrategy *strategy, guint state, const GArray *counters)
{
    CpControl quiet = invocation->control;
    quiet.progress = NULL;
    const char *reason = NULL;
    for (guint i = 0; i < counters->len; i++) {
        if (cp_control_stopped(&quiet))
            return cp_control_reason(&quiet);
        cp_control_report(&invocation->control, "Computing the distribution", (double)i / counters->len);
        const fmpz *counter = &g_array_index(counters, fmpz, i);
        const Row row = {
            counter,
            cp_long_run_share(model, model->asked, strategy, state, counter, counter, invocation->digits,
                              &quiet),
            cp_long_run_share(model, model->asked, strategy, state, counter, NULL, invocation->digits,
                              &quiet),
        };
        g_array_append_val(rows, row);
        reason = reason ? reason : row.point->reason ? row.point->reason : row.tail->reason;
    }
    return reason;
}

static gboolean save_plot(CpInvocation *invocation, const CpModel *model, const CpStrategy *strategy,
                          guint state, const GArray *rows)
{
    g_autoptr(GPtrArray) samples = cp_samples_new();
    for (guint i = 0; i < 2 * rows->len; i++) {
        const Row *row = &g_array_index(rows, Row, i / 2);
        CpSample *sample = cp_sample_new(i % 2 ? CP_SERIES_TAIL : CP_SERIES_POINT);
        fmpz_add(fmpq_numref(sample->x), row->counter, model->counter_offset);
        cp_value_set(&sample->value, &(i % 2 ? row->tail : row->point)->value);
        g_ptr_array_add(samples, sample);
    }
    const gboolean is_logarithmic =
        cp_range_options_are_given(&range)
            ? range.is_logarithmic
            : cp_counters_need_logarithms(model, model->asked, strategy->partition);
    g_autoptr(CpPlot) plot = cp_distribution_plot(model, state, is_logarithmic, samples);
    return cp_cli_save_plot(invocation, &figure_options, plot_path, plot);
}

static CpExit run(CpInvocation *invocation)
{
    if (wants_csv && invocation->json)
        return cp_cli_fail(invocation, "--csv and --json exclude each other");
    if (invocation->threshold)
        return cp_cli_fail(invocation, "a distribution has no use for --threshold");
    g_autoptr(CpModel) model = cp_cli_load_model(invocation);
    g_autoptr(CpStrategy) strategy = model ? cp_cli_choose_strategy(invocation, model, strategy_name) : NULL;
    g_autoptr(GArray) counters = strategy ? read_counters(invocation, model, strategy) : NULL;
    if (!counters || !cp_cli_can_plot(invocation, &figure_options, plot_path))
        return cp_cli_failure(invocation);
    const guint state = state_name ? cp_model_find_state(model, state_name) : CP_NO_INDEX;
    if (state_name && state == CP_NO_INDEX)
        return cp_cli_fail(invocation, "--state: the document has no state '%s'", state_name);

    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(Row));
    g_array_set_clear_func(rows, row_clear);
    const char *reason = compute(rows, invocation, model, strategy, state, counters);
    if (plot_path != NULL && !save_plot(invocation, model, strategy, state, rows))
        return cp_cli_failure(invocation);
    if (invocation->json)
        add_rows(invocation, rows);
    else if (wants_csv)
        print_csv(rows, invocation->digits);
    else
        print_rows(rows, model, invocation->digits);
    cp_cli_report_status(invocation, reason);
    return reason ? CP_EXIT_UNKNOWN : CP_EXIT_YES;
}

const CpCommand cp_distribution_command = {
    .name = "distribution",
    .operand = "FILE",
    .summary = "Give the long-run distribution of the counter, at each value and as a tail",
    .details =
        "Each number is a share of all time, from the start of the question asked. A play that ends rests\n"
        "at that end. With no values given, it shows the first few and then round ones.",
    .options = options,
    .run = run,
};
