/* counterpoint-cli: picks the command, reads the options that all share, and runs it. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "app/cli/input.h"
#include "app/cli/interrupt.h"
#include "app/cli/output.h"
#include "app/cli/progress.h"
#include "config.h"
#include "core/exchange/table/settings.h"

enum {
    DEFAULT_DIGITS = 15,
    MAX_DIGITS = 100000,
    DEFAULT_SECONDS = 60,
};

/* In the order of --help. */
static const CpCommand *const commands[] = {
    &cp_verify_command,   &cp_chain_command,
    &cp_synth_command,    &cp_simulate_command,
    &cp_sweep_command,    &cp_distribution_command,
    &cp_import_command,   &cp_export_command,
    &cp_generate_command, NULL, /* the end */
};

static void print_usage(void)
{
    g_print("Usage: counterpoint-cli COMMAND FILE [OPTION...]\n\n"
            "Certified analysis of one-counter Markov decision processes.\n\nCommands:\n");
    for (guint i = 0; commands[i] != NULL; i++)
        g_print("  %-13s %s\n", commands[i]->name, commands[i]->summary);
    g_print(
        "\n'counterpoint-cli COMMAND --help' lists a command's options, and --version gives the version.\n"
        "Exit status: 0 yes, or nothing to decide; 1 no; 2 bad input or usage; 3 unknown, or fewer\n"
        "digits than asked for.\n");
}

static const CpCommand *find_command(const char *name)
{
    for (guint i = 0; commands[i] != NULL; i++)
        if (g_str_equal(commands[i]->name, name))
            return commands[i];
    return NULL;
}

static gboolean set_limits(CpInvocation *invocation, const char *digits, const char *timeout)
{
    guint64 count = DEFAULT_DIGITS;
    if (!cp_cli_integer(&count, invocation, NULL, "--digits", digits, 1, MAX_DIGITS))
        return FALSE;
    invocation->digits = count;
    if (timeout != NULL && g_ascii_strcasecmp(timeout, "inf") == 0)
        return TRUE;
    cp_auto_fmpq(seconds);
    fmpq_set_si(seconds, DEFAULT_SECONDS, 1);
    if (!cp_cli_number(seconds, invocation, NULL, "--timeout", timeout))
        return FALSE;
    if (fmpq_sgn(seconds) <= 0) {
        cp_cli_fail(invocation, "--timeout: expected a positive number of seconds, or inf for no limit");
        return FALSE;
    }
    invocation->control = cp_control_within(&invocation->control, fmpq_get_d(seconds));
    return TRUE;
}

static void free_option_values(const GOptionEntry *options)
{
    for (; options != NULL && options->long_name != NULL; options++) {
        if (options->arg == G_OPTION_ARG_STRING || options->arg == G_OPTION_ARG_FILENAME)
            g_clear_pointer((char **)options->arg_data, g_free);
        if (options->arg == G_OPTION_ARG_STRING_ARRAY || options->arg == G_OPTION_ARG_FILENAME_ARRAY)
            g_clear_pointer((GStrv *)options->arg_data, g_strfreev);
    }
}

/* Any option but those for output may name a file to read: as its type says, or as @FILE. */
static void list_inputs(const CpCommand *command, CpInvocation *invocation)
{
    if (invocation->operand != NULL && strstr(command->operand, "FILE") != NULL)
        g_ptr_array_add(invocation->inputs, g_strdup(invocation->operand));
    for (const GOptionEntry *option = command->options; option != NULL && option->long_name != NULL;
         option++) {
        const gboolean is_path = option->arg == G_OPTION_ARG_FILENAME;
        const char *value = is_path || option->arg == G_OPTION_ARG_STRING ? *(char **)option->arg_data : NULL;
        if (value == NULL || g_str_equal(option->long_name, "output") ||
            g_str_equal(option->long_name, "plot"))
            continue;
        if (is_path || g_strcmp0(option->arg_description, "FILE") == 0)
            g_ptr_array_add(invocation->inputs, g_strdup(value));
        if (*value == '@')
            g_ptr_array_add(invocation->inputs, g_strdup(value + 1));
    }
}

static CpExit check_and_run(const CpCommand *command, CpInvocation *invocation, GStrv operands)
{
    const guint count = operands != NULL ? g_strv_length(operands) : 0;
    if (count == 0 && command->operand[0] != '[')
        return cp_cli_fail(invocation, "%s needs a %s: see 'counterpoint-cli %s --help'", command->name,
                           command->operand, command->name);
    if (count > 1)
        return cp_cli_fail(invocation, "'%s' is one word too many: put quotes around a value with spaces",
                           operands[1]);
    g_auto(GStrv) given = invocation->constants;
    invocation->constants = given != NULL ? cp_settings_split((const char *const *)given) : NULL;
    invocation->operand = count > 0 ? operands[0] : NULL;
    list_inputs(command, invocation);
    return command->run(invocation);
}

/* `words` begins with the command's name. */
static CpExit run_command(const CpCommand *command, CpInvocation *invocation, GStrv words)
{
    char *digits = NULL, *timeout = NULL;
    GStrv operands = NULL;
    gboolean json = FALSE;
    const GOptionEntry common[] = {
        {"const", 0, 0, G_OPTION_ARG_STRING_ARRAY, &invocation->constants,
         "Set constants, as in a=1,b=2; may be repeated", "NAME=EXPR"},
        {"question", 0, 0, G_OPTION_ARG_STRING, &invocation->question,
         "Ask this question (default: the file's choice)", "NAME"},
        {"threshold", 0, 0, G_OPTION_ARG_STRING, &invocation->threshold,
         "Set its threshold, which may begin with >=, >, <= or <", "EXPR"},
        {"digits", 0, 0, G_OPTION_ARG_STRING, &digits, "Significant digits (default: 15)", "N"},
        {"timeout", 0, 0, G_OPTION_ARG_STRING, &timeout, "Stop after this long (default: 60; inf for never)",
         "SECONDS"},
        {"json", 0, 0, G_OPTION_ARG_NONE, &json, "Print one JSON object", NULL},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &operands, NULL, NULL},
        G_OPTION_ENTRY_NULL,
    };
    g_autofree char *program = g_strconcat("counterpoint-cli ", command->name, NULL);
    g_set_prgname(program);
    g_autoptr(GOptionContext) context = g_option_context_new(command->operand);
    g_option_context_set_summary(context, command->summary);
    g_option_context_set_description(context, command->details);
    if (command->options != NULL)
        g_option_context_add_main_entries(context, command->options, NULL);
    g_option_context_add_main_entries(context, common, NULL);

    g_auto(GStrv) rest = g_strdupv(words);
    g_autoptr(GError) error = NULL;
    CpExit code = CP_EXIT_BAD_INPUT;
    if (!g_option_context_parse_strv(context, &rest, &error))
        cp_cli_fail(invocation, "%s: see '%s --help'", error->message, program);
    else if (set_limits(invocation, digits, timeout))
        code = check_and_run(command, invocation, operands);
    free_option_values(common);
    free_option_values(command->options);
    return code;
}

static CpExit dispatch(CpInvocation *invocation, GStrv words)
{
    const CpCommand *command = words[0] != NULL ? find_command(words[0]) : NULL;
    if (command != NULL)
        return run_command(command, invocation, words);
    if (words[0] == NULL)
        return cp_cli_fail(invocation, "expected a command: see 'counterpoint-cli --help'");
    return cp_cli_fail(invocation,
                       "'%s' is not a command, and the command comes first: see 'counterpoint-cli --help'",
                       words[0]);
}

static void print_text(const char *text)
{
    cp_progress_clear();
    fputs(text, stdout);
}

static void print_message(const char *text)
{
    fputs(text, stderr);
}

/* GLib prints a command's --help and exits by itself. */
static void check_output_at_exit(void)
{
    if (!cp_cli_flush())
        _exit(CP_EXIT_BAD_INPUT);
}

int main(int argc, char **argv)
{
    /* Documents are UTF-8 and numbers have a point, so no locale is set, and GLib is told not to convert. */
    g_setenv("CHARSET", "UTF-8", TRUE);
    g_set_print_handler(print_text);
    g_set_printerr_handler(print_message);
    atexit(check_output_at_exit);
    signal(SIGXFSZ, SIG_IGN); /* a limit on the size of files is then an error like a full disk */

    static const char *const help_words[] = {"--help", "-h", "help", NULL};
    if (argc > 1 && g_str_equal(argv[1], "--version")) {
        g_print("counterpoint-cli " CP_VERSION "\n");
        return CP_EXIT_YES;
    }
    if (argc > 1 && g_strv_contains(help_words, argv[1])) {
        print_usage();
        return CP_EXIT_YES;
    }

    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(JsonArray) errors = json_array_new();
    /* Looked for first, so that even a fault in the options is reported in JSON. */
    g_autoptr(JsonBuilder) json =
        g_strv_contains((const char *const *)argv, "--json") ? json_builder_new() : NULL;
    if (json != NULL)
        json_builder_begin_object(json);
    g_autoptr(GPtrArray) inputs = g_ptr_array_new_with_free_func(g_free);
    CpInvocation invocation = {.inputs = inputs,
                               .control = {.cancellable = cancellable, .progress = cp_progress_stage},
                               .json = json,
                               .errors = errors};
    cp_progress_start();
    cp_interrupt_watch(cancellable);
    const CpExit code = cp_cli_finish(&invocation, dispatch(&invocation, argv + MIN(argc, 1)));
    cp_interrupt_unwatch();
    g_free(invocation.digest);
    flint_cleanup_master();
    return code;
}
