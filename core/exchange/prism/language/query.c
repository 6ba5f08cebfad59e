#include "core/exchange/prism/language/query.h"

#include "core/exchange/prism/language/evaluate.h"

static const CpPrismRewards *find_rewards(CpPrismContext *context, CpPrismProgram *program,
                                          CpPrismRewardName wanted, CpPrismPlace place)
{
    const GPtrArray *all = program->file->rewards;
    const fmpq *number = wanted.number != NULL
                             ? cp_prism_resolve_constant(program->names, wanted.number, NULL, CP_TYPE_INT)
                             : NULL;
    for (guint i = 0; i < all->len && cp_prism_ok(context); i++) {
        const CpPrismRewards *rewards = all->pdata[i];
        if (wanted.name != NULL ? g_strcmp0(wanted.name, rewards->name) == 0
                                : number == NULL || fmpz_equal_ui(fmpq_numref(number), i + 1))
            return cp_prism_program_rewards(context, program, i);
    }
    if (wanted.name != NULL)
        cp_prism_fail(context, place, "the model has no rewards \"%s\"", wanted.name);
    cp_prism_fail(context, place, "the model has no %srewards", all->len > 0 ? "such " : "");
    return NULL;
}

static const CpPrismRewards *resolve_reward(CpPrismContext *context, CpPrismProgram *program,
                                            const CpPrismQuery *query)
{
    const CpPrismProperty *property = query->property;
    const CpPrismRewards *whole = property->earning == CP_EARNING_STRUCTURE
                                      ? find_rewards(context, program, property->reward, property->place)
                                      : NULL;
    /* The built-in `time` would count the step that picks one of several starts. */
    const gboolean may_pick = property->filter != CP_FILTER_STATE &&
                              (query->events[CP_EVENT_START] != NULL || program->n_starts > 1);
    if (!property->is_instant &&
        (property->earning == CP_EARNING_STRUCTURE || (property->earning == CP_EARNING_TIME && !may_pick)))
        return whole;
    CpPrismRewards *derived = cp_prism_new(context, CpPrismRewards);
    *derived =
        (CpPrismRewards){query->name, property->place, cp_prism_list(context), property->is_instant, whole};
    for (guint i = 0; whole != NULL && i < whole->items->len; i++)
        if (!((const CpPrismRewardItem *)whole->items->pdata[i])->is_on_transition)
            g_ptr_array_add(derived->items, whole->items->pdata[i]);
    if (property->earning != CP_EARNING_STRUCTURE) {
        const CpPrismExpr *one = cp_prism_expr_small(context, CP_OP_NUMBER, property->place, 1);
        CpPrismRewardItem *item = cp_prism_new(context, CpPrismRewardItem);
        item->amount = one;
        item->guard = property->condition != NULL
                          ? cp_prism_program_condition(context, program, property->condition)
                          : cp_prism_expr_small(context, CP_OP_TRUTH, property->place, 1);
        g_ptr_array_add(derived->items, item);
    }
    return derived;
}

static const CpPrismExpr *resolve_end(CpPrismContext *context, const CpPrismProgram *program,
                                      const CpPrismExpr *end)
{
    if (end == NULL)
        return NULL;
    if (fmpq_sgn(cp_prism_resolve_constant(program->names, end, NULL, CP_TYPE_INT)) < 0)
        cp_prism_fail(context, end->place, "no step lies within this bound");
    return cp_prism_resolve(program->names, end, NULL, CP_TYPE_INT);
}

static void resolve_window(CpPrismContext *context, CpPrismProgram *program, CpPrismQuery *query)
{
    const CpPrismWindow *window = &query->property->window;
    if (program->file->type == CP_PRISM_CTMC)
        cp_prism_fail(context, window->place, "a bound on continuous time cannot be expressed");
    if (window->counts_reward)
        query->clock = find_rewards(context, program, window->reward, window->place);
    query->earliest = resolve_end(context, program, window->earliest);
    query->latest = resolve_end(context, program, window->latest);
    if (query->earliest != NULL && query->latest != NULL && cp_prism_ok(context) &&
        fmpq_cmp(cp_prism_resolve_constant(program->names, window->earliest, NULL, CP_TYPE_INT),
                 cp_prism_resolve_constant(program->names, window->latest, NULL, CP_TYPE_INT)) > 0)
        cp_prism_fail(context, window->place, "no step lies within this bound");
}

static gboolean is_initial_label(const CpPrismExpr *expr)
{
    return expr != NULL && expr->op == CP_OP_LABEL && g_str_equal(expr->name, "init");
}

CpPrismQuery *cp_prism_query_new(CpPrismContext *context, CpPrismProgram *program,
                                 const CpPrismProperty *property)
{
    if (property->refusal.message != NULL) {
        context->failure = property->refusal;
        return NULL;
    }
    CpPrismQuery *query = cp_prism_new(context, CpPrismQuery);
    query->property = property;
    query->name = property->name != NULL ? property->name
                  : property->number > 0 ? cp_prism_format(context, "property%u", property->number)
                                         : "property";
    if (cp_prism_has_window(&property->window))
        resolve_window(context, program, query);
    const CpPrismExpr *const written[CP_N_EVENTS] = {
        property->goal, property->barrier, is_initial_label(property->start) ? NULL : property->start};
    for (guint e = 0; e < CP_N_EVENTS && cp_prism_ok(context); e++)
        query->events[e] =
            written[e] != NULL ? cp_prism_program_condition(context, program, written[e]) : NULL;
    if (property->earning != CP_EARNING_NONE && cp_prism_ok(context))
        query->reward = resolve_reward(context, program, query);
    if (property->threshold != NULL && cp_prism_ok(context)) {
        const fmpq *threshold =
            cp_prism_resolve_constant(program->names, property->threshold, NULL, CP_TYPE_DOUBLE);
        const gboolean is_share =
            property->earning == CP_EARNING_NONE || property->earning == CP_EARNING_CONDITION;
        if (is_share && (fmpq_sgn(threshold) < 0 || fmpq_cmp_ui(threshold, 1) > 0))
            cp_prism_fail(context, property->threshold->place, "a threshold lies between 0 and 1");
        query->threshold = cp_prism_resolve(program->names, property->threshold, NULL, CP_TYPE_DOUBLE);
    }
    return cp_prism_ok(context) ? query : NULL;
}

gboolean cp_prism_query_is_timed(const CpPrismQuery *query)
{
    return query->earliest != NULL || query->latest != NULL;
}

gboolean cp_prism_queries_agree(const CpPrismQuery *a, const CpPrismQuery *b)
{
    return cp_prism_query_is_timed(a) == cp_prism_query_is_timed(b) &&
           (a->latest == NULL) == (b->latest == NULL) && a->clock == b->clock;
}

gboolean cp_prism_query_is_endless(const CpPrismQuery *query)
{
    return query->property->earning != CP_EARNING_NONE && query->events[CP_EVENT_GOAL] == NULL;
}
