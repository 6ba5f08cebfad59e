/* `simulate`: seeded plays, beside the certified value. */
#include <math.h>

#include "app/cli/answer.h"
#include "app/cli/input.h"
#include "app/cli/output.h"
#include "core/explore/estimate.h"
#include "core/explore/rough.h"
#include "core/explore/trace.h"

static char *strategy_name, *plays_text, *steps_text, *seed_text, *confidence_text;
static gboolean wants_trace, wants_csv;

static const GOptionEntry options[] = {
    CP_STRATEGY_OPTION(&strategy_name),
    {"plays", 0, 0, G_OPTION_ARG_STRING, &plays_text,
     "How many plays to simulate (default: " G_STRINGIFY(CP_USUAL_PLAYS) ", or " G_STRINGIFY(
         CP_USUAL_LONG_PLAYS) " for an average)",
     "N"},
    {"steps", 0, 0, G_OPTION_ARG_STRING, &steps_text,
     "Cut a play off after so many steps (default: " G_STRINGIFY(CP_USUAL_MAX_STEPS) ")", "N"},
    {"seed", 0, 0, G_OPTION_ARG_STRING, &seed_text, "The same seed gives the same plays (default: 1)", "N"},
    {"confidence", 0, 0, G_OPTION_ARG_STRING, &confidence_text, "The level of the interval (default: 0.95)",
     "P"},
    {"trace", 0, 0, G_OPTION_ARG_NONE, &wants_trace, "List the steps of one play instead", NULL},
    {"csv", 0, 0, G_OPTION_ARG_NONE, &wants_csv, "Print a CSV table", NULL},
    G_OPTION_ENTRY_NULL,
};

typedef struct {
    guint64 n_plays, max_steps, seed;
    double level;
} Settings;

static gboolean read_settings(Settings *settings, CpInvocation *invocation, const CpModel *model)
{
    *settings = (Settings){.n_plays = model->asked->measure == CP_MEASURE_AVERAGE ? CP_USUAL_LONG_PLAYS
                                                                                  : CP_USUAL_PLAYS,
                           .max_steps = CP_USUAL_MAX_STEPS,
                           .seed = 1};
    cp_auto_fmpq(level);
    fmpq_set_si(level, 95, 100);
    if (!cp_cli_integer(&settings->n_plays, invocation, model, "--plays", plays_text, 1, CP_MAX_PLAYS) ||
        !cp_cli_integer(&settings->max_steps, invocation, model, "--steps", steps_text, 1,
                        wants_trace ? CP_MAX_TRACE_STEPS : G_MAXINT64) ||
        !cp_cli_integer(&settings->seed, invocation, model, "--seed", seed_text, 0, G_MAXUINT32) ||
        !cp_cli_number(level, invocation, model, "--confidence", confidence_text))
        return FALSE;
    settings->level = fmpq_sgn(level) > 0 && fmpq_cmp_ui(level, 1) < 0 ? fmpq_get_d(level) : 0;
    if (settings->level > 0 && settings->level < 1)
        return TRUE;
    cp_cli_fail(invocation, "--confidence: expected a level between 0 and 1, such as 0.99");
    return FALSE;
}

static void add_count(JsonBuilder *json, const char *key, guint64 count)
{
    g_autofree char *text = g_strdup_printf("%" G_GUINT64_FORMAT, count);
    cp_json_text(json, key, text);
}

static void add_rough(JsonBuilder *json, const char *key, long double number)
{
    g_autofree char *text = cp_rough_near(number);
    cp_json_text(json, key, text);
}

static void add_trace(CpInvocation *invocation, const GArray *trace, const CpSimulator *simulator)
{
    const CpModel *model = cp_simulator_model(simulator);
    const CpQuestion *question = cp_simulator_question(simulator);
    const CpPlay *play = cp_simulator_play(simulator);
    g_autoptr(JsonBuilder) item = json_builder_new();
    cp_cli_stream_list(invocation, "trace");
    for (guint i = 0; i < trace->len; i++) {
        const CpTraceStep *step = &g_array_index(trace, CpTraceStep, i);
        json_builder_begin_object(item);
        cp_json_text(item, "action", step->action ? step->action->name : NULL);
        cp_json_text(item, "state", model->states[step->state].name);
        cp_json_integer(item, "counter", step->counter);
        if (model->is_continuous)
            add_rough(item, "time", step->time);
        if (question->reward)
            add_rough(item, "earned", step->earned);
        json_builder_end_object(item);
        cp_cli_stream_item(item, i == 0);
    }
    cp_json_question(invocation->json, question);
    cp_json_text(invocation->json, "end", cp_play_end_name(play->end));
    cp_json_text(invocation->json, "outcome",
                 play->end == CP_PLAY_RUNNING ? "undecided"
                 : question->reward           ? "finished"
                 : play->meets_objective      ? "met"
                                              : "missed");
    if (question->reward)
        add_rough(invocation->json, "value", play->end == CP_PLAY_RUNNING ? NAN : play->value);
}

/* A NULL step gives the headings. */
static void print_step(const char *number, const CpTraceStep *step, const CpSimulator *simulator)
{
    const CpModel *model = cp_simulator_model(simulator);
    cp_auto_fmpz(shifted);
    if (step)
        fmpz_add(shifted, step->counter, model->counter_offset);
    g_autofree char *counter = step ? cp_fmpz_text(shifted) : g_strdup(model->counter_name);
    g_autoptr(GString) line = g_string_new(NULL);
    g_string_printf(line, "%8s  %-12s %-12s %-12s", number,
                    !step          ? "action"
                    : step->action ? step->action->name
                                   : "",
                    step ? model->states[step->state].name : "state", counter);
    if (model->is_continuous) {
        g_autofree char *time = step ? cp_rough_near(step->time) : g_strdup("time");
        g_string_append_printf(line, " %-12s", time ? time : "?");
    }
    if (cp_simulator_question(simulator)->reward) {
        g_autofree char *earned = step ? cp_rough_near(step->earned) : g_strdup("earned");
        g_string_append_printf(line, " %s", earned ? earned : "?");
    }
    g_print("%s\n", g_strchomp(line->str));
}

static void print_trace(const GArray *trace, const CpSimulator *simulator)
{
    print_step("step", NULL, simulator);
    for (guint i = 0; i < trace->len; i++) {
        g_autofree char *number = g_strdup_printf("%u", i);
        print_step(number, &g_array_index(trace, CpTraceStep, i), simulator);
    }
    g_autofree char *ending = cp_play_describe(simulator);
    g_print("%s%s\n", ending,
            cp_simulator_play(simulator)->end == CP_PLAY_RUNNING ? " The play was cut off undecided." : "");
}

static CpExit run_trace(CpInvocation *invocation, CpSimulator *simulator, const Settings *settings)
{
    const CpPlay *play = cp_simulator_play(simulator);
    g_autoptr(GArray) trace = cp_trace_new();
    const char *reason = NULL;
    cp_trace_extend(trace, simulator, 0);
    while (play->end == CP_PLAY_RUNNING && play->n_steps < settings->max_steps && !reason) {
        cp_trace_extend(trace, simulator, MIN(play->n_steps + 1000, settings->max_steps));
        reason = cp_control_reason(&invocation->control);
    }
    if (invocation->json) {
        add_trace(invocation, trace, simulator);
        add_count(invocation->json, "seed", settings->seed);
    } else if (wants_csv) {
        g_autofree char *csv = cp_trace_csv(trace, simulator);
        g_print("%s", csv);
    } else {
        print_trace(trace, simulator);
    }
    cp_cli_report_status(invocation, reason);
    return reason ? CP_EXIT_UNKNOWN : CP_EXIT_YES;
}

typedef struct {
    const CpQuestion *question;
    CpTally tally;
    char level[G_ASCII_DTOSTR_BUF_SIZE];
    const char *mean, *lower, *upper, *caveat;
    const CpValue *certified;
} Report;

typedef struct {
    const char *name;
    guint64 count;
} Count;

enum {
    N_COUNTS = 6
};

static void list_counts(Count *counts, const Report *report, const Settings *settings)
{
    const CpTally *tally = &report->tally;
    const gboolean earns = report->question->reward != NULL;
    counts[0] = (Count){"plays", cp_tally_plays(tally)};
    counts[1] = earns ? (Count){"finite", tally->n_finite} : (Count){"met", tally->n_met};
    counts[2] = earns ? (Count){"infinite", tally->n_infinite} : (Count){"missed", tally->n_missed};
    counts[3] = (Count){"undecided", tally->n_undecided};
    counts[4] = (Count){"steps", tally->n_steps};
    counts[5] = (Count){"seed", settings->seed};
}

static void add_report(const CpInvocation *invocation, const Report *report, const Settings *settings)
{
    JsonBuilder *json = invocation->json;
    Count counts[N_COUNTS];
    list_counts(counts, report, settings);
    cp_json_question(json, report->question);
    for (guint i = 0; i < N_COUNTS; i++)
        add_count(json, counts[i].name, counts[i].count);
    cp_json_text(json, "mean", report->mean);
    cp_json_text(json, "confidence", report->level);
    cp_json_text(json, "confidence_lower", report->lower);
    cp_json_text(json, "confidence_upper", report->upper);
    cp_json_text(json, "note", report->caveat);
    cp_json_value(json, report->certified, invocation->digits);
}

static void print_report_csv(const CpInvocation *invocation, const Report *report, const Settings *settings)
{
    const gboolean earns = report->question->reward != NULL;
    Count counts[N_COUNTS];
    list_counts(counts, report, settings);
    for (guint i = 0; i < N_COUNTS; i++)
        g_print("%s,", counts[i].name);
    g_print("%sconfidence,confidence_lower,confidence_upper,lower,upper\n", earns ? "mean," : "");
    for (guint i = 0; i < N_COUNTS; i++)
        g_print("%" G_GUINT64_FORMAT ",", counts[i].count);
    if (earns)
        g_print("%s,", report->mean ? report->mean : "");
    g_autofree char *lower = cp_value_lower_text(report->certified, invocation->digits);
    g_autofree char *upper = cp_value_upper_text(report->certified, invocation->digits);
    g_print("%s,%s,%s,%s,%s\n", report->level, report->lower, report->upper, lower, upper);
}

static void print_report(const CpInvocation *invocation, const Report *report, const Settings *settings)
{
    g_autofree char *plays = cp_tally_describe(&report->tally, report->question);
    g_autofree char *certified = cp_cli_value_text(report->certified, invocation->digits);
    cp_answer_print("Plays", "%s (seed %" G_GUINT64_FORMAT ")", plays, settings->seed);
    cp_answer_print("Estimate", "%s to %s, with confidence %s", report->lower, report->upper, report->level);
    cp_answer_print("Certified", "%s", certified);
    if (report->caveat && report->tally.n_undecided > 0)
        cp_answer_print("Note", "%s --steps is %" G_GUINT64_FORMAT ".", report->caveat, settings->max_steps);
    else if (report->caveat)
        cp_answer_print("Note", "%s", report->caveat);
}

static CpExit run_plays(CpInvocation *invocation, CpSimulator *simulator, const CpStrategy *strategy,
                        const Settings *settings)
{
    const CpModel *model = cp_simulator_model(simulator);
    const CpQuestion *question = cp_simulator_question(simulator);
    /* Half the time at most goes to the certified value, which encloses the truth however it ends. */
    CpControl half = invocation->control;
    if (half.deadline != 0)
        half.deadline -= (half.deadline - g_get_monotonic_time()) / 2;
    g_autoptr(CpVerification) certified =
        cp_verify(model, question, strategy, &(CpVerifyOptions){.digits = invocation->digits}, &half);
    const char *shortfall =
        cp_value_has_digits(&certified->value, invocation->digits) ? NULL : certified->reason;

    Report report = {.question = question, .certified = &certified->value};
    g_autoptr(GError) stop = NULL;
    cp_simulate(&report.tally, simulator, settings->n_plays, settings->max_steps, &invocation->control,
                &stop);
    const CpEstimate estimate = cp_tally_estimate(&report.tally, question, settings->level);
    g_autofree char *mean = cp_rough_near(estimate.mean);
    g_autofree char *lower = cp_rough_text(estimate.lower, CP_ROUND_DOWN);
    g_autofree char *upper = cp_rough_text(estimate.upper, CP_ROUND_UP);
    g_autofree char *caveat = cp_tally_caveat(&report.tally, question, settings->max_steps);
    report.mean = mean;
    report.lower = lower;
    report.upper = upper;
    report.caveat = caveat;
    g_ascii_formatd(report.level, sizeof report.level, "%.15g", settings->level);

    if (invocation->json) {
        add_report(invocation, &report, settings);
    } else if (wants_csv) {
        print_report_csv(invocation, &report, settings);
    } else {
        cp_answer_print_question(model, question);
        print_report(invocation, &report, settings);
    }
    const char *reason = stop ? stop->message : shortfall;
    cp_cli_report_status(invocation, reason);
    return reason ? CP_EXIT_UNKNOWN : CP_EXIT_YES;
}

static CpExit run(CpInvocation *invocation)
{
    if (wants_csv && invocation->json)
        return cp_cli_fail(invocation, "--csv and --json exclude each other");
    if (wants_trace && (plays_text || confidence_text))
        return cp_cli_fail(invocation,
                           "--trace lists one play, so it takes neither --plays nor --confidence");
    g_autoptr(CpModel) model = cp_cli_load_model(invocation);
    g_autoptr(CpStrategy) strategy = model ? cp_cli_choose_strategy(invocation, model, strategy_name) : NULL;
    Settings settings;
    if (!strategy || !read_settings(&settings, invocation, model))
        return cp_cli_failure(invocation);
    g_autoptr(CpSimulator) simulator = cp_simulator_new(model, model->asked, strategy, settings.seed);
    return wants_trace ? run_trace(invocation, simulator, &settings)
                       : run_plays(invocation, simulator, strategy, &settings);
}

const CpCommand cp_simulate_command = {
    .name = "simulate",
    .operand = "FILE",
    .summary = "Simulate plays, and set their estimate beside the certified value",
    .options = options,
    .run = run,
};
