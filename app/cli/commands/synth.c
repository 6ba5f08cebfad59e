/* `synth`: the best strategy of a class, or one that meets the threshold. */
#include "core/synth/search/synth.h"
#include "app/cli/class-options.h"
#include "app/cli/deliver.h"
#include "app/cli/input.h"
#include "app/cli/output.h"
#include "app/cli/progress.h"
#include "app/cli/reasons.h"
#include "app/cli/synth-report.h"
#include "core/decide/z3-client.h"
#include "core/document/file.h"
#include "core/edit/strategy/store.h"

enum {
    PROGRESS_DIGITS = 6,
};

static CpClassRequest class_options;
static char *gap_text, *seed_text, *method_text, *output_path;
static char **at_texts;
static gboolean best;

static const GOptionEntry options[] = {
    {"any", 0, 0, G_OPTION_ARG_NONE, &class_options.any, "All strategies, with any memory and any mixing",
     NULL},
    CP_CLASS_OPTIONS(&class_options),
    {"best", 0, 0, G_OPTION_ARG_NONE, &best, "Optimise, even if there is a threshold", NULL},
    {"gap", 0, 0, G_OPTION_ARG_STRING, &gap_text, "The relative gap that counts as optimal (default: 1e-9)",
     "EXPR"},
    {"at", 0, 0, G_OPTION_ARG_STRING_ARRAY, &at_texts,
     "With --any, show each action's value there (repeatable)", "STATE,COUNTER"},
    {"method", 0, 0, G_OPTION_ARG_STRING, &method_text, "With --any, force the method listed, long or nearby",
     "NAME"},
    {"seed", 0, 0, G_OPTION_ARG_STRING, &seed_text, "Vary the search's random choices (default: 0)", "N"},
    {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output_path, "Write the document with the strategy as 'best'",
     "OUT.ocmdp"},
    G_OPTION_ENTRY_NULL,
};

static gboolean read_gap(fmpq_t gap, CpInvocation *invocation, const CpModel *model)
{
    if (!cp_cli_number(gap, invocation, model, "--gap", gap_text))
        return FALSE;
    if (gap_text == NULL || (fmpq_sgn(gap) > 0 && fmpq_cmp_ui(gap, 1) < 0))
        return TRUE;
    cp_cli_fail(invocation, "--gap: expected a number above 0 and below 1, such as 1e-9");
    return FALSE;
}

static gboolean read_method(CpBestMethod *method, CpInvocation *invocation)
{
    static const char *const names[] = {
        [CP_BEST_LISTED] = "listed", [CP_BEST_LONG] = "long", [CP_BEST_NEARBY] = "nearby"};
    for (CpBestMethod named = 0; named < G_N_ELEMENTS(names); named++)
        *method = g_strcmp0(method_text, names[named]) == 0 ? named : *method;
    if (method_text == NULL || *method != CP_BEST_BY_SIZE)
        return TRUE;
    cp_cli_fail(invocation, "--method: expected listed, long or nearby, not '%s'", method_text);
    return FALSE;
}

/* NULL if a fault was reported. */
static CpStrategyClass *read_class(CpInvocation *invocation, const CpModel *model)
{
    g_autoptr(CpStrategyClass) chosen = cp_class_options_read(&class_options, invocation, model);
    if (chosen == NULL || chosen->kind == CP_CLASS_ALL || (at_texts == NULL && method_text == NULL))
        return g_steal_pointer(&chosen);
    cp_cli_fail(invocation, "%s is about the best of all strategies, so it needs --any",
                at_texts != NULL ? "--at" : "--method");
    return NULL;
}

static void show_progress(const CpSynthesis *so_far, gpointer question)
{
    g_autofree char *value =
        so_far->strategy != NULL ? cp_value_text(&so_far->value, PROGRESS_DIGITS) : g_strdup("none yet");
    g_autofree char *limit = cp_synthesis_limit_text(so_far, question, PROGRESS_DIGITS - 2);
    g_autofree char *detail = g_strdup_printf("best %s, limit %s", value, limit);
    cp_progress_detail(detail);
}

/* NULL if a fault was reported. */
static CpSynthesis *search(CpInvocation *invocation, const CpModel *model, const CpStrategyClass *chosen)
{
    guint64 seed = 0;
    cp_auto_fmpq(gap);
    CpBestMethod method = CP_BEST_BY_SIZE;
    if (!read_method(&method, invocation) ||
        !cp_cli_integer(&seed, invocation, model, "--seed", seed_text, 0, G_MAXUINT32) ||
        !read_gap(gap, invocation, model))
        return NULL;

    g_autofree char *helper = cp_z3_find_helper();
    const CpSynthOptions settings = {.optimise = best,
                                     .gap = gap_text != NULL ? gap : NULL,
                                     .digits = invocation->digits,
                                     .seed = seed,
                                     .z3_helper = helper,
                                     .progress = show_progress,
                                     .progress_data = (gpointer)model->asked,
                                     .compares = TRUE,
                                     .best_method = method};
    g_autoptr(GError) error = NULL;
    CpSynthesis *synthesis =
        cp_synthesise(model, model->asked, chosen, &settings, &invocation->control, &error);
    if (synthesis == NULL)
        cp_cli_fail(invocation, "%s", error->message);
    return synthesis;
}

/* `document` has the values of --const, but not --threshold. */
static gboolean save(const CpInvocation *invocation, const CpDocument *document, const CpStrategy *strategy,
                     GError **error)
{
    if (strategy == NULL) {
        cp_cli_note("no strategy was found, so %s is not written", output_path);
        return TRUE;
    }
    g_autoptr(CpModel) model = cp_model_compile(document, NULL);
    g_autoptr(CpDocument) stored = cp_edit_store_strategy(model, "best", strategy, error);
    g_autofree char *text = stored != NULL ? cp_document_text(stored) : NULL;
    return text != NULL && cp_cli_save(invocation, output_path, text, strlen(text), error);
}

static CpExit run(CpInvocation *invocation)
{
    g_autoptr(GError) error = NULL;
    if (g_strcmp0(output_path, "-") == 0)
        return cp_cli_fail(invocation, "-o: the report takes the standard output, so give a file");
    if (output_path != NULL && !cp_file_can_save(output_path, &error))
        return cp_cli_fail_with(invocation, error);
    g_autoptr(CpDocument) document = cp_cli_load_document(invocation);
    g_autoptr(CpModel) model = document != NULL ? cp_cli_compile(invocation, document) : NULL;
    g_autoptr(CpStrategyClass) chosen = model != NULL ? read_class(invocation, model) : NULL;
    g_autoptr(CpReasonsRequest) places =
        chosen != NULL ? cp_reasons_request_read(invocation, model, (const char *const *)at_texts) : NULL;
    g_autoptr(CpSynthesis) synthesis = places != NULL ? search(invocation, model, chosen) : NULL;
    if (synthesis == NULL)
        return cp_cli_failure(invocation);

    if (invocation->json != NULL)
        cp_synthesis_add(invocation, model, chosen, synthesis);
    else
        cp_synthesis_print(invocation, model, chosen, synthesis);
    const gboolean has_reasons = cp_reasons_request_answer(places, invocation, synthesis);
    if (output_path != NULL && !save(invocation, document, synthesis->strategy, &error))
        return cp_cli_fail_with(invocation, error);
    if (!has_reasons ||
        (synthesis->stopped && synthesis->strategy == NULL && synthesis->verdict == CP_VERDICT_NONE))
        return CP_EXIT_UNKNOWN;
    return cp_cli_verdict_exit(synthesis->verdict);
}

const CpCommand cp_synth_command = {
    .name = "synth",
    .operand = "FILE",
    .summary = "Search for the best strategy, or for one that meets the threshold",
    .details = "With no class given, it searches on the file's partition. A file with none is searched as by "
               "--any;\n"
               "in version 1, on the rows of the selected strategy, else on 1..",
    .options = options,
    .run = run,
};
