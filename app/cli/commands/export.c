/* `export`: a model, a strategy, a chain or a formula in another format. */
#include <string.h>

#include "app/cli/class-options.h"
#include "app/cli/deliver.h"
#include "app/cli/figure-options.h"
#include "app/cli/input.h"
#include "app/cli/output.h"
#include "app/cli/plots.h"
#include "app/cli/watchdog.h"
#include "core/exchange/export/bound.h"
#include "core/model/choices.h"
#include "ui/draw/chain/diagram.h"
#include "ui/draw/export/catalogue.h"

static char *format_name, *subject_name, *strategy_name, *bound_text, *stage_name, *output_path;
static CpFigureOptions figure_options;
static CpPlotOptions plot_options;
static CpClassRequest class_options = {.needs_intervals = TRUE};

static const GOptionEntry options[] = {
    {"to", 0, 0, G_OPTION_ARG_STRING, &format_name, "The format (default: by the suffix of -o)", "FORMAT"},
    {"what", 0, 0, G_OPTION_ARG_STRING, &subject_name, "What to export (default: see below)", "SUBJECT"},
    CP_STRATEGY_OPTION(&strategy_name),
    {"bound", 0, 0, G_OPTION_ARG_STRING, &bound_text, "Use this bound in place of the file's", "EXPR"},
    {"stage", 0, 0, G_OPTION_ARG_STRING, &stage_name,
     "Draw how the chain is made, up to partition, isolate, refine or jumps", "STAGE"},
    {"state", 0, 0, G_OPTION_ARG_STRING, &plot_options.state, "The state whose choices are plotted", "NAME"},
    {"at", 0, 0, G_OPTION_ARG_STRING, &plot_options.at, "Plot the alternatives in the interval of this value",
     "EXPR"},
    {"plays", 0, 0, G_OPTION_ARG_STRING, &plot_options.plays, "How many plays to plot", "N"},
    {"steps", 0, 0, G_OPTION_ARG_STRING, &plot_options.steps, "Cut a play off after so many steps", "N"},
    {"seed", 0, 0, G_OPTION_ARG_STRING, &plot_options.seed, "The same seed gives the same plays", "N"},
    CP_FIGURE_OPTIONS(&figure_options),
    CP_CLASS_OPTIONS(&class_options),
    CP_OUTPUT_OPTION(&output_path, "OUT"),
    G_OPTION_ENTRY_NULL,
};

/* The names of the formats of a subject, or with NULL of all; or else the names of the subjects. */
static char *list_names(const char *subject, gboolean of_subjects)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint i = 0; i < cp_exports_count(); i++) {
        const CpExport *entry = cp_exports_get(i);
        const char *name = of_subjects ? entry->subject->name : entry->format->name;
        if ((subject == NULL || g_str_equal(subject, entry->subject->name)) &&
            !g_ptr_array_find(names, name, NULL))
            g_ptr_array_add(names, (gpointer)name);
    }
    for (const CpPlotKind *kind = cp_plot_kinds; of_subjects && kind->name != NULL; kind++)
        g_ptr_array_add(names, (gpointer)kind->name);
    g_ptr_array_add(names, NULL);
    return g_strjoinv(", ", (char **)names->pdata);
}

/* Whether --to, or else the suffix of -o, names it. */
static gboolean is_asked_for(const CpExportFormat *format)
{
    const char *dot = output_path != NULL ? strrchr(output_path, '.') : NULL;
    const char *word = format_name != NULL ? format_name : dot != NULL ? dot + 1 : "";
    return g_ascii_strcasecmp(word, format->name) == 0 || g_ascii_strcasecmp(word, format->suffix) == 0;
}

/* The entries that the format and --what leave. */
static GPtrArray *matching_exports(void)
{
    GPtrArray *matches = g_ptr_array_new();
    for (guint i = 0; i < cp_exports_count(); i++) {
        const CpExport *entry = cp_exports_get(i);
        if (is_asked_for(entry->format) &&
            (subject_name == NULL || g_ascii_strcasecmp(subject_name, entry->subject->name) == 0))
            g_ptr_array_add(matches, (gpointer)entry);
    }
    return matches;
}

static CpExit refuse_names(CpInvocation *invocation)
{
    g_autofree char *formats = list_names(subject_name, FALSE);
    g_autofree char *subjects = list_names(NULL, TRUE);
    if (*formats == '\0')
        return cp_cli_fail(invocation, "--what: expected one of %s", subjects);
    return cp_cli_fail(invocation, "--to: expected one of %s%s%s", formats,
                       subject_name != NULL ? " for " : "", subject_name != NULL ? subject_name : "");
}

static gboolean lacks_strategy(const CpModel *model)
{
    return model->n_strategies == 0 && cp_model_has_choice(model);
}

/* The first that uses every option given, and if possible one that needs no strategy which the file lacks. */
static const CpExport *choose_export(const GPtrArray *matches, const CpModel *model)
{
    const CpExport *fallback = NULL;
    for (guint i = 0; i < matches->len; i++) {
        const CpExport *entry = matches->pdata[i];
        if ((strategy_name != NULL && !entry->subject->needs_strategy) ||
            (stage_name != NULL && (entry->write != NULL || !g_str_equal(entry->subject->name, "chain"))) ||
            (cp_class_options_are_given(&class_options) && !entry->subject->needs_class))
            continue;
        if (!entry->subject->needs_strategy || !lacks_strategy(model))
            return entry;
        fallback = fallback != NULL ? fallback : entry;
    }
    return fallback;
}

static CpDocument *load_staged(CpInvocation *invocation)
{
    g_autoptr(CpDocument) document = cp_cli_load_document(invocation);
    if (document == NULL || stage_name == NULL)
        return g_steal_pointer(&document);
    CpChainStage stage = CP_STAGE_CHAIN;
    if (!cp_chain_stage_from_name(&stage, stage_name)) {
        cp_cli_fail(invocation, "--stage: expected partition, isolate, refine, jumps or chain");
        return NULL;
    }
    g_autoptr(GError) error = NULL;
    CpDocument *staged = cp_edit_set_chain_stage(document, stage, &error);
    if (staged == NULL)
        cp_cli_fail(invocation, "--stage: %s", error->message);
    return staged;
}

static CpDocument *load(CpInvocation *invocation)
{
    g_autoptr(CpDocument) document = load_staged(invocation);
    if (document == NULL || bound_text == NULL)
        return g_steal_pointer(&document);
    g_autoptr(GError) error = NULL;
    CpDocument *bounded = cp_export_set_bound(document, bound_text, &error);
    if (bounded == NULL)
        cp_cli_fail(invocation, "--bound: %s", error->message);
    return bounded;
}

/* `kind` is NULL unless it is one of those plots. NULL with no error once a fault is reported. */
static GBytes *run_watched(CpInvocation *invocation, const CpExport *entry, const CpPlotKind *kind,
                           CpExportInput input, GError **error)
{
    g_autoptr(CpWatchdog) watchdog = cp_watchdog_new(invocation);
    const CpPlotRequest request = {invocation, input.model, input.strategy, input.strategy_class,
                                   &plot_options};
    g_autoptr(CpPlot) plot = kind != NULL ? kind->make(&request, error) : NULL;
    if (kind != NULL && plot == NULL)
        return NULL;
    if (plot != NULL)
        plot->y.is_logarithmic = plot->takes_logarithms && cp_plot_wants_logarithms(plot);
    input.plot = plot;
    g_autoptr(GBytes) content = cp_export_run(entry, &input, error);
    return content != NULL && cp_control_check(input.control, error) ? g_steal_pointer(&content) : NULL;
}

static CpExit export_model(CpInvocation *invocation, const CpExport *entry, const CpPlotKind *kind,
                           const CpModel *model)
{
    const CpPlotUses uses = kind != NULL ? kind->uses : 0;
    const char *unused = cp_plot_options_unused(&plot_options, uses);
    if (unused != NULL)
        return cp_cli_fail(invocation, "this export has no use for %s", unused);
    const gboolean needs_strategy = entry->subject->needs_strategy || (uses & CP_PLOT_USES_STRATEGY),
                   needs_class = entry->subject->needs_class || (uses & CP_PLOT_USES_CLASS);
    g_autoptr(CpStrategy) strategy =
        needs_strategy ? cp_cli_choose_strategy(invocation, model, strategy_name) : NULL;
    if (needs_strategy && strategy == NULL)
        return cp_cli_failure(invocation);
    g_autoptr(CpStrategyClass) chosen =
        needs_class ? cp_class_options_read(&class_options, invocation, model) : NULL;
    if ((needs_class && chosen == NULL) ||
        !cp_cli_can_deliver(invocation, output_path, !entry->format->is_binary))
        return cp_cli_failure(invocation);

    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    CpExportInput input = {.model = model,
                           .question = model->asked,
                           .strategy = strategy,
                           .strategy_class = chosen,
                           .digits = invocation->digits,
                           .control = &invocation->control,
                           .warnings = warnings};
    if (!cp_figure_options_read(&input, &figure_options, invocation, entry))
        return cp_cli_failure(invocation);
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) content = run_watched(invocation, entry, kind, input, &error);
    if (content == NULL && error == NULL)
        return cp_cli_failure(invocation);
    if (content == NULL && entry->format->needs_bound && !model->is_bounded &&
        !cp_control_stopped(input.control))
        return cp_cli_fail(invocation, "%s (--bound)", error->message);
    if (content == NULL)
        return cp_cli_fail_with(invocation, error);
    g_auto(GStrv) caveats = cp_export_caveats(entry, &input);
    for (char **caveat = caveats; *caveat != NULL; caveat++)
        cp_cli_note("warning: %s", *caveat);
    for (guint i = 0; i < warnings->len; i++)
        cp_cli_note("warning: %s", (const char *)warnings->pdata[i]);
    return cp_cli_deliver(invocation, output_path, content);
}

static CpExit export_plot(CpInvocation *invocation, const CpPlotKind *kind)
{
    g_autoptr(GPtrArray) entries = cp_exports_of("plot");
    const CpExport *entry = NULL;
    for (guint i = 0; i < entries->len; i++)
        if (is_asked_for(((const CpExport *)entries->pdata[i])->format))
            entry = entries->pdata[i];
    if (entry == NULL)
        return cp_cli_fail(invocation, "--to: expected one of svg, pdf, png, tikz for %s", kind->name);
    const gboolean uses_class = (kind->uses & CP_PLOT_USES_CLASS) != 0;
    const char *unused = stage_name != NULL                                               ? "--stage"
                         : strategy_name != NULL && !(kind->uses & CP_PLOT_USES_STRATEGY) ? "--strategy"
                         : cp_class_options_are_given(&class_options) && !uses_class ? "a class of strategies"
                                                                                     : NULL;
    if (unused != NULL)
        return cp_cli_fail(invocation, "this export has no use for %s", unused);
    if (uses_class && class_options.intervals == NULL)
        return cp_cli_fail(invocation, "this plot needs a limit, as in --intervals 6 --size 100");
    g_autoptr(CpDocument) document = load(invocation);
    g_autoptr(CpModel) model = document != NULL ? cp_cli_compile(invocation, document) : NULL;
    return model != NULL ? export_model(invocation, entry, kind, model) : cp_cli_failure(invocation);
}

static CpExit run(CpInvocation *invocation)
{
    const CpPlotKind *kind = cp_plot_kind_find(subject_name);
    if (kind != NULL)
        return export_plot(invocation, kind);
    g_autoptr(GPtrArray) matches = matching_exports();
    if (matches->len == 0)
        return refuse_names(invocation);
    g_autoptr(CpDocument) document = load(invocation);
    g_autoptr(CpModel) model = document != NULL ? cp_cli_compile(invocation, document) : NULL;
    if (model == NULL)
        return cp_cli_failure(invocation);
    const CpExport *entry = choose_export(matches, model);
    if (entry == NULL)
        return cp_cli_fail(invocation, "this export has no use for %s",
                           cp_class_options_are_given(&class_options) ? "a class of strategies"
                           : stage_name != NULL                       ? "--stage"
                                                                      : "--strategy");
    return export_model(invocation, entry, NULL, model);
}

const CpCommand cp_export_command = {
    .name = "export",
    .operand = "FILE",
    .summary = "Write the model, a strategy, its chain or a formula in another format",
    .details =
        "The subjects and their formats:\n\n"
        "  model           svg pdf png tikz dot prism props drn\n"
        "  strategy        svg pdf png tikz latex csv\n"
        "  chain           svg pdf png tikz dot prism props drn\n"
        "  curves          svg pdf png tikz\n"
        "  mealy           dot\n"
        "  verification    smt2\n"
        "  realisability   smt2\n\n"
        "More plots, with the formats of curves: actions, shortfalls, best-value, best-choice,\n"
        "alternatives, intervals, endings, play and plays.\n\n"
        "With no --what, the subject is the first that has the format and a use for the other options.",
    .options = options,
    .run = run,
};
