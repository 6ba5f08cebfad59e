/* The lines of an imported document that say what is asked. */
#include "core/exchange/prism/language/spell.h"
#include "core/exchange/prism/writer.h"

static const char *reward_name(const CpPrismWriter *writer, const CpPrismRewards *rewards)
{
    if (rewards == NULL)
        return "time";
    const GPtrArray *all = writer->space->rewards;
    const char *name = rewards->name;
    guint n_primes = g_ascii_strcasecmp(name, "time") == 0;
    for (guint r = 0; all->pdata[r] != rewards; r++)
        n_primes += g_str_equal(((const CpPrismRewards *)all->pdata[r])->name, name);
    for (; n_primes > 0; n_primes--)
        name = cp_prism_format(writer->context, "%s'", name);
    return cp_prism_keep(writer->context, cp_name_quote(name));
}

static void write_names(const CpPrismWriter *writer, const GPtrArray *names)
{
    if (names->len == writer->state_names->len)
        g_string_append(writer->out, " *");
    for (guint i = 0; i < names->len && names->len < writer->state_names->len; i++)
        g_string_append(g_string_append_c(writer->out, ' '), names->pdata[i]);
}

static void write_reward(const CpPrismWriter *writer, guint index)
{
    const char *name = reward_name(writer, writer->space->rewards->pdata[index]);
    const CpPrismRoster *ledger = writer->ledgers->pdata[index];
    if (ledger->endings->len == 0)
        g_string_append_printf(writer->out, "reward %s = 0\n", name);
    for (guint i = 0; i < ledger->endings->len; i++) {
        const GPtrArray *names = g_hash_table_lookup(ledger->states, ledger->endings->pdata[i]);
        g_string_append_printf(writer->out, "reward %s", name);
        if (names->len < writer->state_names->len) {
            g_string_append(writer->out, " in");
            write_names(writer, names);
        }
        g_auto(GStrv) parts = g_strsplit(ledger->endings->pdata[i], CP_PRISM_COUNTER_MARK, -1);
        g_autofree char *ending = g_strjoinv(writer->counter, parts);
        g_string_append_printf(writer->out, "%s\n", ending);
    }
}

static void add_stretches(const CpPrismWriter *writer, CpPrismRoster *roster, const CpPrismState *state,
                          guint query, CpPrismEvent event)
{
    const CpPrismFrame *frame = writer->frame;
    const fmpz *top = frame->bound != NULL ? frame->bound : writer->last;
    const CpPrismPiece *pieces = state->pieces;
    cp_auto_fmpz(zero);
    cp_auto_fmpz(from);
    cp_auto_fmpz(to);
    for (guint i = 0; i < state->n_pieces; i++) {
        if (!cp_prism_event_holds(&pieces[i], query, event))
            continue;
        fmpz_sub(from, pieces[i].ends[CP_SIDE_LOW], frame->offset);
        if (i == 0 || fmpz_sgn(from) < 0)
            fmpz_zero(from);
        while (i + 1 < state->n_pieces && cp_prism_event_holds(&pieces[i + 1], query, event))
            i++;
        fmpz_sub(to, pieces[i].ends[CP_SIDE_HIGH], frame->offset);
        if (i + 1 == state->n_pieces || fmpz_cmp(to, top) > 0)
            fmpz_set(to, top);
        g_autoptr(GString) guard = g_string_new(NULL);
        cp_prism_write_guard(guard, writer->context, from, to, zero, top);
        if (fmpz_cmp(from, to) <= 0)
            cp_prism_roster_add(roster, writer, guard->str, state);
    }
}

static void write_event(const CpPrismWriter *writer, guint query, CpPrismEvent event, const char *window)
{
    CpPrismRoster *roster = cp_prism_roster_new(writer->context);
    for (guint s = 0; s < writer->space->states->len; s++)
        add_stretches(writer, roster, writer->space->states->pdata[s], query, event);
    if (roster->endings->len == 0)
        g_string_append(writer->out, " * when 1..0");
    for (guint i = 0; i < roster->endings->len; i++) {
        g_string_append(writer->out, i > 0 ? " or" : "");
        write_names(writer, g_hash_table_lookup(roster->states, roster->endings->pdata[i]));
        g_string_append_printf(writer->out, "%s%s", (const char *)roster->endings->pdata[i], window);
    }
}

static const char *spelled(const CpPrismWriter *writer, const CpPrismExpr *expr)
{
    GString *text = g_string_new(NULL);
    cp_prism_spell(text, expr, CP_BINDS_AS_SUM, FALSE, &(CpPrismScope){.context = writer->context});
    return cp_prism_keep(writer->context, g_string_free(text, FALSE));
}

static const CpPrismExpr *plus_one(CpPrismContext *context, const CpPrismExpr *expr)
{
    return cp_prism_expr_pair(context, CP_OP_SUM, expr,
                              cp_prism_expr_small(context, CP_OP_NUMBER, expr->place, 1));
}

/* A window's counter is 1 at its last step, where a goal still counts but C<=k earns no more. With no last
 * step, it is held at 0 from the first on. */
static const CpPrismExpr *window_start(CpPrismContext *context, const CpPrismQuery *query)
{
    if (query->latest == NULL)
        return query->earliest;
    return query->property->measure == CP_MEASURE_TOTAL && !query->property->is_instant
               ? query->latest
               : plus_one(context, query->latest);
}

static const char *window_guard(const CpPrismWriter *writer, const CpPrismQuery *query)
{
    CpPrismContext *context = writer->context;
    if (query->latest == NULL)
        return query->earliest != NULL ? " when 0" : "";
    if (query->earliest == NULL)
        return " when 1..";
    const CpPrismExpr *less =
        cp_prism_expr_new(context, CP_OP_NEGATE, query->earliest->place, &query->earliest, 1);
    return cp_prism_format(
        context, " when 1..%s",
        spelled(writer, plus_one(context, cp_prism_expr_pair(context, CP_OP_SUM, query->latest, less))));
}

/* `picker` is NULL, or stands in for the state. */
static const char *start_of(const CpPrismWriter *writer, const CpPrismQuery *query,
                            const CpPrismConfiguration *start, const char *picker)
{
    cp_auto_fmpz(value);
    fmpz_sub(value, start->value, writer->frame->offset);
    const char *counter = writer->space->is_timed
                              ? spelled(writer, window_start(writer->context, query))
                              : cp_prism_keep(writer->context, cp_prism_spell_value(writer->context, value));
    return cp_prism_format(
        writer->context, "%s at %s",
        picker != NULL ? picker : (const char *)writer->state_names->pdata[start->state->index], counter);
}

static void write_threshold(const CpPrismWriter *writer, const char *before, guint index)
{
    const CpPrismQuery *query = writer->space->queries->pdata[index];
    const CpPrismSense *sense = &writer->frame->senses[index];
    const gboolean is_usual =
        sense->comparison == (sense->direction == CP_MAXIMISE ? CP_AT_LEAST : CP_AT_MOST);
    if (query->threshold != NULL)
        g_string_append_printf(writer->out, "%sthreshold %s%s%s", before,
                               is_usual ? "" : cp_comparison_sign(sense->comparison), is_usual ? "" : " ",
                               spelled(writer, query->threshold));
    g_string_append_c(writer->out, '\n');
}

static void write_question(const CpPrismWriter *writer, guint index, const char *usual_start)
{
    static const char *const measures[] = {[CP_MEASURE_REACH] = "reach",
                                           [CP_MEASURE_AVOID] = "avoid",
                                           [CP_MEASURE_TOTAL] = "total",
                                           [CP_MEASURE_AVERAGE] = "average"};
    const CpPrismQuery *query = writer->space->queries->pdata[index];
    const CpPrismSense *sense = &writer->frame->senses[index];
    g_autofree char *name = cp_name_quote(query->name);
    g_string_append_printf(writer->out, "question %s: %s %s", name,
                           sense->direction == CP_MAXIMISE ? "max" : "min",
                           measures[query->property->measure]);
    if (query->property->earning != CP_EARNING_NONE)
        g_string_append_printf(writer->out, " %s%s", reward_name(writer, query->reward),
                               query->events[CP_EVENT_GOAL] != NULL ? " until" : "");
    if (query->events[CP_EVENT_GOAL] != NULL)
        write_event(writer, index, CP_EVENT_GOAL, window_guard(writer, query));
    if (query->events[CP_EVENT_BARRIER] != NULL) {
        g_string_append(writer->out, " before");
        write_event(writer, index, CP_EVENT_BARRIER, "");
    }
    const char *start = start_of(writer, query, sense->starts, writer->pickers[index]);
    if (!g_str_equal(start, usual_start))
        g_string_append_printf(writer->out, " from %s", start);
    write_threshold(writer, " ", index);
}

static void write_objective(const CpPrismWriter *writer)
{
    const CpPrismFrame *frame = writer->frame;
    const gboolean has_property = writer->space->queries->len > 0;
    g_autoptr(GPtrArray) targets = g_ptr_array_new();
    for (guint s = 0; s < writer->state_names->len; s++)
        if (frame->is_target[s])
            g_ptr_array_add(targets, writer->state_names->pdata[s]);
    g_string_append_printf(writer->out, "objective %s %s",
                           has_property && frame->senses->direction == CP_MINIMISE ? "min" : "max",
                           cp_objective_keyword(frame->objective));
    if (frame->needs_goal)
        g_string_append_printf(writer->out, " %s", writer->goal);
    write_names(writer, targets);
    if (has_property)
        write_threshold(writer, "\n", 0);
    else
        g_string_append_c(writer->out, '\n');
}

static const char *window_bound(const CpPrismWriter *writer)
{
    const GPtrArray *queries = writer->space->queries;
    const CpPrismExpr *highest = NULL;
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint q = 0; q < queries->len; q++) {
        const CpPrismQuery *query = queries->pdata[q];
        const CpPrismExpr *end = query->latest != NULL ? query->latest : query->earliest;
        if (g_hash_table_add(seen, (gpointer)spelled(writer, end)))
            highest = highest != NULL ? cp_prism_expr_pair(writer->context, CP_OP_MAX, highest, end) : end;
    }
    g_assert(highest != NULL);
    return spelled(writer,
                   cp_prism_expr_pair(writer->context, CP_OP_SUM, highest,
                                      cp_prism_expr_small(writer->context, CP_OP_NUMBER, highest->place, 2)));
}

void cp_prism_write_questions(const CpPrismWriter *writer, const CpPrismQuery *asked)
{
    const CpPrismSpace *space = writer->space;
    const CpPrismFrame *frame = writer->frame;
    for (guint r = 0; r < space->rewards->len; r++)
        write_reward(writer, r);
    const char *bound =
        space->is_timed ? window_bound(writer)
        : frame->bound != NULL
            ? cp_prism_keep(writer->context, cp_prism_spell_value(writer->context, frame->bound))
            : "inf";
    const char *start = start_of(writer, asked, (const CpPrismConfiguration *)space->starts->data, NULL);
    g_string_append_printf(writer->out, "%s%sbound %s%s\nstart %s\n", space->rewards->len > 0 ? "\n" : "",
                           frame->floor_stays ? "floor stay\n" : "", bound, frame->bound_stays ? " stay" : "",
                           start);
    if (frame->has_objective) {
        write_objective(writer);
        return;
    }
    for (guint q = 0; q < space->queries->len; q++)
        write_question(writer, q, start);
    g_autofree char *name = cp_name_quote(asked->name);
    if (asked != space->queries->pdata[0])
        g_string_append_printf(writer->out, "ask %s\n", name);
}
