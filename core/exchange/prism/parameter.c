#include "core/exchange/prism/parameter.h"

#include <string.h>

#include "core/exchange/prism/writer.h"
#include "core/text/numbers.h"

enum {
    HUGE_DIGITS = 90
};

/* In the parameter. A truth is constant if what it compares is linear, since its outcome is traced. */
typedef enum {
    SHAPE_CONSTANT,
    SHAPE_LINEAR, /* with a whole coefficient */
    SHAPE_OTHER,
} Shape;

static gboolean is_whole(const CpPrismExpr *expr, guint counter)
{
    for (guint i = 0; i < expr->n_operands; i++)
        if (!expr->operands[i]->is_truth && !is_whole(expr->operands[i], counter))
            return FALSE;
    if (expr->op == CP_OP_NUMBER)
        return fmpz_is_one(fmpq_denref(expr->number));
    return expr->op == CP_OP_VARIABLE
               ? expr->variable != counter
               : expr->op != CP_OP_INVERT && expr->op != CP_OP_POWER && expr->op != CP_OP_LOG;
}

typedef struct {
    const CpPrismConstant *parameter;
    guint counter;
    GHashTable *shapes; /* of the constants seen so far, plus one */
} Study;

static Shape shape_of(const Study *study, const CpPrismExpr *expr)
{
    if (!expr->has_constants || expr->constant == study->parameter)
        return expr->has_constants ? SHAPE_LINEAR : SHAPE_CONSTANT;
    if (expr->constant != NULL) {
        if (!g_hash_table_contains(study->shapes, expr->constant))
            g_hash_table_insert(study->shapes, expr->constant,
                                GUINT_TO_POINTER(1 + shape_of(study, expr->constant->definition)));
        return GPOINTER_TO_UINT(g_hash_table_lookup(study->shapes, expr->constant)) - 1;
    }
    guint n_linear = 0;
    gboolean are_whole = TRUE;
    for (guint i = 0; i < expr->n_operands; i++) {
        const Shape shape = shape_of(study, expr->operands[i]);
        if (shape == SHAPE_OTHER)
            return SHAPE_OTHER;
        n_linear += shape == SHAPE_LINEAR;
        are_whole &=
            expr->op != CP_OP_PRODUCT || shape == SHAPE_LINEAR || is_whole(expr->operands[i], study->counter);
    }
    if (n_linear == 0 || expr->is_truth)
        return SHAPE_CONSTANT;
    const gboolean keeps_lines = expr->op == CP_OP_SUM || expr->op == CP_OP_NEGATE || expr->op == CP_OP_IF ||
                                 expr->op == CP_OP_MIN || expr->op == CP_OP_MAX ||
                                 (expr->op == CP_OP_PRODUCT && n_linear == 1 && are_whole);
    return keeps_lines ? SHAPE_LINEAR : SHAPE_OTHER;
}

static gboolean is_at_most(const Study *study, const CpPrismExpr *expr, Shape most)
{
    return expr == NULL || shape_of(study, expr) <= most;
}

static gboolean suits_program(const Study *study, const CpPrismProgram *program)
{
    gboolean suits = TRUE;
    for (guint v = 0; v < program->n_variables; v++)
        for (guint i = 0; i < program->variables[v].sources->len; i++)
            suits &= is_at_most(study, program->variables[v].sources->pdata[i],
                                v == study->counter ? SHAPE_LINEAR : SHAPE_CONSTANT);
    for (guint i = 0; i < program->assignments->len; i++) {
        const CpPrismAssignment *assignment = program->assignments->pdata[i];
        suits &= is_at_most(study, assignment->value,
                            assignment->target->variable == study->counter ? SHAPE_LINEAR : SHAPE_CONSTANT);
    }
    for (guint i = 0; i < program->commands->len; i++) {
        const CpPrismCommand *command = program->commands->pdata[i];
        suits &= is_at_most(study, command->guard, SHAPE_CONSTANT);
        for (guint b = 0; b < command->branches->len; b++)
            suits &= is_at_most(study, ((const CpPrismBranch *)command->branches->pdata[b])->probability,
                                SHAPE_CONSTANT);
    }
    return suits;
}

static gboolean suits_query(const Study *study, const CpPrismQuery *query)
{
    gboolean suits = !cp_prism_query_is_timed(query) && is_at_most(study, query->threshold, SHAPE_CONSTANT);
    for (guint e = 0; e < CP_N_EVENTS; e++)
        suits &= is_at_most(study, query->events[e], SHAPE_CONSTANT);
    for (guint i = 0; query->reward != NULL && i < query->reward->items->len; i++) {
        const CpPrismRewardItem *item = query->reward->items->pdata[i];
        suits &=
            is_at_most(study, item->guard, SHAPE_CONSTANT) && is_at_most(study, item->amount, SHAPE_CONSTANT);
    }
    return suits;
}

GPtrArray *cp_prism_find_parameters(CpPrismContext *context, const CpPrismProgram *program,
                                    const GPtrArray *queries, const char *counter)
{
    GPtrArray *found = cp_prism_list(context);
    guint index = 0;
    while (index < program->n_variables && !g_str_equal(program->variables[index].name, counter))
        index++;
    if (index == program->n_variables || !program->variables[index].has_range)
        return found;
    const GPtrArray *constants = cp_prism_names_constants(program->names);
    /* The last first: files end their constants with those that are meant to be varied. */
    for (guint i = constants->len; i-- > 0;) {
        const CpPrismConstant *constant = constants->pdata[i];
        g_autoptr(GHashTable) shapes = g_hash_table_new(NULL, NULL);
        const Study study = {constant, index, shapes};
        gboolean suits = constant->value != NULL && !constant->definition->has_constants &&
                         shape_of(&study, program->variables[index].sources->pdata[1]) == SHAPE_LINEAR &&
                         suits_program(&study, program);
        for (guint q = 0; q < queries->len && suits; q++)
            suits = suits_query(&study, queries->pdata[q]);
        if (suits)
            g_ptr_array_insert(found, constant->is_given ? 0 : -1, (gpointer)constant);
    }
    return found;
}

typedef struct {
    const char *name;
    CpPrismTrialFunc trial;
    gpointer user_data;
    const fmpz *huge;
    GStrv huge_parts; /* words and counter values by turns */
    guint64 huge_trace;
} Trials;

/* NULL unless it differs from the huge one only in counter values. */
static GStrv try_value(const Trials *trials, const fmpz_t value)
{
    guint64 trace;
    g_autofree char *text = trials->trial(trials->name, value, &trace, trials->user_data);
    g_auto(GStrv) parts =
        text != NULL && trace == trials->huge_trace ? g_strsplit(text, CP_PRISM_VALUE_MARK, -1) : NULL;
    const guint count = g_strv_length(trials->huge_parts);
    if (parts == NULL || g_strv_length(parts) != count)
        return NULL;
    for (guint i = 0; i < count; i += 2)
        if (!g_str_equal(parts[i], trials->huge_parts[i]))
            return NULL;
    return g_steal_pointer(&parts);
}

/* The values that work form a range, and the least is usually small. */
static void find_least(fmpz_t least, const Trials *trials, const fmpz_t present)
{
    cp_auto_fmpz(failing);
    cp_auto_fmpz(next);
    fmpz_set(least, present);
    for (fmpz_one(next); fmpz_cmp(failing, next) < 0 && fmpz_cmp(next, least) < 0;) {
        g_auto(GStrv) parts = try_value(trials, next);
        fmpz_set(parts != NULL ? least : failing, next);
        fmpz_add(next, failing, least);
        fmpz_fdiv_q_2exp(next, next, 1);
        if (fmpz_bits(failing) < 8 && fmpz_cmp_ui(next, 2 * fmpz_get_ui(failing)) > 0)
            fmpz_mul_2exp(next, failing, 1);
    }
}

static void append_line(GString *out, const char *name, const fmpz_t slope, const fmpz_t offset)
{
    g_autofree char *factor = cp_fmpz_text(slope), *term = cp_expression_of_integer(offset);
    if (fmpz_is_pm1(slope))
        g_string_append_printf(out, "%s%s", fmpz_is_one(slope) ? "" : "-", name);
    else if (!fmpz_is_zero(slope))
        g_string_append_printf(out, "%s*%s", factor, name);
    if (fmpz_is_zero(slope) || !fmpz_is_zero(offset))
        g_string_append_printf(out, "%s%s", fmpz_is_zero(slope) || *term == '-' ? "" : "+", term);
}

static gboolean interpolate(GString *out, const Trials *trials, GStrv parts, const fmpz_t present,
                            const char *name)
{
    cp_auto_fmpz(run);
    cp_auto_fmpz(offset);
    cp_auto_fmpz(slope);
    fmpz_sub(run, trials->huge, present);
    for (guint i = 0; parts[i] != NULL; i++) {
        if (i % 2 == 0) {
            g_string_append(out, parts[i]);
            continue;
        }
        fmpz_set_str(offset, parts[i], 10);
        fmpz_set_str(slope, trials->huge_parts[i], 10);
        fmpz_sub(slope, slope, offset);
        if (!fmpz_divisible(slope, run))
            return FALSE;
        fmpz_divexact(slope, slope, run);
        fmpz_submul(offset, slope, present);
        append_line(out, name, slope, offset);
    }
    return TRUE;
}

char *cp_prism_generalise(const CpPrismConstant *parameter, CpPrismTrialFunc trial, gpointer user_data)
{
    cp_auto_fmpz(huge);
    fmpz_set_ui(huge, 10);
    fmpz_pow_ui(huge, huge, HUGE_DIGITS);
    const fmpz *present = parameter->value;
    Trials trials = {parameter->name, trial, user_data, huge, NULL, 0};
    g_autofree char *huge_text = fmpz_sgn(present) > 0 && fmpz_cmp(present, huge) < 0
                                     ? trial(parameter->name, huge, &trials.huge_trace, user_data)
                                     : NULL;
    g_auto(GStrv) huge_parts = trials.huge_parts =
        huge_text != NULL ? g_strsplit(huge_text, CP_PRISM_VALUE_MARK, -1) : NULL;
    g_auto(GStrv) parts = huge_parts != NULL ? try_value(&trials, present) : NULL;
    g_autofree char *name = cp_name_quote(parameter->name);
    g_autoptr(GString) out = g_string_new(NULL);
    if (parts == NULL || !interpolate(out, &trials, parts, present, name))
        return NULL;
    cp_auto_fmpz(least);
    find_least(least, &trials, present);
    g_autofree char *value = cp_expression_of_integer(present), *lowest = cp_fmpz_text(least);
    fmpz_sub_ui(least, least, 1);
    g_autofree char *excluded = cp_fmpz_text(least);
    g_autofree char *lines = g_strdup_printf(
        "const %s = %s\nconst %s_is_at_least_%s = 1/max(0, %s - %s)  # for a smaller one, import again\n",
        name, value, name, lowest, name, excluded);
    g_string_insert(out, strstr(out->str, "\n\n") + 2 - out->str, lines);
    return g_string_free(g_steal_pointer(&out), FALSE);
}
