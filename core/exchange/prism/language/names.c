#include "core/exchange/prism/language/names.h"

#include <string.h>

#include "core/document/expression.h"
#include "core/exchange/prism/language/evaluate.h"

typedef enum {
    KIND_CONSTANT,
    KIND_FORMULA,
    KIND_LABEL,
    KIND_VARIABLE,
} Kind;

typedef struct {
    Kind kind;
    CpPrismDefinition definition;
    const CpPrismExpr *resolved;       /* NULL until it is needed */
    const CpPrismModule *resolved_for; /* the renamed module that a formula was last written out in */
    gboolean is_resolving;
} Meaning;

struct CpPrismNames {
    CpPrismContext *context;
    GHashTable *meanings, *labels;
    GPtrArray *constants; /* of CpPrismConstant, each after those that it uses */
    guint depth;
};

static Meaning *define(CpPrismNames *names, Kind kind, const CpPrismDefinition *definition)
{
    GHashTable *table = kind == KIND_LABEL ? names->labels : names->meanings;
    const Meaning *earlier = g_hash_table_lookup(table, definition->name);
    if (earlier != NULL)
        cp_prism_fail(names->context, definition->place, "%s is declared on line %u too; give one a new name",
                      definition->name, earlier->definition.place.line);
    Meaning *meaning = cp_prism_new(names->context, Meaning);
    *meaning = (Meaning){.kind = kind, .definition = *definition};
    g_hash_table_insert(table, (gpointer)definition->name, meaning);
    return meaning;
}

/* As everywhere else in Counterpoint if it can be read so, and otherwise as in PRISM. */
static const CpPrismExpr *parse_setting(CpPrismContext *context, const char *name, const char *text)
{
    const char *option = cp_prism_format(context, "the value of %s", name);
    fmpq *number = cp_prism_fraction(context);
    if (cp_expression_evaluate(number, text, NULL, NULL, NULL))
        return cp_prism_expr_number(context, (CpPrismPlace){1, 1, .option = option}, number);
    CpPrismCursor cursor;
    cp_prism_cursor_init(&cursor, context, text, (CpPrismPlace){1, 1, .option = option});
    const CpPrismExpr *value = cp_prism_parse_expr(&cursor);
    cp_prism_expect_kind(&cursor, CP_TOKEN_END, "the end of the value");
    return value;
}

static void apply_setting(CpPrismNames *names, const char *setting)
{
    g_autofree char *name = g_utf8_make_valid(setting, -1);
    char *equals = strchr(name, '=');
    if (equals == NULL) {
        cp_prism_fail(names->context, (CpPrismPlace){0}, "set a constant as NAME=VALUE, not as '%s'", name);
        return;
    }
    *equals = '\0';
    Meaning *meaning = g_hash_table_lookup(names->meanings, g_strstrip(name));
    if (meaning == NULL || meaning->kind != KIND_CONSTANT)
        cp_prism_fail(names->context, (CpPrismPlace){0}, "the file has no constant %s to set", name);
    else
        meaning->definition.value = parse_setting(names->context, name, equals + 1);
}

CpPrismNames *cp_prism_names_new(CpPrismContext *context, const CpPrismFile *file,
                                 const char *const *settings)
{
    CpPrismNames *names = cp_prism_new(context, CpPrismNames);
    *names =
        (CpPrismNames){context, cp_prism_table(context), cp_prism_table(context), cp_prism_list(context), 0};
    const GPtrArray *lists[] = {
        [KIND_CONSTANT] = file->constants, [KIND_FORMULA] = file->formulas, [KIND_LABEL] = file->labels};
    for (Kind kind = KIND_CONSTANT; kind <= KIND_LABEL; kind++)
        for (guint i = 0; i < lists[kind]->len; i++)
            define(names, kind, lists[kind]->pdata[i]);
    for (; settings != NULL && *settings != NULL; settings++)
        apply_setting(names, *settings);
    return names;
}

const GPtrArray *cp_prism_names_constants(const CpPrismNames *names)
{
    return names->constants;
}

gboolean cp_prism_names_has(const CpPrismNames *names, const char *name)
{
    return g_hash_table_contains(names->meanings, name);
}

const CpPrismExpr *cp_prism_names_add_variable(CpPrismNames *names, const char *name, CpPrismPlace place,
                                               CpPrismType type, guint index)
{
    CpPrismExpr *variable = cp_prism_expr_new(names->context, CP_OP_VARIABLE, place, NULL, 0);
    variable->variable = index;
    variable->is_truth = type == CP_TYPE_BOOL;
    define(names, KIND_VARIABLE, &(CpPrismDefinition){name, place, type, NULL})->resolved = variable;
    return variable;
}

void cp_prism_names_add_label(CpPrismNames *names, const char *name, const CpPrismExpr *value)
{
    if (!g_hash_table_contains(names->labels, name))
        define(names, KIND_LABEL, &(CpPrismDefinition){.name = name})->resolved = value;
}

static const CpPrismExpr *leaf_at(CpPrismContext *context, const CpPrismExpr *leaf, CpPrismPlace place)
{
    CpPrismExpr *copy = cp_prism_expr_new(context, leaf->op, place, NULL, 0);
    *copy = *leaf;
    copy->place = place;
    return copy;
}

static const CpPrismExpr *resolve_constant(CpPrismNames *names, const CpPrismDefinition *constant)
{
    CpPrismContext *context = names->context;
    if (constant->value == NULL) {
        cp_prism_fail(context, constant->place, "the constant %s has no value; give it one (--const %s=%s)",
                      constant->name, constant->name,
                      constant->type == CP_TYPE_BOOL     ? "true"
                      : constant->type == CP_TYPE_DOUBLE ? "0.5"
                                                         : "10");
        return NULL;
    }
    const fmpq *value = cp_prism_resolve_constant(names, constant->value, NULL, constant->type);
    CpPrismExpr *leaf = constant->type == CP_TYPE_BOOL
                            ? cp_prism_expr_small(context, CP_OP_TRUTH, constant->place, !fmpq_is_zero(value))
                            : cp_prism_expr_number(context, constant->place, value);
    if (!cp_prism_ok(context))
        return NULL;
    leaf->has_constants = TRUE;
    leaf->constant = cp_prism_new(context, CpPrismConstant);
    leaf->constant->name = constant->name;
    leaf->constant->value = !leaf->is_truth && fmpz_is_one(fmpq_denref(value)) ? fmpq_numref(value) : NULL;
    leaf->constant->is_given = constant->value->place.option != NULL;
    leaf->constant->definition = cp_prism_resolve(names, constant->value, NULL, constant->type);
    g_ptr_array_add(names->constants, leaf->constant);
    return leaf;
}

static const CpPrismExpr *resolve(CpPrismNames *names, const CpPrismExpr *expr, const CpPrismModule *module);

static const CpPrismExpr *resolve_meaning(CpPrismNames *names, Meaning *meaning, const CpPrismExpr *use,
                                          const CpPrismModule *module)
{
    if (meaning->resolved == NULL || meaning->resolved_for != module) {
        if (meaning->is_resolving) {
            cp_prism_fail(names->context, use->place, "%s is defined in terms of itself",
                          meaning->definition.name);
            return use;
        }
        meaning->is_resolving = TRUE;
        meaning->resolved = meaning->kind == KIND_CONSTANT
                                ? resolve_constant(names, &meaning->definition)
                                : resolve(names, meaning->definition.value, module);
        if (!cp_prism_ok(names->context))
            meaning->resolved = NULL;
        meaning->resolved_for = module;
        meaning->is_resolving = FALSE;
    }
    if (meaning->resolved == NULL)
        return use;
    return meaning->resolved->n_operands == 0 ? leaf_at(names->context, meaning->resolved, use->place)
                                              : meaning->resolved;
}

static void fail_unknown(CpPrismNames *names, const CpPrismExpr *use, const char *name)
{
    const gboolean is_label = use->op == CP_OP_LABEL;
    GHashTableIter iterator;
    gpointer known;
    g_hash_table_iter_init(&iterator, is_label ? names->labels : names->meanings);
    while (g_hash_table_iter_next(&iterator, &known, NULL))
        if (g_ascii_strcasecmp(known, name) == 0)
            cp_prism_fail(names->context, use->place, "%s is not declared, but %s is: names keep their case",
                          name, (const char *)known);
    if (is_label)
        cp_prism_fail(names->context, use->place, "the file has no label \"%s\"", name);
    else if (g_hash_table_contains(names->labels, name))
        cp_prism_fail(names->context, use->place, "%s is a label; write \"%s\" with its quotes", name, name);
    else
        cp_prism_fail(names->context, use->place, "%s is not declared as a variable, constant or formula",
                      name);
}

static const CpPrismExpr *resolve_name(CpPrismNames *names, const CpPrismExpr *use,
                                       const CpPrismModule *module)
{
    GHashTable *table = use->op == CP_OP_LABEL ? names->labels : names->meanings;
    Meaning *meaning = g_hash_table_lookup(table, use->name);
    /* PRISM writes formulas out before it renames. */
    if (meaning != NULL && meaning->kind == KIND_FORMULA)
        return resolve_meaning(names, meaning, use,
                               module != NULL && module->renaming != NULL ? module : NULL);
    const char *name = use->op == CP_OP_LABEL ? use->name : cp_prism_renamed(module, use->name);
    meaning = g_hash_table_lookup(table, name);
    if (meaning != NULL)
        return resolve_meaning(names, meaning, use, NULL);
    const gboolean is_true = g_ascii_strcasecmp(name, "true") == 0;
    if (use->op == CP_OP_NAME && (is_true || g_ascii_strcasecmp(name, "false") == 0))
        return cp_prism_expr_small(names->context, CP_OP_TRUTH, use->place, is_true);
    fail_unknown(names, use, name);
    return use;
}

static void check_type(CpPrismContext *context, const CpPrismExpr *resolved, CpPrismPlace place,
                       gboolean is_truth)
{
    if (resolved->is_truth != is_truth)
        cp_prism_fail(context, place, "%s",
                      is_truth ? "this is a number, but a condition belongs here, as in x>0"
                               : "this is a condition, but a number belongs here");
}

static gboolean takes_truth(const CpPrismExpr *expr, guint operand)
{
    if (expr->op == CP_OP_IF)
        return operand == 0 || expr->operands[1]->is_truth;
    if (expr->op == CP_OP_EQUAL || expr->op == CP_OP_UNEQUAL)
        return expr->operands[0]->is_truth;
    return expr->op <= CP_OP_IFF;
}

static const CpPrismExpr *resolve_operation(CpPrismNames *names, const CpPrismExpr *expr,
                                            const CpPrismModule *module)
{
    g_autoptr(GPtrArray) operands = g_ptr_array_sized_new(expr->n_operands);
    for (guint i = 0; i < expr->n_operands; i++)
        g_ptr_array_add(operands, (gpointer)resolve(names, expr->operands[i], module));
    const CpPrismExpr *resolved = cp_prism_expr_list(names->context, expr->op, expr->place, operands);
    for (guint i = 0; i < expr->n_operands; i++)
        check_type(names->context, resolved->operands[i], expr->operands[i]->place, takes_truth(resolved, i));
    return resolved;
}

static const CpPrismExpr *resolve(CpPrismNames *names, const CpPrismExpr *expr, const CpPrismModule *module)
{
    /* A name and its definition take a level each. */
    if (names->depth >= 2 * CP_PRISM_MAX_DEPTH)
        cp_prism_fail_limit(names->context, expr->place, "levels of nesting in an expression",
                            CP_PRISM_MAX_DEPTH);
    if (!cp_prism_charge(names->context, expr->place, 1) || expr->op == CP_OP_NUMBER ||
        expr->op == CP_OP_TRUTH)
        return expr;
    names->depth++;
    const CpPrismExpr *resolved =
        expr->n_operands == 0 ? resolve_name(names, expr, module) : resolve_operation(names, expr, module);
    names->depth--;
    return resolved;
}

const CpPrismExpr *cp_prism_resolve(CpPrismNames *names, const CpPrismExpr *expr, const CpPrismModule *module,
                                    CpPrismType type)
{
    const CpPrismExpr *resolved = resolve(names, expr, module);
    check_type(names->context, resolved, expr->place, type == CP_TYPE_BOOL);
    return resolved;
}

const fmpq *cp_prism_resolve_constant(CpPrismNames *names, const CpPrismExpr *expr,
                                      const CpPrismModule *module, CpPrismType type)
{
    CpPrismContext *context = names->context;
    const CpPrismExpr *resolved = cp_prism_resolve(names, expr, module, type);
    fmpq *number = cp_prism_fraction(context);
    if (!resolved->is_constant)
        cp_prism_fail(context, expr->place, "this must be constant, but it uses a variable");
    if (!cp_prism_ok(context))
        return number;
    cp_auto_linear(value);
    cp_prism_evaluate(&value, resolved, &(CpPrismScope){.context = context});
    fmpq_swap(number, value.offset);
    if (type == CP_TYPE_INT && !fmpz_is_one(fmpq_denref(number)))
        cp_prism_fail(context, expr->place, "this must be an integer, but it is %.60s",
                      cp_prism_keep(context, cp_fmpq_text(number)));
    return number;
}

gboolean cp_prism_names_are_stale(const CpPrismNames *names)
{
    const GPtrArray *constants = cp_prism_names_constants(names);
    for (guint i = 0; i < constants->len; i++) {
        const CpPrismConstant *constant = constants->pdata[i];
        if (constant->is_pinned && constant->is_spelled)
            return TRUE;
    }
    return FALSE;
}
