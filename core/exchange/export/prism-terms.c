#include "core/exchange/export/prism-terms.h"

#include <string.h>

#include "core/exchange/export/properties.h"

static void append_integer(GString *out, const fmpz_t number)
{
    g_autofree char *text = cp_fmpz_text(number);
    g_string_append(out, text);
}

void cp_prism_append_range(GString *out, const CpCheckerPlan *plan, const char *term, const fmpz_t from,
                           const fmpz *to)
{
    const gboolean is_single = to != NULL && fmpz_equal(from, to);
    g_string_append_printf(out, " & %s%s", term, is_single ? "=" : ">=");
    append_integer(out, from);
    if (to == NULL && !plan->model->bound_stays)
        g_string_append_printf(out, " & %s<BOUND", term);
    if (to != NULL && !is_single) {
        g_string_append_printf(out, " & %s<=", term);
        append_integer(out, to);
    }
}

static void append_update(GString *out, const CpCheckerPlan *plan, const CpOutcome *outcome)
{
    const CpModel *model = plan->model;
    const char *counter = plan->counter;
    const int update = outcome->update;
    if (outcome->reset != CP_NO_INDEX) {
        g_string_append_printf(out, "&(%s'=", counter);
        append_integer(out, &model->reset_values[outcome->reset]);
        g_string_append_c(out, ')');
    } else if (update > (model->bound_stays ? 0 : 1)) {
        g_string_append_printf(out, "&(%s'=min(%s%+d,BOUND))", counter, counter, update);
    } else if (update < (model->floor_stays ? 0 : -1)) {
        g_string_append_printf(out, "&(%s'=max(%s%+d,0))", counter, counter, update);
    } else if (update != 0) {
        g_string_append_printf(out, "&(%s'=%s%+d)", counter, counter, update);
    }
}

void cp_prism_append_outcomes(GString *out, const CpCheckerPlan *plan, const GArray *outcomes)
{
    for (guint i = 0; i < outcomes->len; i++) {
        const CpOutcome *outcome = &g_array_index(outcomes, CpOutcome, i);
        g_string_append(out, i == 0 ? " -> " : " + ");
        if (outcomes->len > 1 || plan->type == CP_CHECKER_CTMC) {
            cp_checker_append_number(out, outcome->probability);
            g_string_append_c(out, ':');
        }
        g_string_append_printf(out, "(state'=%u)", outcome->target);
        append_update(out, plan, outcome);
    }
    g_string_append(out, ";\n");
}

/* Whole coefficients over one denominator, so that doubles do not round an exact 0 to a negative number; and
 * written as doubles, so that no product overflows PRISM's integers. */
void cp_prism_append_polynomial(GString *out, const CpCheckerPlan *plan, const fmpq_poly_t amount)
{
    const slong degree = fmpq_poly_degree(amount);
    cp_auto_fmpq(constant);
    if (degree == 0) {
        fmpq_poly_get_coeff_fmpq(constant, amount, 0);
        cp_checker_append_number(out, constant);
        return;
    }
    const gboolean is_whole = fmpz_is_one(fmpq_poly_denref(amount));
    g_string_append(out, is_whole ? "" : "(");
    for (slong power = degree; power >= 0; power--) {
        g_autofree char *coefficient = cp_fmpz_text(&amount->coeffs[power]);
        if (*coefficient == '0')
            continue;
        if (power < degree)
            g_string_append(out, *coefficient == '-' ? " - " : " + ");
        g_string_append_printf(out, "%s.0", coefficient + (power < degree && *coefficient == '-'));
        for (slong i = 0; i < power; i++)
            g_string_append_printf(out, "*%s", plan->counter);
    }
    g_autofree char *denominator = cp_fmpz_text(fmpq_poly_denref(amount));
    if (!is_whole)
        g_string_append_printf(out, ")/%s.0", denominator);
}

/* Runs of states are ranges, which keeps the expression shallow. */
static char *state_condition(const CpModel *model, const gboolean *states)
{
    GString *text = g_string_new(NULL);
    for (guint first = 0; first < model->n_states; first++) {
        guint last = first;
        while (states[first] && last + 1 < model->n_states && states[last + 1])
            last++;
        if (states[first] && last > first + 1)
            g_string_append_printf(text, "%sstate>=%u & state<=%u", text->len > 0 ? " | " : "", first, last);
        else if (states[first])
            g_string_append_printf(text, "%sstate=%u", text->len > 0 ? " | " : "", last = first);
        first = last;
    }
    return g_string_free(text, FALSE);
}

static void append_part(GString *out, const CpCheckerPlan *plan, const CpEventPart *part)
{
    const CpModel *model = plan->model;
    const CpCounterSpan *span = &part->span;
    guint n_states = 0;
    for (guint s = 0; s < model->n_states; s++)
        n_states += part->states[s] != FALSE;
    if (n_states == 0 || !cp_span_holds(span, span->from) || fmpz_cmp(span->from, model->bound) > 0)
        return;
    g_autoptr(GString) range = g_string_new(NULL);
    if (fmpz_equal(span->from, model->bound))
        g_string_append_printf(range, " & %s=BOUND", plan->counter);
    else if (span->has_end && fmpz_cmp(span->to, model->bound) < 0)
        cp_prism_append_range(range, plan, plan->counter, span->from, span->to);
    else if (fmpz_sgn(span->from) > 0)
        append_integer(g_string_append(g_string_append(g_string_append(range, " & "), plan->counter), ">="),
                       span->from);
    g_autofree char *states = state_condition(model, part->states);
    g_string_append(out, out->len > 0 ? " | " : "");
    if (range->len == 0)
        g_string_append(out, states);
    else
        g_string_append(out, range->str + strlen(" & "));
    if (range->len > 0 && n_states < model->n_states)
        g_string_append_printf(out, " & (%s)", states);
}

char *cp_prism_ended_condition(const CpCheckerPlan *plan)
{
    GString *text = g_string_new(NULL);
    if (!plan->model->floor_stays)
        g_string_append_printf(text, " | %s=0", plan->counter);
    if (!plan->model->bound_stays)
        g_string_append_printf(text, " | %s=BOUND", plan->counter);
    if (plan->stop != CP_NO_INDEX)
        g_string_append_printf(text, " | state=%u", plan->stop);
    return g_string_free(g_string_erase(text, 0, (gssize)MIN(text->len, strlen(" | "))), FALSE);
}

void cp_prism_append_labels(GString *out, const CpCheckerPlan *plan)
{
    for (guint q = 0; q < plan->questions->len; q++) {
        const CpCheckerQuestion *asked = cp_checker_question(plan, q);
        const CpEvent *const events[] = {asked->question->goal, asked->question->barrier};
        for (gsize e = 0; e < G_N_ELEMENTS(events); e++) {
            g_autofree char *ended = asked->question->is_discounted ? cp_prism_ended_condition(plan) : NULL;
            g_autoptr(GString) condition = g_string_new(ended);
            for (guint p = 0; events[e] != NULL && p < events[e]->n_parts; p++)
                append_part(condition, plan, &events[e]->parts[p]);
            if (asked->labels[e] != NULL)
                g_string_append_printf(out, "label \"%s\" = %s;\n", asked->labels[e],
                                       condition->len > 0 ? condition->str : "false");
        }
        g_autofree char *counter = cp_fmpz_text(asked->question->start_counter);
        if (asked->start != NULL)
            g_string_append_printf(out, "label \"%s\" = state=%u & %s=%s;\n", asked->start,
                                   asked->question->start_state, plan->counter, counter);
    }
}
