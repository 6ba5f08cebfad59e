#include "app/cli/answer.h"

#include <string.h>

#include "app/cli/output.h"
#include "core/edit/lines/asking.h"
#include "core/model/wording.h"

void cp_answer_print(const char *label, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_print("%-12s %s\n", label, text);
}

void cp_answer_print_table(const GPtrArray *cells, guint n_columns)
{
    g_autofree glong *widths = g_new0(glong, n_columns);
    for (guint i = 0; i < cells->len; i++)
        widths[i % n_columns] = MAX(widths[i % n_columns], g_utf8_strlen(cells->pdata[i], -1));
    for (guint i = 0; i < cells->len; i++) {
        const char *cell = cells->pdata[i];
        if ((i + 1) % n_columns == 0)
            g_print("%s\n", cell);
        else
            g_print("%s%*s  ", cell, (int)(widths[i % n_columns] - g_utf8_strlen(cell, -1)), "");
    }
}

void cp_answer_print_question(const CpModel *model, const CpQuestion *question)
{
    g_autofree char *words = cp_question_words(model, question);
    if (question->name != NULL)
        cp_answer_print("Question", "%s", question->name);
    if (cp_question_is_probability(question))
        cp_answer_print("Event", "%s", words + strlen(CP_PROBABILITY_OF));
    else
        cp_answer_print("Measure", "%s", words);
}

void cp_answer_print_value(const CpQuestion *question, const CpValue *value, guint digits)
{
    g_autofree char *text = cp_cli_value_text(value, digits);
    g_autofree char *label = g_strdup(cp_measure_name(question));
    *label = g_ascii_toupper(*label);
    cp_answer_print(label, "%s", text);
}

void cp_answer_print_verdict(const CpModel *model, const CpQuestion *question, CpVerdict verdict)
{
    if (verdict == CP_VERDICT_NONE)
        return;
    const CpTestSyntax *test = NULL;
    cp_document_test(model->document, &test);
    cp_answer_print("Threshold", "%s %s", cp_comparison_words(question->comparison), test->value.text);
    cp_answer_print("Verdict", "%s", cp_verdict_name(verdict));
}

void cp_json_question(JsonBuilder *json, const CpQuestion *question)
{
    cp_json_text(json, "question", question->name);
    cp_json_text(json, "measure", cp_measure_name(question));
}
