#include "core/exchange/prism/language/program.h"

#include "core/exchange/prism/language/starts.h"

/* Past the largest counter of a document, by more than any update. */
enum {
    ENDLESS_DIGITS = CP_MAX_COUNTER_EXPONENT + 2
};

typedef struct {
    CpPrismContext *context;
    CpPrismNames *names;
    CpPrismProgram *program;
    GPtrArray *declarations; /* by variable */
} Builder;

static void declare(Builder *builder, const GPtrArray *declarations, const CpPrismModule *module)
{
    for (guint i = 0; i < declarations->len; i++) {
        const CpPrismDeclaration *declaration = declarations->pdata[i];
        const gboolean is_renamed = module != NULL && module->renaming != NULL;
        const char *name = cp_prism_renamed(module, declaration->name);
        const CpPrismPlace place = is_renamed ? module->place : declaration->place;
        if (is_renamed && g_str_equal(name, declaration->name))
            cp_prism_fail(builder->context, place, "%s must give the variable %s a new name", module->name,
                          name);
        const guint index = builder->program->n_variables++;
        builder->program->variables[index] = (CpPrismVariable){
            .name = name,
            .place = place,
            .module = module,
            .sources = cp_prism_list(builder->context),
            .expr = cp_prism_names_add_variable(builder->names, name, place, declaration->type, index)};
        g_ptr_array_add(builder->declarations, (gpointer)declaration);
    }
}

static const fmpz *integer_of(Builder *builder, const CpPrismVariable *variable, const CpPrismExpr *expr,
                              const CpPrismModule *module, CpPrismType type)
{
    g_ptr_array_add(variable->sources, (gpointer)cp_prism_resolve(builder->names, expr, module, type));
    return fmpq_numref(cp_prism_resolve_constant(builder->names, expr, module, type));
}

static void set_range(Builder *builder, CpPrismVariable *variable, const CpPrismDeclaration *declaration)
{
    fmpz *low = cp_prism_integer(builder->context), *high = cp_prism_integer(builder->context);
    variable->low = low;
    variable->high = high;
    variable->has_range = declaration->low != NULL || declaration->type == CP_TYPE_BOOL;
    if (declaration->low != NULL) {
        fmpz_set(low, integer_of(builder, variable, declaration->low, variable->module, CP_TYPE_INT));
        fmpz_set(high, integer_of(builder, variable, declaration->high, variable->module, CP_TYPE_INT));
    } else if (variable->has_range) {
        fmpz_one(high);
    } else {
        fmpz_set_ui(high, 10);
        fmpz_pow_ui(high, high, ENDLESS_DIGITS);
        fmpz_neg(low, high);
    }
    if (fmpz_cmp(low, high) > 0)
        cp_prism_fail(builder->context, variable->place, "the range of %s is empty", variable->name);

    const gboolean has_block = builder->program->file->initial != NULL;
    if (declaration->initial != NULL && has_block)
        cp_prism_fail(builder->context, declaration->initial->place,
                      "'init ... endinit' gives the start already; keep one of the two");
    else if (declaration->initial != NULL)
        variable->initial =
            integer_of(builder, variable, declaration->initial, variable->module, declaration->type);
    else if (!has_block)
        variable->initial = variable->has_range ? low : cp_prism_integer(builder->context);
}

/* FALSE unless it only gives variables one value each. Their values may then stay constants. */
static gboolean read_initial_block(Builder *builder, const CpPrismExpr *expr)
{
    if (expr->op == CP_OP_NAME || expr->op == CP_OP_NOT) {
        const gboolean is_true = expr->op == CP_OP_NAME;
        CpPrismExpr *truth = cp_prism_expr_new(builder->context, CP_OP_NAME, expr->place, NULL, 0);
        truth->name = is_true ? "true" : "false";
        expr = cp_prism_expr_pair(builder->context, CP_OP_EQUAL, is_true ? expr : expr->operands[0], truth);
    }
    if (expr->op == CP_OP_AND) {
        for (guint i = 0; i < expr->n_operands; i++)
            if (!read_initial_block(builder, expr->operands[i]))
                return FALSE;
        return TRUE;
    }
    const CpPrismExpr *resolved = cp_prism_resolve(builder->names, expr, NULL, CP_TYPE_BOOL);
    if (expr->op != CP_OP_EQUAL || !cp_prism_ok(builder->context) ||
        resolved->operands[0]->op != CP_OP_VARIABLE || !resolved->operands[1]->is_constant ||
        builder->program->variables[resolved->operands[0]->variable].initial != NULL)
        return FALSE;
    const CpPrismExpr *variable = resolved->operands[0];
    builder->program->variables[variable->variable].initial =
        integer_of(builder, &builder->program->variables[variable->variable], expr->operands[1], NULL,
                   variable->is_truth ? CP_TYPE_BOOL : CP_TYPE_INT);
    return TRUE;
}

static void find_starts(Builder *builder, const CpPrismExpr *block)
{
    CpPrismProgram *program = builder->program;
    gboolean is_plain = read_initial_block(builder, block);
    for (guint i = 0; i < program->n_variables; i++)
        is_plain &= program->variables[i].initial != NULL;
    if (is_plain || !cp_prism_ok(builder->context))
        return;
    const CpPrismExpr *condition = cp_prism_resolve(builder->names, block, NULL, CP_TYPE_BOOL);
    if (cp_prism_ok(builder->context))
        cp_prism_list_starts(builder->context, program, condition);
}

static void check_initial(Builder *builder, const CpPrismVariable *variable)
{
    CpPrismContext *context = builder->context;
    if (fmpz_cmp(variable->initial, variable->low) < 0 || fmpz_cmp(variable->initial, variable->high) > 0)
        cp_prism_fail(context, variable->place, "%s starts at %.60s, outside its range", variable->name,
                      cp_prism_keep(context, cp_fmpz_text(variable->initial)));
}

static void build_variables(Builder *builder)
{
    CpPrismProgram *program = builder->program;
    const CpPrismFile *file = program->file;
    program->variables =
        cp_prism_own(builder->context, g_new0(CpPrismVariable, CP_PRISM_MAX_VARIABLES), g_free);
    declare(builder, file->globals, NULL);
    for (guint i = 0; i < file->modules->len; i++) {
        const CpPrismModule *module = file->modules->pdata[i];
        declare(builder, module->declarations, module);
    }
    for (guint i = 0; i < program->n_variables; i++)
        set_range(builder, &program->variables[i], builder->declarations->pdata[i]);
    if (file->initial != NULL)
        find_starts(builder, file->initial);
    for (guint i = 0; i < program->n_variables && cp_prism_ok(builder->context); i++)
        check_initial(builder, &program->variables[i]);
}

static CpPrismAssignment *resolve_assignment(Builder *builder, const CpPrismAssignment *written,
                                             const CpPrismModule *module)
{
    const char *name = cp_prism_renamed(module, written->target->name);
    const CpPrismVariable *variable = NULL;
    for (guint i = 0; i < builder->program->n_variables && variable == NULL; i++)
        if (g_str_equal(builder->program->variables[i].name, name))
            variable = &builder->program->variables[i];
    CpPrismAssignment *assignment = cp_prism_new(builder->context, CpPrismAssignment);
    cp_prism_charge(builder->context, written->target->place, builder->program->n_variables);
    if (variable == NULL) {
        cp_prism_fail(builder->context, written->target->place, "%s is not declared as a variable", name);
    } else if (variable->module != NULL && variable->module != module) {
        cp_prism_fail(builder->context, written->target->place,
                      "%s belongs to the module %s, and only that may change it", name,
                      variable->module->name);
    } else {
        const CpPrismType type = variable->expr->is_truth ? CP_TYPE_BOOL : CP_TYPE_INT;
        assignment->target = cp_prism_resolve(builder->names, written->target, module, type);
        assignment->value = cp_prism_resolve(builder->names, written->value, module, type);
        if (assignment->target->op != CP_OP_VARIABLE)
            cp_prism_fail(builder->context, written->target->place, "a formula cannot be changed");
        g_ptr_array_add(builder->program->assignments, assignment);
    }
    return assignment;
}

static CpPrismCommand *resolve_command(Builder *builder, const CpPrismCommand *written,
                                       const CpPrismModule *module)
{
    CpPrismContext *context = builder->context;
    CpPrismCommand *command = cp_prism_new(context, CpPrismCommand);
    *command = *written;
    command->label = written->label != NULL ? cp_prism_renamed(module, written->label) : NULL;
    command->guard = cp_prism_resolve(builder->names, written->guard, module, CP_TYPE_BOOL);
    command->branches = cp_prism_list(context);
    for (guint i = 0; i < written->branches->len && cp_prism_charge(context, written->place, 100); i++) {
        const CpPrismBranch *source = written->branches->pdata[i];
        CpPrismBranch *branch = cp_prism_new(context, CpPrismBranch);
        branch->probability = cp_prism_resolve(builder->names, source->probability, module, CP_TYPE_DOUBLE);
        branch->assignments = cp_prism_list(context);
        for (guint k = 0; k < source->assignments->len && cp_prism_ok(context); k++)
            g_ptr_array_add(branch->assignments,
                            resolve_assignment(builder, source->assignments->pdata[k], module));
        g_ptr_array_add(command->branches, branch);
    }
    return command;
}

static GPtrArray *add_party(Builder *builder, GHashTable *groups, const char *key, const char *name)
{
    CpPrismGroup *group = g_hash_table_lookup(groups, key);
    if (group == NULL) {
        group = cp_prism_new(builder->context, CpPrismGroup);
        *group = (CpPrismGroup){name, key == name ? name : NULL, cp_prism_list(builder->context)};
        g_hash_table_insert(groups, (gpointer)key, group);
        g_ptr_array_add(builder->program->groups, group);
    }
    GPtrArray *party = cp_prism_list(builder->context);
    g_ptr_array_add(group->parties, party);
    return party;
}

static void build_commands(Builder *builder)
{
    CpPrismContext *context = builder->context;
    const GPtrArray *modules = builder->program->file->modules;
    GHashTable *groups = cp_prism_table(context);
    for (guint m = 0; m < modules->len; m++) {
        const CpPrismModule *module = modules->pdata[m];
        const char *own_key = cp_prism_format(context, "module %s", module->name);
        g_autoptr(GHashTable) parties = g_hash_table_new(g_str_hash, g_str_equal);
        for (guint i = 0; i < module->commands->len && cp_prism_ok(context); i++) {
            CpPrismCommand *command = resolve_command(builder, module->commands->pdata[i], module);
            const char *key = command->label != NULL ? command->label : own_key;
            GPtrArray *party = g_hash_table_lookup(parties, key);
            if (party == NULL) {
                party = add_party(builder, groups, key, command->label != NULL ? key : module->name);
                g_hash_table_insert(parties, (gpointer)key, party);
            }
            g_ptr_array_add(party, command);
            g_ptr_array_add(builder->program->commands, command);
        }
    }
}

static const CpPrismExpr *initial_condition(Builder *builder, CpPrismPlace place)
{
    CpPrismContext *context = builder->context;
    if (builder->program->n_starts > 1)
        return cp_prism_resolve(builder->names, builder->program->file->initial, NULL, CP_TYPE_BOOL);
    GPtrArray *parts = cp_prism_list(context);
    for (guint i = 0; i < builder->program->n_variables; i++) {
        const CpPrismVariable *variable = &builder->program->variables[i];
        fmpq *value = cp_prism_fraction(context);
        fmpz_set(fmpq_numref(value), variable->initial);
        for (guint k = 0; k < variable->sources->len; k++)
            cp_prism_pin(variable->sources->pdata[k]);
        g_ptr_array_add(parts, cp_prism_expr_pair(context, CP_OP_EQUAL, variable->expr,
                                                  cp_prism_expr_number(context, place, value)));
    }
    return cp_prism_expr_list(context, CP_OP_AND, place, parts);
}

static const CpPrismExpr *deadlock_condition(Builder *builder, CpPrismPlace place)
{
    CpPrismContext *context = builder->context;
    GPtrArray *any_group = cp_prism_list(context);
    for (guint g = 0; g < builder->program->groups->len; g++) {
        const CpPrismGroup *group = builder->program->groups->pdata[g];
        GPtrArray *every_party = cp_prism_list(context);
        for (guint p = 0; p < group->parties->len; p++) {
            const GPtrArray *party = group->parties->pdata[p];
            GPtrArray *guards = cp_prism_list(context);
            for (guint i = 0; i < party->len; i++)
                g_ptr_array_add(guards, (gpointer)((const CpPrismCommand *)party->pdata[i])->guard);
            g_ptr_array_add(every_party, cp_prism_expr_list(context, CP_OP_OR, place, guards));
        }
        g_ptr_array_add(any_group, cp_prism_expr_list(context, CP_OP_AND, place, every_party));
    }
    const CpPrismExpr *enabled = cp_prism_expr_list(context, CP_OP_OR, place, any_group);
    return cp_prism_expr_new(context, CP_OP_NOT, place, &enabled, 1);
}

static gboolean uses_label(const CpPrismExpr *expr, const char *name)
{
    for (guint i = 0; i < expr->n_operands; i++)
        if (uses_label(expr->operands[i], name))
            return TRUE;
    return expr->op == CP_OP_LABEL && g_str_equal(expr->name, name);
}

const CpPrismExpr *cp_prism_program_condition(CpPrismContext *context, CpPrismProgram *program,
                                              const CpPrismExpr *expr)
{
    Builder builder = {context, program->names, program, NULL};
    if (uses_label(expr, "init"))
        cp_prism_names_add_label(program->names, "init", initial_condition(&builder, expr->place));
    if (uses_label(expr, "deadlock"))
        cp_prism_names_add_label(program->names, "deadlock", deadlock_condition(&builder, expr->place));
    return cp_prism_resolve(program->names, expr, NULL, CP_TYPE_BOOL);
}

const CpPrismRewards *cp_prism_program_rewards(CpPrismContext *context, CpPrismProgram *program, guint index)
{
    if (program->rewards[index] != NULL)
        return program->rewards[index];
    const CpPrismRewards *written = program->file->rewards->pdata[index];
    CpPrismRewards *rewards = cp_prism_new(context, CpPrismRewards);
    const gboolean has_name = written->name != NULL && *written->name != '\0';
    *rewards =
        (CpPrismRewards){.name = has_name ? written->name : cp_prism_format(context, "reward%u", index + 1),
                         .place = written->place,
                         .items = cp_prism_list(context)};
    for (guint i = 0; i < written->items->len && cp_prism_ok(context); i++) {
        CpPrismRewardItem *item = cp_prism_new(context, CpPrismRewardItem);
        *item = *(const CpPrismRewardItem *)written->items->pdata[i];
        item->guard = cp_prism_program_condition(context, program, item->guard);
        item->amount = cp_prism_resolve(program->names, item->amount, NULL, CP_TYPE_DOUBLE);
        g_ptr_array_add(rewards->items, item);
    }
    return program->rewards[index] = cp_prism_ok(context) ? rewards : NULL;
}

CpPrismProgram *cp_prism_program_new(CpPrismContext *context, const CpPrismFile *file,
                                     const char *const *settings)
{
    CpPrismProgram *program = cp_prism_new(context, CpPrismProgram);
    *program = (CpPrismProgram){
        .file = file,
        .n_starts = 1,
        .commands = cp_prism_list(context),
        .assignments = cp_prism_list(context),
        .groups = cp_prism_list(context),
        .names = cp_prism_names_new(context, file, settings),
        .rewards = cp_prism_own(context, g_new0(CpPrismRewards *, file->rewards->len + 1), g_free)};
    Builder builder = {context, program->names, program, cp_prism_list(context)};
    build_variables(&builder);
    build_commands(&builder);
    return cp_prism_ok(context) ? program : NULL;
}
