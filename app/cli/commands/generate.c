/* `generate`: a document from numbers, edges or matrices. */
#include "core/exchange/generate/generate.h"
#include "app/cli/deliver.h"
#include "app/cli/output.h"
#include "core/document/file.h"
#include "core/exchange/table/tidy.h"

static char *numbers, *total, *edges, *down, *local, *up, *empty, *capacity, *start, *output_path;
static gboolean bounded, undirected, rates, real;

static const GOptionEntry options[] = {
    {"numbers", 0, 0, G_OPTION_ARG_STRING, &numbers, "sqrt-sum: the numbers, as in 2,3,5", "LIST"},
    {"total", 0, 0, G_OPTION_ARG_STRING, &total, "sqrt-sum: what their roots should add up to at least", "N"},
    {"edges", 0, 0, G_OPTION_ARG_STRING, &edges, "hamilton: 'a->b' or 'a b' one way, 'a-b' both ways",
     "LIST"},
    {"undirected", 0, 0, G_OPTION_ARG_NONE, &undirected, "hamilton: every edge goes both ways", NULL},
    {"bounded", 0, 0, G_OPTION_ARG_NONE, &bounded, "sqrt-sum, hamilton: with the paper's bound", NULL},
    {"down", 0, 0, G_OPTION_ARG_STRING, &down, "queue: one level down, as in '0.1 0.2; 0 0.3'", "MATRIX"},
    {"local", 0, 0, G_OPTION_ARG_STRING, &local, "queue: on the same level (default: zeros)", "MATRIX"},
    {"up", 0, 0, G_OPTION_ARG_STRING, &up, "queue: one level up", "MATRIX"},
    {"rates", 0, 0, G_OPTION_ARG_NONE, &rates, "queue: the entries are rates, not probabilities", NULL},
    {"real", 0, 0, G_OPTION_ARG_NONE, &real,
     "queue: in continuous time, going on when empty or full, with questions", NULL},
    {"empty", 0, 0, G_OPTION_ARG_STRING, &empty, "queue --real: on level 0 (default: as --local)", "MATRIX"},
    {"capacity", 0, 0, G_OPTION_ARG_STRING, &capacity, "queue: the level at which it overflows", "EXPR"},
    {"start", 0, 0, G_OPTION_ARG_STRING, &start, "queue: the first level (default: 1, or with --real 0)",
     "EXPR"},
    CP_OUTPUT_OPTION(&output_path, "OUT.ocmdp"),
    G_OPTION_ENTRY_NULL,
};

static CpDocument *make_sqrt_sum(const CpInvocation *invocation, CpFaults *warnings, GError **error)
{
    return cp_generate_sqrt_sum(&(CpSqrtSum){numbers, total, bounded}, &invocation->control, warnings, error);
}

static CpDocument *make_hamilton(const CpInvocation *invocation, CpFaults *warnings, GError **error)
{
    return cp_generate_hamilton(&(CpHamilton){edges, undirected, bounded}, &invocation->control, warnings,
                                error);
}

static CpDocument *make_queue(const CpInvocation *invocation, CpFaults *warnings, GError **error)
{
    const CpQueue queue = {
        down, local, up, rates, capacity, start, (const char *const *)invocation->constants, real, empty};
    return cp_generate_queue(&queue, &invocation->control, warnings, error);
}

typedef struct {
    const char *name;
    CpDocument *(*make)(const CpInvocation *invocation, CpFaults *warnings, GError **error);
    const char *const *options;
} Kind;

static const Kind kinds[] = {
    {"sqrt-sum", make_sqrt_sum, (const char *const[]){"numbers", "total", "bounded", "output", NULL}},
    {"hamilton", make_hamilton, (const char *const[]){"edges", "undirected", "bounded", "output", NULL}},
    {"queue", make_queue,
     (const char *const[]){"down", "local", "up", "rates", "real", "empty", "capacity", "start", "const",
                           "output", NULL}},
};

/* The name of an option that was given but means nothing for this kind, or NULL. */
static const char *stray_option(const CpInvocation *invocation, const Kind *kind)
{
    for (const GOptionEntry *option = options; option->long_name != NULL; option++) {
        const gboolean is_given = option->arg == G_OPTION_ARG_NONE ? *(gboolean *)option->arg_data
                                                                   : *(char **)option->arg_data != NULL;
        if (is_given && !g_strv_contains(kind->options, option->long_name))
            return option->long_name;
    }
    return invocation->constants != NULL && !g_strv_contains(kind->options, "const") ? "const" : NULL;
}

/* Replaces a value @FILE by what the file holds. */
static gboolean expand(CpInvocation *invocation, char **value)
{
    if (*value == NULL || **value != '@')
        return TRUE;
    g_autofree char *reference = g_steal_pointer(value);
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autoptr(GBytes) content = cp_file_read(reference + 1, &invocation->control, faults);
    if (content != NULL)
        *value = cp_sheet_decode(g_bytes_get_data(content, NULL), g_bytes_get_size(content), faults);
    cp_cli_report_faults(invocation, reference + 1, faults);
    return *value != NULL;
}

static CpExit generate(CpInvocation *invocation, const Kind *kind)
{
    const char *stray = stray_option(invocation, kind);
    if (stray != NULL)
        return cp_cli_fail(invocation, "--%s is not an option of %s", stray, kind->name);
    if (empty != NULL && !real)
        return cp_cli_fail(invocation, "--empty needs --real, since otherwise the play ends at level 0");
    char **const lists[] = {&numbers, &edges, &down, &local, &up, &empty};
    for (gsize i = 0; i < G_N_ELEMENTS(lists); i++)
        if (!expand(invocation, lists[i]))
            return cp_cli_failure(invocation);
    if (!cp_cli_can_deliver(invocation, output_path, TRUE))
        return cp_cli_failure(invocation);
    g_autoptr(GError) error = NULL;
    g_autoptr(CpFaults) warnings = cp_faults_new();
    g_autoptr(CpDocument) document = kind->make(invocation, warnings, &error);
    for (guint i = 0; document != NULL && i < cp_faults_count(warnings); i++)
        cp_cli_note("warning: %s", cp_faults_get(warnings, i)->message);
    return document != NULL ? cp_cli_deliver_document(invocation, output_path, document)
                            : cp_cli_fail_with(invocation, error);
}

static CpExit run(CpInvocation *invocation)
{
    for (gsize i = 0; i < G_N_ELEMENTS(kinds); i++)
        if (g_str_equal(kinds[i].name, invocation->operand))
            return generate(invocation, &kinds[i]);
    return cp_cli_fail(invocation, "'%s' is not a kind of model: choose sqrt-sum, hamilton or queue",
                       invocation->operand);
}

const CpCommand cp_generate_command = {
    .name = "generate",
    .operand = "KIND",
    .summary = "Make a square-root-sum, Hamiltonian-cycle or queueing model",
    .details =
        "KIND is sqrt-sum, hamilton or queue. @FILE reads a LIST or a MATRIX from a file, as typed or as a\n"
        "spreadsheet, NumPy, pandas or R saves it. A queue's entries may use constants that --const "
        "declares.\n\n"
        "  counterpoint-cli generate sqrt-sum --numbers 2,3,5 --total 5\n"
        "  counterpoint-cli generate hamilton --edges 'a-b, b-c, c-a'\n"
        "  counterpoint-cli generate queue --rates --down 3 --up 2 --capacity 100\n"
        "  counterpoint-cli generate queue --real --const mu=3,lambda=2 --down mu --up lambda",
    .options = options,
    .run = run,
};
