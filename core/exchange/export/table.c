#include "core/exchange/export/table.h"

#include <string.h>

#include "core/model/choices.h"
#include "core/text/escape.h"
#include "core/text/typeset.h"

static void append_owned(GString *out, char *text)
{
    g_string_append(out, text);
    g_free(text);
}

static char *csv_interval(const CpModel *model, const CpPartition *partition, guint interval)
{
    GString *fields = g_string_new(NULL);
    cp_auto_fmpz(number);
    append_owned(fields, cp_fmpz_text(&partition->starts[interval]));
    g_string_append_c(fields, ',');
    if (cp_model_interval_end(number, model, partition, interval))
        append_owned(fields, cp_fmpz_text(number));
    g_string_append_c(fields, ',');
    if (partition->repeats && interval >= partition->repeat_index) {
        cp_partition_period(number, partition);
        append_owned(fields, cp_fmpz_text(number));
    }
    return g_string_free(fields, FALSE);
}

void cp_export_strategy_csv(GString *out, const CpModel *model, const CpStrategy *strategy)
{
    g_string_append(out, "from,to,period,state,action,probability\n");
    for (guint i = 0; i < strategy->partition->n_intervals; i++) {
        g_autofree char *interval = csv_interval(model, strategy->partition, i);
        for (guint s = 0; s < model->n_states; s++) {
            const CpMix *mix = cp_strategy_mix(strategy, i, s);
            for (guint p = 0; p < mix->n_picks; p++) {
                g_autofree char *state = cp_escape_csv(model->states[s].name);
                g_autofree char *action = cp_escape_csv(model->states[s].actions[mix->picks[p].action].name);
                g_autofree char *probability = cp_fmpq_text(mix->picks[p].probability);
                g_string_append_printf(out, "%s,%s,%s,%s\n", interval, state, action, probability);
            }
        }
    }
}

/* In math mode. */
static void append_latex_integer(GString *out, const fmpz_t number)
{
    g_autofree char *text = cp_expression_of_integer(number);
    append_owned(out, cp_typeset_latex(text));
}

static void append_latex_interval(GString *out, const CpModel *model, const CpPartition *partition,
                                  guint interval)
{
    cp_auto_fmpz(start);
    cp_auto_fmpz(end);
    const gboolean has_end = cp_model_interval_end(end, model, partition, interval);
    fmpz_add(start, &partition->starts[interval], model->counter_offset);
    fmpz_add(end, end, model->counter_offset);
    const gboolean is_single = has_end && fmpz_equal(start, end);
    g_string_append(out, is_single ? "$" : "$[");
    append_latex_integer(out, start);
    if (!has_end) {
        g_string_append(out, ", \\infty)");
    } else if (!is_single) {
        append_latex_integer(g_string_append(out, ", "), end);
        g_string_append_c(out, ']');
    }
    if (partition->repeats && interval >= partition->repeat_index) {
        cp_partition_period(end, partition);
        append_owned(g_string_append(out, " + "), cp_fmpz_text(end));
        g_string_append_c(out, 'k');
    }
    g_string_append_c(out, '$');
}

static void append_latex_mix(GString *out, const CpState *state, const CpMix *mix)
{
    if (mix->n_picks == 0)
        g_string_append(out, "--");
    for (guint p = 0; p < mix->n_picks; p++) {
        if (mix->n_picks > 1) {
            g_autofree char *numerator = cp_fmpz_text(fmpq_numref(mix->picks[p].probability));
            g_autofree char *denominator = cp_fmpz_text(fmpq_denref(mix->picks[p].probability));
            g_string_append_printf(out, "%s$\\frac{%s}{%s}$~", p > 0 ? ", " : "", numerator, denominator);
        }
        append_owned(out, cp_escape_latex(state->actions[mix->picks[p].action].name));
    }
}

/* Index 0 on either axis is the heading. Returns whether the cell refers to the note on guards. */
static gboolean append_latex_cell(GString *out, const CpModel *model, const CpStrategy *strategy,
                                  const GArray *states, guint interval_index, guint state_index)
{
    const guint state = state_index > 0 ? g_array_index(states, guint, state_index - 1) : 0;
    if (state_index == 0 && interval_index == 0)
        append_owned(out, cp_escape_latex(model->counter_name));
    else if (state_index == 0)
        append_latex_interval(out, model, strategy->partition, interval_index - 1);
    else if (interval_index == 0)
        append_owned(out, cp_escape_latex(model->states[state].name));
    else
        append_latex_mix(out, &model->states[state], cp_strategy_mix(strategy, interval_index - 1, state));
    const gboolean has_note = state_index > 0 && interval_index > 0 &&
                              cp_model_cell_overrules(model, strategy, interval_index - 1, state);
    g_string_append(out, has_note ? "$^\\dagger$" : "");
    return has_note;
}

void cp_export_strategy_latex(GString *out, const CpModel *model, const CpStrategy *strategy)
{
    g_autoptr(GArray) states = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint s = 0; s < model->n_states; s++)
        if (cp_model_state_has_choice(model, s))
            g_array_append_val(states, s);
    /* The longer axis runs down the page. */
    const guint n_intervals = strategy->partition->n_intervals;
    const gboolean states_run_down = states->len > n_intervals;
    const guint n_rows = MAX(states->len, n_intervals), n_columns = MIN(states->len, n_intervals);

    g_string_append(out, "% Compile with pdflatex, or copy the tabular into your own document.\n"
                         "\\documentclass{article}\n\\pagestyle{empty}\n\\begin{document}\n"
                         "\\renewcommand{\\arraystretch}{1.25}%\n\\begin{tabular}{l");
    for (guint column = 0; column < n_columns; column++)
        g_string_append_c(out, 'l');
    g_string_append(out, "}\n  \\hline\n");
    gboolean has_note = FALSE;
    for (guint row = 0; row <= n_rows; row++) {
        for (guint column = 0; column <= n_columns; column++)
            has_note |=
                append_latex_cell(g_string_append(out, column == 0 ? "  " : " & "), model, strategy, states,
                                  states_run_down ? column : row, states_run_down ? row : column);
        g_string_append(out, row == 0 || row == n_rows ? " \\\\\n  \\hline\n" : " \\\\\n");
    }
    if (has_note)
        g_string_append_printf(
            out, "  \\multicolumn{%u}{l}{\\footnotesize $^\\dagger$ where its guard offers it} \\\\\n",
            n_columns + 1);
    if (strategy->partition->repeats)
        g_string_append_printf(
            out, "  \\multicolumn{%u}{l}{\\footnotesize for $k = 0, 1, 2, \\ldots$} \\\\\n", n_columns + 1);
    g_string_append(out, "\\end{tabular}\n\\end{document}\n");
}
