/* `export`: a model, a strategy, a chain or a formula in another format. */
#include <string.h>

#include "app/cli/class-options.h"
#include "app/cli/deliver.h"
#include "app/cli/figure-options.h"
#include "app/cli/input.h"
#include "app/cli/output.h"
#include "app/cli/watchdog.h"
#include "core/exchange/export/bound.h"
#include "core/model/choices.h"
#include "ui/draw/chain/diagram.h"
#include "ui/draw/export/catalogue.h"

static char *format_name, *subject_name, *strategy_name, *bound_text, *stage_name, *output_path;
static CpFigureOptions figure_options;
static CpClassRequest class_options = {.needs_intervals = TRUE};

static const GOptionEntry options[] = {
    {"to", 0, 0, G_OPTION_ARG_STRING, &format_name, "The format (default: by the suffix of -o)", "FORMAT"},
    {"what", 0, 0, G_OPTION_ARG_STRING, &subject_name, "What to export (default: see below)", "SUBJECT"},
    CP_STRATEGY_OPTION(&strategy_name),
    {"bound", 0, 0, G_OPTION_ARG_STRING, &bound_text, "Use this bound in place of the file's", "EXPR"},
    {"stage", 0, 0, G_OPTION_ARG_STRING, &stage_name,
     "Draw how the chain is made, up to partition, isolate, refine or jumps", "STAGE"},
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
    g_ptr_array_add(names, NULL);
    return g_strjoinv(", ", (char **)names->pdata);
}

/* The entries that --to, --what and the suffix of -o leave. */
static GPtrArray *matching_exports(void)
{
    const char *dot = output_path != NULL ? strrchr(output_path, '.') : NULL;
    const char *word = format_name != NULL ? format_name : dot != NULL ? dot + 1 : "";
    GPtrArray *matches = g_ptr_array_new();
    for (guint i = 0; i < cp_exports_count(); i++) {
        const CpExport *entry = cp_exports_get(i);
        if ((g_ascii_strcasecmp(word, entry->format->name) == 0 ||
             g_ascii_strcasecmp(word, entry->format->suffix) == 0) &&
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

static GBytes *run_watched(CpInvocation *invocation, const CpExport *entry, const CpExportInput *input,
                           GError **error)
{
    g_autoptr(CpWatchdog) watchdog = cp_watchdog_new(invocation);
    g_autoptr(GBytes) content = cp_export_run(entry, input, error);
    return content != NULL && cp_control_check(input->control, error) ? g_steal_pointer(&content) : NULL;
}

static CpExit export_model(CpInvocation *invocation, const CpExport *entry, const CpModel *model)
{
    g_autoptr(CpStrategy) strategy =
        entry->subject->needs_strategy ? cp_cli_choose_strategy(invocation, model, strategy_name) : NULL;
    if (entry->subject->needs_strategy && strategy == NULL)
        return cp_cli_failure(invocation);
    g_autoptr(CpStrategyClass) chosen =
        entry->subject->needs_class ? cp_class_options_read(&class_options, invocation, model) : NULL;
    if ((entry->subject->needs_class && chosen == NULL) ||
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
    g_autoptr(GBytes) content = run_watched(invocation, entry, &input, &error);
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

static CpExit run(CpInvocation *invocation)
{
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
    return export_model(invocation, entry, model);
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
        "With no --what, the subject is the first that has the format and a use for the other options.",
    .options = options,
    .run = run,
};
