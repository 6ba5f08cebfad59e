/* `import`: a PRISM model as a document. */
#include "core/exchange/prism/import.h"
#include "app/cli/deliver.h"
#include "app/cli/output.h"
#include "core/document/file.h"

static char *counter, *property, *output_path;

static const GOptionEntry options[] = {
    {"counter", 0, 0, G_OPTION_ARG_STRING, &counter, "The counter (default: the only plausible variable)",
     "VARIABLE"},
    {"property", 0, 0, G_OPTION_ARG_STRING, &property, "The question, as in 'Pmax=? [ F \"goal\" ]'",
     "PROPERTY"},
    CP_OUTPUT_OPTION(&output_path, "OUT.ocmdp"),
    G_OPTION_ENTRY_NULL,
};

static void report(CpInvocation *invocation, const CpFaults *faults)
{
    g_autoptr(CpFaults) in_file = cp_faults_new();
    for (guint i = 0; i < cp_faults_count(faults); i++) {
        const CpFault *fault = cp_faults_get(faults, i);
        if (fault->line > 0)
            cp_faults_add(in_file, fault->severity, CP_NO_LINE, fault->line, fault->column, "%s",
                          fault->message);
        else if (fault->severity == CP_FAULT_WARNING)
            cp_cli_note("warning: %s", fault->message);
        else
            cp_cli_fail(invocation, "%s", fault->message);
    }
    cp_cli_report_faults(invocation, invocation->operand, in_file);
}

static CpDocument *import(const CpInvocation *invocation, CpFaults *faults)
{
    g_autoptr(GBytes) content = cp_file_read(invocation->operand, &invocation->control, faults);
    if (content == NULL)
        return NULL;
    g_autofree char *title = g_filename_display_basename(invocation->operand);
    const CpPrismOptions settings = {counter, property, (const char *const *)invocation->constants, title};
    return cp_prism_import(g_bytes_get_data(content, NULL), g_bytes_get_size(content), &settings,
                           &invocation->control, faults);
}

static CpExit run(CpInvocation *invocation)
{
    if (!cp_cli_can_deliver(invocation, output_path, TRUE))
        return cp_cli_failure(invocation);
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autoptr(CpDocument) document = import(invocation, faults);
    report(invocation, faults);
    return document != NULL ? cp_cli_deliver_document(invocation, output_path, document)
                            : cp_cli_failure(invocation);
}

const CpCommand cp_import_command = {
    .name = "import",
    .operand = "FILE",
    .summary = "Turn a PRISM DTMC or MDP that has one counter into a document",
    .details =
        "The property is Pmin, Pmax or P of F or U, over labels and expressions. Give the file's open\n"
        "constants with --const.",
    .options = options,
    .run = run,
};
