#include "core/exchange/export/prism.h"

#include "core/exchange/export/checker.h"
#include "core/exchange/export/moves.h"
#include "core/exchange/export/size.h"
#include "core/model/objective.h"
#include "core/model/step.h"

typedef struct {
    GString *out;
    const CpModel *model;
    const CpQuestion *question;
    const CpStrategy *strategy;
    const char *counter;
    const fmpz *last; /* the bound - 1 */
} Writer;

static void append_integer(GString *out, const fmpz_t number)
{
    g_autofree char *text = cp_fmpz_text(number);
    g_string_append(out, text);
}

/* PRISM refuses an integer of more than 32 bits, but its exact engine reads a decimal as it stands. */
static void append_probability(GString *out, const fmpq_t probability)
{
    const char *point = fmpz_bits(fmpq_denref(probability)) > 31 ? ".0" : "";
    append_integer(out, fmpq_numref(probability));
    g_string_append_printf(out, "%s/", point);
    append_integer(out, fmpq_denref(probability));
    g_string_append(out, point);
}

static void append_range(GString *out, const char *term, const fmpz_t from, const fmpz *to)
{
    if (to != NULL && fmpz_equal(from, to)) {
        g_string_append_printf(out, " & %s=", term);
        append_integer(out, from);
        return;
    }
    g_string_append_printf(out, " & %s>=", term);
    append_integer(out, from);
    g_string_append_printf(out, " & %s%s", term, to != NULL ? "<=" : "<BOUND");
    if (to != NULL)
        append_integer(out, to);
}

static void append_guard(const Writer *writer, const char *label, guint state, const fmpz_t from,
                         const fmpz_t to)
{
    g_string_append_printf(writer->out, "    [%s] state=%u", label, state);
    append_range(writer->out, writer->counter, from, fmpz_cmp(to, writer->last) < 0 ? to : NULL);
}

static void append_outcomes(const Writer *writer, const CpOutcome *outcomes, guint n_outcomes)
{
    GString *out = writer->out;
    const char *counter = writer->counter;
    for (guint i = 0; i < n_outcomes; i++) {
        const int update = outcomes[i].update;
        g_string_append(out, i == 0 ? " -> " : " + ");
        if (n_outcomes > 1) {
            append_probability(out, outcomes[i].probability);
            g_string_append_c(out, ':');
        }
        g_string_append_printf(out, "(state'=%u)", outcomes[i].target);
        if (update > 1)
            g_string_append_printf(out, "&(%s'=min(%s%+d,BOUND))", counter, counter, update);
        else if (update < -1)
            g_string_append_printf(out, "&(%s'=max(%s%+d,0))", counter, counter, update);
        else if (update != 0)
            g_string_append_printf(out, "&(%s'=%s%+d)", counter, counter, update);
    }
    g_string_append(out, ";\n");
}

static void write_rules(const Writer *writer, guint state)
{
    const CpState *source = &writer->model->states[state];
    for (guint a = 0; a < source->n_actions; a++) {
        g_autofree char *label = cp_checker_identifier(source->actions[a].name);
        for (guint r = 0; r < source->actions[a].n_rules; r++) {
            const CpRule *rule = &source->actions[a].rules[r];
            const fmpz *to = rule->has_end && fmpz_cmp(rule->to, writer->last) < 0 ? rule->to : writer->last;
            if (fmpz_cmp(rule->from, to) > 0)
                continue;
            append_guard(writer, label, state, rule->from, to);
            append_outcomes(writer, rule->outcomes, rule->n_outcomes);
        }
    }
}

/* The last value from `from` on at which the state's guards all stand as they do there. */
static void stretch_end(fmpz_t end, const Writer *writer, const CpState *state, const fmpz_t from)
{
    fmpz_set(end, writer->last);
    for (guint a = 0; a < state->n_actions; a++) {
        for (guint r = 0; r < state->actions[a].n_rules; r++) {
            const CpRule *rule = &state->actions[a].rules[r];
            if (fmpz_cmp(rule->from, from) > 0 && fmpz_cmp(rule->from, end) <= 0)
                fmpz_sub_ui(end, rule->from, 1);
            if (rule->has_end && fmpz_cmp(rule->to, from) >= 0 && fmpz_cmp(rule->to, end) < 0)
                fmpz_set(end, rule->to);
        }
    }
}

static void append_place_in_period(const Writer *writer, guint interval)
{
    const CpPartition *partition = writer->strategy->partition;
    const fmpz *base = &partition->starts[partition->repeat_index];
    cp_auto_fmpz(period);
    cp_auto_fmpz(first);
    cp_auto_fmpz(last);
    cp_partition_period(period, partition);
    cp_partition_end(last, partition, interval);
    fmpz_sub(first, &partition->starts[interval], base);
    fmpz_sub(last, last, base);
    g_autofree char *base_text = cp_fmpz_text(base);
    g_autofree char *period_text = cp_fmpz_text(period);
    g_autofree char *term = g_strdup_printf("mod(%s-%s,%s)", writer->counter, base_text, period_text);
    append_range(writer->out, term, first, last);
}

/* `interval` is CP_NO_INDEX where the state has no choice. */
static void write_step(const Writer *writer, guint state, const fmpz_t from, const fmpz_t to, guint interval,
                       gboolean repeats)
{
    const CpMix *mix = interval != CP_NO_INDEX ? cp_strategy_mix(writer->strategy, interval, state) : NULL;
    g_autoptr(GArray) moves = cp_moves_new();
    /* A mix that does not fit belongs to a place in the period that these values skip. */
    if (fmpz_cmp(from, to) > 0 || !cp_moves_add_mix(moves, writer->model, state, from, mix))
        return;
    cp_moves_merge(moves);
    append_guard(writer, "", state, from, to);
    if (repeats)
        append_place_in_period(writer, interval);
    append_outcomes(writer, (const CpOutcome *)moves->data, moves->len);
}

static void write_choices(const Writer *writer, guint state, const fmpz_t from, const fmpz_t to)
{
    const CpPartition *partition = writer->strategy->partition;
    cp_auto_fmpz(end);
    for (guint i = 0; i < partition->n_intervals; i++) {
        const gboolean repeats = partition->repeats && i >= partition->repeat_index;
        const fmpz *start = &partition->starts[i];
        if (repeats || !cp_partition_end(end, partition, i) || fmpz_cmp(end, to) > 0)
            fmpz_set(end, to);
        write_step(writer, state, fmpz_cmp(start, from) > 0 ? start : from, end, i, repeats);
    }
}

static gboolean write_state(const Writer *writer, guint state, const CpControl *control, GError **error)
{
    const CpState *source = &writer->model->states[state];
    if (writer->strategy == NULL)
        write_rules(writer, state);
    cp_auto_fmpz(from);
    cp_auto_fmpz(to);
    for (fmpz_one(from); fmpz_cmp(from, writer->last) <= 0; fmpz_add_ui(from, to, 1)) {
        if (!cp_export_may_go_on(writer->out, control, error))
            return FALSE;
        stretch_end(to, writer, source, from);
        const guint n_offered = cp_state_n_offered(source, from);
        if (writer->strategy != NULL && n_offered > 1)
            write_choices(writer, state, from, to);
        else if (writer->strategy != NULL || n_offered == 0)
            write_step(writer, state, from, to, CP_NO_INDEX, FALSE);
    }
    return TRUE;
}

static void write_target(const Writer *writer)
{
    const CpModel *model = writer->model;
    const CpQuestion *question = writer->question;
    g_autoptr(GString) states = g_string_new(NULL);
    guint n_targets = 0;
    for (guint s = 0; s < model->n_states; s++)
        if (cp_question_is_target(question, s))
            g_string_append_printf(states, "%sstate=%u", n_targets++ > 0 ? " | " : "", s);
    g_string_append(writer->out, "label \"target\" = ");
    if (cp_objective_kind(question) == CP_OBJECTIVE_REACH) {
        g_string_append(writer->out, states->str);
    } else {
        g_string_append_printf(writer->out, "%s=%s", writer->counter,
                               cp_objective_kind(question) == CP_OBJECTIVE_TOP ? "BOUND" : "0");
        if (n_targets < model->n_states)
            g_string_append_printf(writer->out, " & (%s)", states->str);
    }
    g_string_append(writer->out, ";\n");
}

gboolean cp_export_prism(GString *out, const CpModel *model, const CpQuestion *question,
                         const CpStrategy *strategy, const CpControl *control, GError **error)
{
    if (!cp_checker_require_bound(model, "PRISM", error))
        return FALSE;
    g_autofree char *counter = cp_checker_identifier(model->counter_name);
    g_autofree char *bound = cp_fmpz_text(model->bound);
    g_autofree char *start = cp_fmpz_text(question->start_counter);
    cp_auto_fmpz(last);
    cp_model_highest(last, model);
    const Writer writer = {out, model, question, strategy, counter, last};

    g_string_append_printf(out, "// counter: %s\n", counter);
    cp_checker_append_preamble(out, model, question, strategy != NULL);
    g_string_append_printf(out, "\n%s\n\nconst int BOUND = %s;\n\nmodule model\n",
                           strategy != NULL ? "dtmc" : "mdp", bound);
    /* PRISM wants two values in a range. */
    g_string_append_printf(out, "    state : [0..%u] init %u;\n", MAX(model->n_states - 1, 1),
                           question->start_state);
    g_string_append_printf(out, "    %s : [0..BOUND] init %s;\n\n", counter, start);
    for (guint s = 0; s < model->n_states; s++)
        if (!write_state(&writer, s, control, error))
            return FALSE;
    g_string_append_printf(out, "    [] %s=0 | %s=BOUND -> true;\nendmodule\n\n", counter, counter);
    write_target(&writer);
    return TRUE;
}

gboolean cp_export_fits_prism(const CpModel *model)
{
    return fmpz_cmp_si(model->bound, G_MAXINT32) < 0;
}
