#include "core/exchange/prism/language/slice.h"

#include "core/exchange/prism/language/evaluate.h"

/* Whether it marks any that was not marked. */
static gboolean mark(gboolean *is_needed, const CpPrismExpr *expr)
{
    if (expr == NULL || expr->is_constant)
        return FALSE;
    gboolean is_new = expr->op == CP_OP_VARIABLE && !is_needed[expr->variable];
    if (is_new)
        is_needed[expr->variable] = TRUE;
    for (guint i = 0; i < expr->n_operands; i++)
        is_new |= mark(is_needed, expr->operands[i]);
    return is_new;
}

static void mark_query(gboolean *is_needed, const CpPrismProgram *program, const CpPrismQuery *query)
{
    /* These count or order the states, with all their variables. */
    if (query->property->filter == CP_FILTER_AVG || query->property->filter == CP_FILTER_FIRST)
        for (guint v = 0; v < program->n_variables; v++)
            is_needed[v] = TRUE;
    for (guint e = 0; e < CP_N_EVENTS; e++)
        mark(is_needed, query->events[e]);
    const CpPrismRewards *const both[] = {query->reward, query->clock};
    for (gsize r = 0; r < G_N_ELEMENTS(both); r++) {
        for (guint i = 0; both[r] != NULL && i < both[r]->items->len; i++) {
            const CpPrismRewardItem *item = both[r]->items->pdata[i];
            mark(is_needed, item->guard);
            mark(is_needed, item->amount);
        }
    }
}

/* The variable, if the party's guards read no other; else -1. */
static gint sole_variable(const CpPrismProgram *program, const GPtrArray *party)
{
    g_autofree gboolean *is_read = g_new0(gboolean, program->n_variables + 1);
    for (guint i = 0; i < party->len; i++)
        mark(is_read, ((const CpPrismCommand *)party->pdata[i])->guard);
    gint sole = -1;
    for (guint v = 0; v < program->n_variables; v++) {
        if (is_read[v] && (sole >= 0 || program->variables[v].expr->is_truth))
            return -1;
        sole = is_read[v] ? (gint)v : sole;
    }
    return sole;
}

/* An observer always offers one sure command, which changes nothing but the variable that its guards read. */
static gboolean only_observes(CpPrismContext *context, const CpPrismProgram *program, const GPtrArray *party)
{
    const gint sole = sole_variable(program, party);
    for (guint i = 0; i < party->len && sole >= 0; i++) {
        const GPtrArray *branches = ((const CpPrismCommand *)party->pdata[i])->branches;
        const CpPrismBranch *branch = branches->pdata[0];
        if (branches->len > 1 || branch->probability->op != CP_OP_NUMBER ||
            branch->probability->constant != NULL || !fmpq_is_one(branch->probability->number))
            return FALSE;
        for (guint k = 0; k < branch->assignments->len; k++)
            if (((const CpPrismAssignment *)branch->assignments->pdata[k])->target->variable != (guint)sole)
                return FALSE;
    }
    if (sole < 0)
        return FALSE;
    const CpPrismVariable *variable = &program->variables[sole];
    cp_auto_fmpz(from);
    cp_auto_fmpz(to);
    CpPrismScope scope = {
        .context = context, .counter = sole, .counter_name = variable->name, .from = from, .to = to};
    guint n_enabled = 1;
    for (fmpz_set(from, variable->low); n_enabled == 1 && fmpz_cmp(from, variable->high) <= 0;
         fmpz_add_ui(from, to, 1)) {
        fmpz_set(to, variable->high);
        n_enabled = 0;
        for (guint i = 0; i < party->len; i++)
            n_enabled += cp_prism_holds(((const CpPrismCommand *)party->pdata[i])->guard, &scope);
    }
    if (cp_prism_ok(context))
        return n_enabled == 1;
    if (!context->failure.is_final)
        cp_prism_take_failure(context);
    return FALSE;
}

static void mark_guards(CpPrismContext *context, const CpPrismProgram *program, gboolean *is_needed)
{
    for (guint g = 0; g < program->groups->len; g++) {
        const GPtrArray *parties = ((const CpPrismGroup *)program->groups->pdata[g])->parties;
        for (guint p = 0; p < parties->len; p++) {
            const GPtrArray *party = parties->pdata[p];
            if (only_observes(context, program, party))
                continue;
            for (guint i = 0; i < party->len; i++) {
                const CpPrismCommand *command = party->pdata[i];
                mark(is_needed, command->guard);
                for (guint b = 0; b < command->branches->len; b++)
                    mark(is_needed, ((const CpPrismBranch *)command->branches->pdata[b])->probability);
            }
        }
    }
}

static gboolean mark_sources(const CpPrismProgram *program, gboolean *is_needed)
{
    gboolean is_new = FALSE;
    for (guint i = 0; i < program->assignments->len; i++) {
        const CpPrismAssignment *assignment = program->assignments->pdata[i];
        if (is_needed[assignment->target->variable])
            is_new |= mark(is_needed, assignment->value);
    }
    return is_new;
}

void cp_prism_slice(CpPrismContext *context, CpPrismProgram *program, const GPtrArray *queries, guint few,
                    const char *kept)
{
    g_autofree gboolean *is_needed = g_new0(gboolean, program->n_variables + 1);
    cp_auto_fmpz(width);
    for (guint v = 0; v < program->n_variables; v++) {
        fmpz_sub(width, program->variables[v].high, program->variables[v].low);
        is_needed[v] = queries->len == 0 || fmpz_cmp_ui(width, few) < 0 ||
                       program->variables[v].has_several_starts ||
                       g_strcmp0(kept, program->variables[v].name) == 0;
    }
    for (guint q = 0; q < queries->len; q++)
        mark_query(is_needed, program, queries->pdata[q]);
    mark_guards(context, program, is_needed);
    while (mark_sources(program, is_needed) &&
           cp_prism_charge(context, (CpPrismPlace){0}, program->assignments->len))
        continue;
    for (guint v = 0; v < program->n_variables; v++)
        program->variables[v].is_held = !is_needed[v];
}

const CpPrismVariable *cp_prism_slice_misses(const CpPrismProgram *program, const CpPrismQuery *query)
{
    g_autofree gboolean *is_needed = g_new0(gboolean, program->n_variables + 1);
    mark_query(is_needed, program, query);
    for (guint v = 0; v < program->n_variables; v++)
        if (is_needed[v] && program->variables[v].is_held)
            return &program->variables[v];
    return NULL;
}

void cp_prism_pin_structure(const CpPrismProgram *program, const GPtrArray *queries)
{
    g_autofree gboolean *is_read = g_new(gboolean, program->n_variables + 1);
    for (guint v = 0; v < program->n_variables; v++)
        for (guint i = 0; !program->variables[v].is_held && i < program->variables[v].sources->len; i++)
            cp_prism_pin(program->variables[v].sources->pdata[i]);
    for (guint i = 0; i < program->commands->len; i++) {
        const CpPrismExpr *guard = ((const CpPrismCommand *)program->commands->pdata[i])->guard;
        /* Only an observer's guard reads a held variable. */
        for (guint v = 0; v < program->n_variables; v++)
            is_read[v] = !program->variables[v].is_held;
        if (!mark(is_read, guard))
            cp_prism_pin(guard);
    }
    for (guint i = 0; i < program->assignments->len; i++) {
        const CpPrismAssignment *assignment = program->assignments->pdata[i];
        if (!program->variables[assignment->target->variable].is_held)
            cp_prism_pin(assignment->value);
    }
    for (guint q = 0; q < queries->len; q++) {
        const CpPrismQuery *query = queries->pdata[q];
        for (guint e = 0; e < CP_N_EVENTS; e++)
            if (query->events[e] != NULL)
                cp_prism_pin(query->events[e]);
        for (guint i = 0; query->reward != NULL && i < query->reward->items->len; i++)
            cp_prism_pin(((const CpPrismRewardItem *)query->reward->items->pdata[i])->guard);
        for (guint i = 0; query->clock != NULL && i < query->clock->items->len; i++) {
            cp_prism_pin(((const CpPrismRewardItem *)query->clock->items->pdata[i])->guard);
            cp_prism_pin(((const CpPrismRewardItem *)query->clock->items->pdata[i])->amount);
        }
    }
}
