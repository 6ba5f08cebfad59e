/* An answer in readable text: a label and its line. */
#pragma once

#include "app/cli/command.h"
#include "core/decide/verify.h"

void cp_answer_print(const char *label, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Texts, row by row, in columns that line up. */
void cp_answer_print_table(const GPtrArray *cells, guint n_columns);
void cp_answer_print_question(const CpModel *model, const CpQuestion *question);
void cp_answer_print_value(const CpQuestion *question, const CpValue *value, guint digits);
/* Adds `question` and `measure`. */
void cp_json_question(JsonBuilder *json, const CpQuestion *question);
/* Prints nothing for CP_VERDICT_NONE. */
void cp_answer_print_verdict(const CpModel *model, const CpQuestion *question, CpVerdict verdict);
