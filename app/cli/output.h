/* Messages, results and exit codes, alike for every command. Print readable text with g_print(). */
#pragma once

#include "app/cli/command.h"
#include "core/decide/verify.h"

/* Bad input or usage that has no place in a file. Gives CP_EXIT_BAD_INPUT. */
CpExit cp_cli_fail(CpInvocation *invocation, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* That for CP_ERROR_INVALID; work that was stopped or hit a limit gives CP_EXIT_UNKNOWN and its status. */
CpExit cp_cli_fail_with(CpInvocation *invocation, const GError *error);
/* Prints errors and warnings as PATH:LINE:COLUMN, in the order of the file. */
void cp_cli_report_faults(CpInvocation *invocation, const char *path, const CpFaults *faults);
/* The exit code after something has been reported: bad input, unless reading it was stopped. */
CpExit cp_cli_failure(CpInvocation *invocation);
/* A line on standard error. */
void cp_cli_note(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Adds `status` and `reason`, or in text says why the work stopped. `reason` is NULL if it is complete. */
void cp_cli_report_status(CpInvocation *invocation, const char *reason);
CpExit cp_cli_verdict_exit(CpVerdict verdict);

/* Members of a JSON object. A NULL text or number gives null; a NULL key, an element of an array. */
void cp_json_text(JsonBuilder *json, const char *key, const char *text);
void cp_json_integer(JsonBuilder *json, const char *key, const fmpz_t number);
/* `lower`, `upper` and `exact`; all null for a NULL value. */
void cp_json_value(JsonBuilder *json, const CpValue *value, guint digits);

/* For a list too long to hold in memory: opens it as the first member of the object, prints each item at
 * once and resets its builder. The frame closes the list. Nothing may fail after it is opened. */
void cp_cli_stream_list(CpInvocation *invocation, const char *key);
void cp_cli_stream_item(JsonBuilder *item, gboolean is_first);

/* For people: "25/32 = 0.78125", "0.333333333333333" or an enclosure. */
char *cp_cli_value_text(const CpValue *value, guint digits);

/* Ends the output, and gives the exit code: bad input if standard output could not be written. */
CpExit cp_cli_finish(CpInvocation *invocation, CpExit code);

/* FALSE, with a message, if anything printed since the last call was lost. */
gboolean cp_cli_flush(void);
