#include "app/cli/output.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "app/cli/progress.h"
#include "core/base/error.h"

void cp_json_text(JsonBuilder *json, const char *key, const char *text)
{
    if (key != NULL)
        json_builder_set_member_name(json, key);
    if (text == NULL) {
        json_builder_add_null_value(json);
        return;
    }
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    json_builder_add_string_value(json, valid);
}

void cp_json_integer(JsonBuilder *json, const char *key, const fmpz_t number)
{
    g_autofree char *text = number != NULL ? cp_fmpz_text(number) : NULL;
    cp_json_text(json, key, text);
}

void cp_json_value(JsonBuilder *json, const CpValue *value, guint digits)
{
    g_autofree char *lower = value != NULL ? cp_value_lower_text(value, digits) : NULL;
    g_autofree char *upper = value != NULL ? cp_value_upper_text(value, digits) : NULL;
    g_autofree char *exact = value != NULL ? cp_value_exact_text(value) : NULL;
    cp_json_text(json, "lower", lower);
    cp_json_text(json, "upper", upper);
    cp_json_text(json, "exact", exact);
}

char *cp_cli_value_text(const CpValue *value, guint digits)
{
    g_autofree char *decimal = cp_value_text(value, digits);
    g_autofree char *exact = cp_value_exact_text(value);
    if (exact == NULL || g_str_equal(exact, decimal))
        return g_steal_pointer(&decimal);
    cp_auto_fmpq(shown);
    const gboolean is_equal =
        cp_expression_evaluate(shown, decimal, NULL, NULL, NULL) && fmpq_equal(shown, value->exact);
    return g_strconcat(exact, is_equal ? " = " : " ≈ ", decimal, NULL);
}

void cp_cli_note(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    cp_progress_clear();
    g_printerr("counterpoint-cli: %s\n", message);
}

/* A line of 0 means that the error has no place in a file. */
static void record_error(CpInvocation *invocation, guint line, guint column, const char *message)
{
    g_autoptr(JsonBuilder) error = json_builder_new();
    g_autofree char *line_text = line > 0 ? g_strdup_printf("%u", line) : NULL;
    g_autofree char *column_text = line > 0 ? g_strdup_printf("%u", column) : NULL;
    json_builder_begin_object(error);
    cp_json_text(error, "line", line_text);
    cp_json_text(error, "column", column_text);
    cp_json_text(error, "message", message);
    json_builder_end_object(error);
    json_array_add_element(invocation->errors, json_builder_get_root(error));
}

CpExit cp_cli_fail(CpInvocation *invocation, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    cp_cli_note("%s", message);
    record_error(invocation, 0, 0, message);
    return CP_EXIT_BAD_INPUT;
}

CpExit cp_cli_fail_with(CpInvocation *invocation, const GError *error)
{
    if (error->domain != CP_ERROR || error->code == CP_ERROR_INVALID)
        return cp_cli_fail(invocation, "%s", error->message);
    cp_cli_report_status(invocation, error->message);
    return CP_EXIT_UNKNOWN;
}

static int compare_places(gconstpointer a, gconstpointer b)
{
    const CpFault *one = *(const CpFault *const *)a, *other = *(const CpFault *const *)b;
    return one->line != other->line ? (int)one->line - (int)other->line
                                    : (int)one->column - (int)other->column;
}

void cp_cli_report_faults(CpInvocation *invocation, const char *path, const CpFaults *faults)
{
    enum {
        MAX_SHOWN = 20
    };
    g_autoptr(GPtrArray) sorted = g_ptr_array_new();
    for (guint i = 0; i < cp_faults_count(faults); i++)
        if (cp_faults_get(faults, i)->severity != CP_FAULT_STRATEGY)
            g_ptr_array_add(sorted, (gpointer)cp_faults_get(faults, i));
    g_ptr_array_sort(sorted, compare_places);
    cp_progress_clear();
    for (guint i = 0; i < sorted->len; i++) {
        const CpFault *fault = g_ptr_array_index(sorted, i);
        const gboolean is_warning = fault->severity == CP_FAULT_WARNING;
        if (i < MAX_SHOWN)
            fprintf(stderr, "%s:%u:%u: %s%s\n", path, fault->line, fault->column,
                    is_warning ? "warning: " : "", fault->message);
        if (!is_warning)
            record_error(invocation, fault->line, fault->column, fault->message);
    }
    if (sorted->len > MAX_SHOWN)
        cp_cli_note("more messages follow, which are not shown");
}

CpExit cp_cli_failure(CpInvocation *invocation)
{
    const char *reason = cp_control_reason(&invocation->control);
    if (reason == NULL)
        return CP_EXIT_BAD_INPUT;
    cp_cli_report_status(invocation, reason);
    return CP_EXIT_UNKNOWN;
}

void cp_cli_report_status(CpInvocation *invocation, const char *reason)
{
    if (invocation->json != NULL) {
        cp_json_text(invocation->json, "status", reason != NULL ? "stopped" : "complete");
        cp_json_text(invocation->json, "reason", reason);
    } else if (reason != NULL) {
        fflush(stdout);
        cp_cli_note("not complete: %s", reason);
    }
}

CpExit cp_cli_verdict_exit(CpVerdict verdict)
{
    if (verdict == CP_VERDICT_UNKNOWN)
        return CP_EXIT_UNKNOWN;
    return verdict == CP_VERDICT_NO ? CP_EXIT_NO : CP_EXIT_YES;
}

/* json-glib 1.6 leaves U+001F as it is, which JSON forbids. It can only stand inside a string. */
static char *json_text_of(JsonBuilder *json, gboolean pretty)
{
    g_autoptr(JsonNode) root = json_builder_get_root(json);
    g_autofree char *written = json_to_string(root, pretty);
    GString *text = g_string_new(written);
    g_string_replace(text, "\x1f", "\\u001f", 0);
    return g_string_free(text, FALSE);
}

void cp_cli_stream_list(CpInvocation *invocation, const char *key)
{
    invocation->has_streamed = TRUE;
    cp_progress_clear();
    printf("{\n  \"%s\" : [", key);
}

void cp_cli_stream_item(JsonBuilder *item, gboolean is_first)
{
    g_autofree char *text = json_text_of(item, FALSE);
    printf("%s\n    %s", is_first ? "" : ",", text);
    json_builder_reset(item);
}

static void print_object(CpInvocation *invocation, CpExit code)
{
    JsonBuilder *json = invocation->json;
    if (code == CP_EXIT_BAD_INPUT && !invocation->has_streamed) {
        json_builder_reset(json);
        json_builder_begin_object(json);
        json_builder_set_member_name(json, "errors");
        json_builder_add_value(json, json_node_init_array(json_node_alloc(), invocation->errors));
    }
    json_builder_end_object(json);
    g_autofree char *text = json_text_of(json, TRUE);
    if (invocation->has_streamed)
        printf("\n  ]%s%s\n", strchr(text, '"') != NULL ? "," : "", text + strlen("{"));
    else
        printf("%s\n", text);
}

gboolean cp_cli_flush(void)
{
    if (fflush(stdout) == 0 && !ferror(stdout))
        return TRUE;
    cp_cli_note("cannot write to standard output: %s", g_strerror(errno));
    clearerr(stdout);
    return FALSE;
}

CpExit cp_cli_finish(CpInvocation *invocation, CpExit code)
{
    cp_progress_clear();
    if (invocation->json != NULL)
        print_object(invocation, code);
    return cp_cli_flush() ? code : CP_EXIT_BAD_INPUT;
}
