/* `import`: a PRISM model as a document. */
#include "core/exchange/prism/import.h"
#include "app/cli/deliver.h"
#include "app/cli/output.h"
#include "core/document/file.h"

static char *counter, *property, *properties_path, *output_path;

static const GOptionEntry options[] = {
    {"counter", 0, 0, G_OPTION_ARG_STRING, &counter, "The counter (default: the most plausible variable)",
     "VARIABLE"},
    {"property", 0, 0, G_OPTION_ARG_STRING, &property, "The question, as in 'Pmax=? [ F \"goal\" ]'",
     "PROPERTY"},
    {"properties", 0, 0, G_OPTION_ARG_FILENAME, &properties_path,
     "A file of properties, which become questions", "FILE"},
    CP_OUTPUT_OPTION(&output_path, "OUT.ocmdp"),
    G_OPTION_ENTRY_NULL,
};

static void report(CpInvocation *invocation, const CpFaults *faults)
{
    g_autoptr(CpFaults) in_model = cp_faults_new(), in_properties = cp_faults_new();
    for (guint i = 0; i < cp_faults_count(faults); i++) {
        const CpFault *fault = cp_faults_get(faults, i);
        if (fault->line > 0)
            cp_faults_add(fault->line_id == CP_PRISM_IN_PROPERTIES ? in_properties : in_model,
                          fault->severity, CP_NO_LINE, fault->line, fault->column, "%s", fault->message);
        else if (fault->severity == CP_FAULT_WARNING)
            cp_cli_note("warning: %s", fault->message);
        else
            cp_cli_fail(invocation, "%s", fault->message);
    }
    cp_cli_report_faults(invocation, invocation->operand, in_model);
    if (properties_path != NULL)
        cp_cli_report_faults(invocation, properties_path, in_properties);
}

static GBytes *read_file(CpInvocation *invocation, const char *path)
{
    g_autoptr(CpFaults) faults = cp_faults_new();
    GBytes *content = cp_file_read(path, &invocation->control, faults);
    cp_cli_report_faults(invocation, path, faults);
    return content;
}

static CpDocument *import(CpInvocation *invocation, CpFaults *faults)
{
    g_autoptr(GBytes) content = read_file(invocation, invocation->operand);
    g_autoptr(GBytes) properties =
        content != NULL && properties_path != NULL ? read_file(invocation, properties_path) : NULL;
    if (content == NULL || (properties_path != NULL && properties == NULL))
        return NULL;
    g_autofree char *title = g_filename_display_basename(invocation->operand);
    const CpPrismOptions settings = {.counter = counter,
                                     .property = property,
                                     .constants = (const char *const *)invocation->constants,
                                     .title = title,
                                     .properties = properties,
                                     .question = invocation->question};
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
    /* The document asks it already, perhaps under another name than its number. */
    g_clear_pointer(&invocation->question, g_free);
    return document != NULL ? cp_cli_deliver_document(invocation, output_path, document)
                            : cp_cli_failure(invocation);
}

const CpCommand cp_import_command = {
    .name = "import",
    .operand = "FILE",
    .summary = "Turn a PRISM DTMC, MDP or CTMC and its properties into a document",
    .details =
        "A property is P of F, G, U, W, R or X; R of F, C, I or S; or S. Those that cannot be expressed are\n"
        "listed and left out. --question names the one to ask, which must be expressible; a bound on its "
        "steps\n"
        "becomes the counter. Give the open constants of both files with --const.",
    .options = options,
    .run = run,
};
