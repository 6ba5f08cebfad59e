/* What the commands of a program do in one state, piece by piece. */
#include "core/exchange/prism/evaluate.h"
#include "core/exchange/prism/space.h"

typedef struct {
    CpPrismSpace *space;
    CpPrismContext *context;
    CpPrismState *state;
    CpPrismScope scope;
} Cutter;

/* An outcome while the commands of a choice are applied one after another. */
typedef struct {
    slong *values; /* with the counter's step in the counter's place */
    gboolean *is_assigned;
    fmpq_t probability;
} Partial;

static Partial *partial_new(const slong *values, const gboolean *is_assigned, guint n_variables)
{
    Partial *partial = g_new(Partial, 1);
    partial->values = g_memdup2(values, n_variables * sizeof *values);
    partial->is_assigned = is_assigned != NULL ? g_memdup2(is_assigned, n_variables * sizeof(gboolean))
                                               : g_new0(gboolean, n_variables);
    fmpq_init(partial->probability);
    fmpq_one(partial->probability);
    return partial;
}

static void partial_free(gpointer data)
{
    Partial *partial = data;
    g_free(partial->values);
    g_free(partial->is_assigned);
    fmpq_clear(partial->probability);
    g_free(partial);
}

CpPrismState *cp_prism_space_state(CpPrismSpace *space, const slong *values)
{
    g_autoptr(GBytes) key = g_bytes_new(values, space->program->n_variables * sizeof *values);
    CpPrismState *state = g_hash_table_lookup(space->known, key);
    if (state == NULL) {
        state = cp_prism_new(space->context, CpPrismState);
        state->values = g_bytes_get_data(key, NULL);
        g_hash_table_insert(space->known, g_bytes_ref(key), state);
    }
    return state;
}

static void cut_at(Cutter *cutter, const fmpz_t last)
{
    if (fmpz_cmp(last, cutter->scope.to) < 0)
        fmpz_set(cutter->scope.to, last);
}

static void fail_range(Cutter *cutter, const CpPrismAssignment *assignment, const fmpz_t value)
{
    CpPrismContext *context = cutter->context;
    const CpPrismVariable *variable = &cutter->space->program->variables[assignment->target->variable];
    cp_prism_fail(
        context, assignment->target->place,
        "this can take %s to %.60s, outside its range %.60s..%.60s; guard the command, or use min or max",
        variable->name, cp_prism_keep(context, cp_fmpz_text(value)),
        cp_prism_keep(context, cp_fmpz_text(variable->low)),
        cp_prism_keep(context, cp_fmpz_text(variable->high)));
}

/* Cuts the piece so that the step stays within the counter's range everywhere in it, or nowhere. */
static void check_step_range(Cutter *cutter, const CpPrismAssignment *assignment, slong step)
{
    const CpPrismVariable *counter = cutter->space->counter.variable;
    if (!counter->has_range)
        return;
    cp_auto_fmpz(landing);
    cp_auto_fmpz(last);
    fmpz_add_si(landing, cutter->scope.from, step);
    if (fmpz_cmp(landing, counter->low) < 0) {
        fmpz_sub_si(last, counter->low, step + 1);
        cut_at(cutter, last);
        fmpz_add_si(landing, cutter->scope.to, step);
        fail_range(cutter, assignment, landing);
    } else if (fmpz_cmp(landing, counter->high) > 0) {
        fail_range(cutter, assignment, landing);
    } else {
        fmpz_sub_si(last, counter->high, step);
        cut_at(cutter, last);
    }
}

/* Setting the counter is a step where the guard leaves it one value, and where it cuts a wide step short near
 * an end, as max(x-3, 0) does. Then each counter value gets a piece of its own. */
static gboolean is_short_step(const Cutter *cutter, const CpPrismLinear *value)
{
    const ulong widest = value->is_clamped ? CP_MAX_UPDATE : cutter->space->counter.widest_step;
    const fmpz *ends[] = {cutter->scope.from, cutter->scope.to};
    cp_auto_fmpq(distance);
    for (gsize i = 0; i < G_N_ELEMENTS(ends); i++) {
        fmpq_sub_fmpz(distance, value->offset, ends[i]);
        fmpq_abs(distance, distance);
        if (fmpq_cmp_ui(distance, widest) > 0)
            return FALSE;
    }
    return TRUE;
}

static slong counter_step(Cutter *cutter, const CpPrismAssignment *assignment, CpPrismLinear *value)
{
    const CpPrismPlace place = assignment->target->place;
    const char *name = cutter->scope.counter_name;
    const gboolean is_reset = fmpq_is_zero(value->slope);
    if (is_reset && is_short_step(cutter, value))
        cut_at(cutter, cutter->scope.from);
    fmpq_sub_si(value->slope, value->slope, 1);
    const gboolean is_fixed = cp_prism_settle(value, &cutter->scope);
    const fmpz *step = fmpq_numref(value->offset);
    const gboolean is_wide = fmpz_cmp_si(step, CP_MAX_UPDATE) > 0 || fmpz_cmp_si(step, -CP_MAX_UPDATE) < 0;
    if (is_reset && (!is_fixed || is_wide)) {
        cp_prism_fail(cutter->context, place,
                      "this resets the counter %s, but a one-counter model only adds to it and takes from it",
                      name);
    } else if (!is_fixed) {
        cp_prism_fail(cutter->context, place,
                      "this changes the counter %s by an amount that depends on it, but a one-counter model "
                      "moves by fixed steps",
                      name);
    } else if (!fmpz_is_one(fmpq_denref(value->offset))) {
        cp_prism_fail(cutter->context, place, "this gives %s a value that is not an integer", name);
    } else if (is_wide) {
        cp_prism_fail(cutter->context, place, "this moves the counter %s by more than %d, the widest update",
                      name, CP_MAX_UPDATE);
    } else {
        check_step_range(cutter, assignment, fmpz_get_si(step));
        return fmpz_get_si(step);
    }
    return 0;
}

static slong variable_value(Cutter *cutter, const CpPrismAssignment *assignment, CpPrismLinear *value)
{
    const CpPrismVariable *variable = &cutter->space->program->variables[assignment->target->variable];
    const CpPrismPlace place = assignment->target->place;
    const fmpz *number = fmpq_numref(value->offset);
    if (!cp_prism_settle(value, &cutter->scope))
        cp_prism_fail(cutter->context, place,
                      "this copies the counter %s into %s, which makes a second counter",
                      cutter->scope.counter_name, variable->name);
    else if (!fmpz_is_one(fmpq_denref(value->offset)))
        cp_prism_fail(cutter->context, place, "this gives %s a value that is not an integer", variable->name);
    else if (!fmpz_fits_si(number))
        cp_prism_fail(cutter->context, place, "%s grows too large for a variable that is not the counter",
                      variable->name);
    else if (fmpz_cmp(number, variable->low) < 0 || fmpz_cmp(number, variable->high) > 0)
        fail_range(cutter, assignment, number);
    else
        return fmpz_get_si(number);
    return 0;
}

static void apply_branch(Cutter *cutter, Partial *partial, const CpPrismBranch *branch)
{
    cp_auto_linear(value);
    for (guint i = 0; i < branch->assignments->len && cp_prism_ok(cutter->context); i++) {
        const CpPrismAssignment *assignment = branch->assignments->pdata[i];
        const guint variable = assignment->target->variable;
        if (partial->is_assigned[variable])
            cp_prism_fail(cutter->context, assignment->target->place, "%s is given two values in one step",
                          cutter->space->program->variables[variable].name);
        partial->is_assigned[variable] = TRUE;
        cp_prism_evaluate(&value, assignment->value, &cutter->scope);
        if (cp_prism_ok(cutter->context))
            partial->values[variable] = variable == cutter->scope.counter
                                            ? counter_step(cutter, assignment, &value)
                                            : variable_value(cutter, assignment, &value);
    }
}

static gboolean evaluate_probability(Cutter *cutter, CpPrismLinear *value, const CpPrismExpr *expr)
{
    CpPrismContext *context = cutter->context;
    cp_prism_evaluate(value, expr, &cutter->scope);
    if (context->failure.is_not_linear || (cp_prism_ok(context) && !cp_prism_settle(value, &cutter->scope))) {
        context->failure = (CpPrismFailure){0};
        cp_prism_fail(context, expr->place,
                      "this probability depends on the counter %s, but in a one-counter model it may only "
                      "change where the counter passes a constant",
                      cutter->scope.counter_name);
    }
    if (fmpq_sgn(value->offset) < 0)
        cp_prism_fail(context, expr->place, "this probability is negative: %.60s",
                      cp_prism_keep(context, cp_fmpq_text(value->offset)));
    return cp_prism_ok(context);
}

static gboolean charge_outcome(Cutter *cutter, CpPrismPlace place, const fmpq_t probability, guint n_pending)
{
    if (cutter->space->n_outcomes + n_pending > CP_PRISM_MAX_OUTCOMES)
        cp_prism_fail_limit(cutter->context, place, "outcomes of all actions together",
                            CP_PRISM_MAX_OUTCOMES);
    if (fmpq_height_bits(probability) > CP_PRISM_MAX_BITS)
        cp_prism_fail_limit(cutter->context, place, "bits in a number", CP_PRISM_MAX_BITS);
    return cp_prism_charge(cutter->context, place,
                           20 + 2 * cutter->space->program->n_variables + fmpq_height_bits(probability));
}

static GPtrArray *apply_command(Cutter *cutter, const GPtrArray *partials, const CpPrismCommand *command)
{
    GPtrArray *results = g_ptr_array_new_with_free_func(partial_free);
    cp_auto_linear(probability);
    cp_auto_fmpq(sum);
    for (guint b = 0; b < command->branches->len && charge_outcome(cutter, command->place, sum, 0); b++) {
        const CpPrismBranch *branch = command->branches->pdata[b];
        if (!evaluate_probability(cutter, &probability, branch->probability) ||
            fmpq_is_zero(probability.offset))
            continue;
        fmpq_add(sum, sum, probability.offset);
        for (guint i = 0; i < partials->len && cp_prism_ok(cutter->context); i++) {
            const Partial *before = partials->pdata[i];
            Partial *after =
                partial_new(before->values, before->is_assigned, cutter->space->program->n_variables);
            fmpq_mul(after->probability, before->probability, probability.offset);
            g_ptr_array_add(results, after);
            apply_branch(cutter, after, branch);
            charge_outcome(cutter, command->place, after->probability, results->len);
        }
    }
    if (!fmpq_is_one(sum))
        cp_prism_fail(cutter->context, command->place,
                      "these probabilities sum to %.60s, not 1; numbers are exact, so write 1/3 for a third",
                      cp_prism_keep(cutter->context, cp_fmpq_text(sum)));
    return results;
}

static CpPrismChoice *choice_new(CpPrismContext *context, const char *name, const char *numbers)
{
    CpPrismChoice *choice = cp_prism_new(context, CpPrismChoice);
    *choice = (CpPrismChoice){name, numbers, cp_prism_list(context)};
    return choice;
}

static CpPrismChoice *make_choice(Cutter *cutter, const char *name, const CpPrismCommand *const *commands,
                                  guint n_commands)
{
    CpPrismContext *context = cutter->context;
    g_autoptr(GPtrArray) partials = g_ptr_array_new_with_free_func(partial_free);
    g_ptr_array_add(partials, partial_new(cutter->state->values, NULL, cutter->space->program->n_variables));
    GString *numbers = g_string_new(NULL);
    for (guint i = 0; i < n_commands && cp_prism_ok(context); i++) {
        GPtrArray *results = apply_command(cutter, partials, commands[i]);
        g_ptr_array_unref(partials);
        partials = results;
        g_string_append_printf(numbers, "_%u", commands[i]->number);
    }
    CpPrismChoice *choice = choice_new(context, name, cp_prism_keep(context, g_string_free(numbers, FALSE)));
    for (guint i = 0; i < partials->len && cp_prism_ok(context); i++) {
        Partial *partial = partials->pdata[i];
        CpPrismOutcome *outcome = cp_prism_new(context, CpPrismOutcome);
        outcome->step = partial->values[cutter->scope.counter];
        partial->values[cutter->scope.counter] = 0;
        outcome->target = cp_prism_space_state(cutter->space, partial->values);
        outcome->probability = cp_prism_fraction(context);
        fmpq_swap(outcome->probability, partial->probability);
        g_ptr_array_add(choice->outcomes, outcome);
        cutter->space->n_outcomes++;
    }
    return choice;
}

/* For each party of the group its enabled commands; NULL if some party has none. */
static GPtrArray *enabled_commands(Cutter *cutter, const CpPrismGroup *group)
{
    g_autoptr(GPtrArray) parties = NULL;
    for (guint p = 0; p < group->parties->len; p++) {
        const GPtrArray *party = group->parties->pdata[p];
        GPtrArray *enabled = NULL;
        for (guint i = 0; i < party->len; i++) {
            if (!cp_prism_holds(((const CpPrismCommand *)party->pdata[i])->guard, &cutter->scope))
                continue;
            enabled = enabled != NULL ? enabled : g_ptr_array_new();
            g_ptr_array_add(enabled, party->pdata[i]);
        }
        if (enabled == NULL)
            return NULL;
        if (parties == NULL)
            parties = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
        g_ptr_array_add(parties, enabled);
    }
    return g_steal_pointer(&parties);
}

static void add_combinations(Cutter *cutter, GPtrArray *choices, const char *name, const GPtrArray *parties)
{
    g_autofree guint *picks = g_new0(guint, parties->len);
    g_autofree const CpPrismCommand **commands = g_new(const CpPrismCommand *, parties->len);
    guint carry = 0;
    while (carry < parties->len && cp_prism_ok(cutter->context)) {
        for (guint p = 0; p < parties->len; p++)
            commands[p] = ((const GPtrArray *)parties->pdata[p])->pdata[picks[p]];
        g_ptr_array_add(choices, make_choice(cutter, name, commands, parties->len));
        for (carry = 0; carry < parties->len; carry++) {
            if (++picks[carry] < ((const GPtrArray *)parties->pdata[carry])->len)
                break;
            picks[carry] = 0;
        }
    }
}

/* All guards come first, so that an update sees the piece as short as they leave it. */
static GPtrArray *find_choices(Cutter *cutter)
{
    const GPtrArray *groups = cutter->space->program->groups;
    g_autoptr(GPtrArray) enabled = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint g = 0; g < groups->len; g++) {
        const CpPrismGroup *group = groups->pdata[g];
        GPtrArray *parties = enabled_commands(cutter, group);
        if (parties != NULL) {
            g_ptr_array_add(enabled, parties);
            g_ptr_array_add(names, (gpointer)group->name);
        }
    }
    GPtrArray *choices = cp_prism_list(cutter->context);
    for (guint g = 0; g < enabled->len; g++)
        add_combinations(cutter, choices, names->pdata[g], enabled->pdata[g]);
    return choices;
}

/* In a DTMC each enabled command is as likely as any other. */
static void blend(CpPrismContext *context, GPtrArray *choices)
{
    CpPrismChoice *blended = choice_new(context, "step", "");
    cp_auto_fmpz(count);
    fmpz_set_ui(count, choices->len);
    for (guint c = 0; c < choices->len; c++) {
        const GPtrArray *outcomes = ((const CpPrismChoice *)choices->pdata[c])->outcomes;
        for (guint i = 0; i < outcomes->len; i++) {
            CpPrismOutcome *outcome = outcomes->pdata[i];
            fmpq_div_fmpz(outcome->probability, outcome->probability, count);
            g_ptr_array_add(blended->outcomes, outcome);
        }
    }
    g_ptr_array_set_size(choices, 0);
    g_ptr_array_add(choices, blended);
}

static gboolean only_loops(const CpPrismState *state, const GPtrArray *choices)
{
    for (guint c = 0; c < choices->len; c++) {
        const GPtrArray *outcomes = ((const CpPrismChoice *)choices->pdata[c])->outcomes;
        for (guint i = 0; i < outcomes->len; i++) {
            const CpPrismOutcome *outcome = outcomes->pdata[i];
            if (outcome->target != state || outcome->step != 0)
                return FALSE;
        }
    }
    return TRUE;
}

static CpPrismPieceKind classify(Cutter *cutter, CpPrismPiece *piece)
{
    const CpPrismProgram *program = cutter->space->program;
    if (program->target != NULL && cp_prism_holds(program->target, &cutter->scope))
        return CP_PIECE_TARGET;
    if (program->safe != NULL && !cp_prism_holds(program->safe, &cutter->scope))
        return CP_PIECE_STAYS;
    piece->choices = find_choices(cutter);
    if (!program->file->is_mdp && piece->choices->len > 1)
        blend(cutter->context, piece->choices);
    return only_loops(cutter->state, piece->choices) ? CP_PIECE_STAYS : CP_PIECE_MOVES;
}

void cp_prism_space_cut(CpPrismSpace *space, CpPrismState *state)
{
    CpPrismContext *context = space->context;
    const CpPrismVariable *counter = space->counter.variable;
    state->pieces = cp_prism_list(context);
    cp_auto_fmpz(from);
    fmpz_set(from, counter->low);
    while (fmpz_cmp(from, counter->high) <= 0 && cp_prism_charge(context, counter->place, 200)) {
        CpPrismPiece *piece = cp_prism_new(context, CpPrismPiece);
        fmpz_set(piece->ends[CP_SIDE_LOW] = cp_prism_integer(context), from);
        fmpz_set(piece->ends[CP_SIDE_HIGH] = cp_prism_integer(context), counter->high);
        Cutter cutter = {
            space,
            context,
            state,
            {context, state->values, space->counter.index, counter->name, from, piece->ends[CP_SIDE_HIGH]}};
        piece->kind = classify(&cutter, piece);
        if (!cp_prism_ok(context) && !context->failure.is_final) {
            piece->kind = CP_PIECE_FAULTY;
            piece->failure = context->failure;
            context->failure = (CpPrismFailure){0};
        }
        g_ptr_array_add(state->pieces, piece);
        fmpz_add_ui(from, piece->ends[CP_SIDE_HIGH], 1);
    }
}
