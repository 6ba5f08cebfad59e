#include "core/decide/formula.h"

#include <string.h>

typedef enum {
    TERM_NUMBER,
    TERM_VARIABLE,
    TERM_APPLICATION,
    TERM_FOR_ALL, /* the statement, then the variables */
} TermKind;

struct CpTerm {
    TermKind kind;
    fmpq_t value;
    const char *symbol; /* a variable's name, or an operator */
    const char *meaning;
    guint n_parts;
    const CpTerm *parts[];
};

struct CpFormula {
    GPtrArray *terms, *assertions;
    GStringChunk *texts;
    GString *comments;
    guint n_variables;
    gboolean has_quantifiers;
};

static const char PLUS[] = "+", TIMES[] = "*";

static void term_free(gpointer term)
{
    fmpq_clear(((CpTerm *)term)->value);
    g_free(term);
}

CpFormula *cp_formula_new(void)
{
    CpFormula *formula = g_new0(CpFormula, 1);
    formula->terms = g_ptr_array_new_with_free_func(term_free);
    formula->assertions = g_ptr_array_new();
    formula->texts = g_string_chunk_new(4096);
    formula->comments = g_string_new(NULL);
    return formula;
}

void cp_formula_free(CpFormula *formula)
{
    if (formula == NULL)
        return;
    g_ptr_array_unref(formula->terms);
    g_ptr_array_unref(formula->assertions);
    g_string_chunk_free(formula->texts);
    g_string_free(formula->comments, TRUE);
    g_free(formula);
}

gsize cp_formula_n_terms(const CpFormula *formula)
{
    return formula->terms->len;
}

static CpTerm *term_new(CpFormula *formula, TermKind kind, const char *symbol, guint n_parts)
{
    CpTerm *term = g_malloc0(sizeof(CpTerm) + n_parts * sizeof(CpTerm *));
    term->kind = kind;
    term->symbol = symbol;
    term->n_parts = n_parts;
    fmpq_init(term->value);
    g_ptr_array_add(formula->terms, term);
    return term;
}

const CpTerm *cp_term_variable(CpFormula *formula, char letter, const char *meaning)
{
    char name[16];
    g_snprintf(name, sizeof name, "%c%u", letter, formula->n_variables++);
    CpTerm *term = term_new(formula, TERM_VARIABLE, g_string_chunk_insert(formula->texts, name), 0);
    term->meaning = meaning == NULL ? NULL : g_string_chunk_insert(formula->texts, meaning);
    return term;
}

const CpTerm *cp_term_number(CpFormula *formula, const fmpq_t number)
{
    if (fmpq_is_zero(number))
        return NULL;
    CpTerm *term = term_new(formula, TERM_NUMBER, NULL, 0);
    fmpq_set(term->value, number);
    return term;
}

const CpTerm *cp_term_integer(CpFormula *formula, slong number)
{
    cp_auto_fmpq(fraction);
    fmpq_set_si(fraction, number, 1);
    return cp_term_number(formula, fraction);
}

const fmpq *cp_term_value(const CpTerm *term)
{
    return term != NULL && term->kind == TERM_NUMBER ? term->value : NULL;
}

const char *cp_term_name(const CpTerm *variable)
{
    return variable->symbol;
}

static const CpTerm *apply(CpFormula *formula, const char *symbol, const CpTerm *a, const CpTerm *b)
{
    if ((symbol == PLUS || symbol == TIMES) && a->kind == TERM_NUMBER && b->kind == TERM_NUMBER) {
        cp_auto_fmpq(result);
        (symbol == PLUS ? fmpq_add : fmpq_mul)(result, a->value, b->value);
        return cp_term_number(formula, result);
    }
    CpTerm *term = term_new(formula, TERM_APPLICATION, symbol, 2);
    term->parts[0] = a;
    term->parts[1] = b;
    return term;
}

const CpTerm *cp_term_add(CpFormula *formula, const CpTerm *a, const CpTerm *b)
{
    return a == NULL ? b : b == NULL ? a : apply(formula, PLUS, a, b);
}

static gboolean is_one(const CpTerm *term)
{
    return term->kind == TERM_NUMBER && fmpq_is_one(term->value);
}

const CpTerm *cp_term_multiply(CpFormula *formula, const CpTerm *a, const CpTerm *b)
{
    if (a == NULL || b == NULL)
        return NULL;
    return is_one(a) ? b : is_one(b) ? a : apply(formula, TIMES, a, b);
}

const CpTerm *cp_term_relate(CpFormula *formula, const CpTerm *a, CpRelation relation, const CpTerm *b)
{
    static const char *const symbols[] = {"=", "<=", "<", "and", "or", "=>"};
    return apply(formula, symbols[relation], a, b);
}

const CpTerm *cp_term_all(CpFormula *formula, const GPtrArray *statements)
{
    if (statements->len == 1)
        return statements->pdata[0];
    CpTerm *term =
        term_new(formula, TERM_APPLICATION, statements->len == 0 ? "true" : "and", statements->len);
    for (guint i = 0; i < statements->len; i++)
        term->parts[i] = statements->pdata[i];
    return term;
}

const CpTerm *cp_term_for_all(CpFormula *formula, const GPtrArray *variables, const CpTerm *statement)
{
    if (variables->len == 0)
        return statement;
    formula->has_quantifiers = TRUE;
    CpTerm *term = term_new(formula, TERM_FOR_ALL, "forall", 1 + variables->len);
    term->parts[0] = statement;
    for (guint i = 0; i < variables->len; i++)
        term->parts[1 + i] = variables->pdata[i];
    return term;
}

/* With a stack of its own, since a long sum is a deep term. Variables that a quantifier binds are left out.
 */
void cp_term_collect_variables(const CpTerm *term, GHashTable *seen, GPtrArray *found)
{
    g_autoptr(GPtrArray) stack = g_ptr_array_new();
    g_ptr_array_add(stack, (gpointer)term);
    while (stack->len > 0) {
        const CpTerm *next = g_ptr_array_steal_index_fast(stack, stack->len - 1);
        if (next == NULL || !g_hash_table_add(seen, (gpointer)next))
            continue;
        if (next->kind == TERM_VARIABLE)
            g_ptr_array_add(found, (gpointer)next);
        for (guint i = next->n_parts; i-- > 0;)
            if (next->kind == TERM_FOR_ALL && i > 0)
                g_hash_table_add(seen, (gpointer)next->parts[i]);
            else
                g_ptr_array_add(stack, (gpointer)next->parts[i]);
    }
}

void cp_formula_assert(CpFormula *formula, const CpTerm *statement)
{
    if (statement->kind != TERM_APPLICATION || strcmp(statement->symbol, "and") != 0) {
        g_ptr_array_add(formula->assertions, (gpointer)statement);
        return;
    }
    for (guint i = 0; i < statement->n_parts; i++)
        cp_formula_assert(formula, statement->parts[i]);
}

/* No character of the text can end the comment. */
static void write_comment(GString *script, const char *text)
{
    g_string_append(script, "; ");
    for (const char *c = text; *c != '\0'; c++)
        g_string_append_c(script, g_ascii_iscntrl(*c) ? ' ' : *c);
    g_string_append_c(script, '\n');
}

void cp_formula_comment(CpFormula *formula, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    write_comment(formula->comments, text);
}

gboolean cp_formula_has_quantifiers(const CpFormula *formula)
{
    return formula->has_quantifiers;
}

static void write_number(GString *script, const fmpq_t number)
{
    g_autofree char *numerator = cp_fmpz_text(fmpq_numref(number));
    g_autofree char *denominator = cp_fmpz_text(fmpq_denref(number));
    const gboolean is_negative = fmpq_sgn(number) < 0;
    g_string_append(script, is_negative ? "(- " : "");
    if (fmpz_is_one(fmpq_denref(number)))
        g_string_append(script, numerator + is_negative);
    else
        g_string_append_printf(script, "(/ %s %s)", numerator + is_negative, denominator);
    g_string_append(script, is_negative ? ")" : "");
}

static void write_term(GString *script, const CpTerm *term);

/* ((a + b) + c) is written (+ c b a), without recursion along the sum. */
static void write_parts(GString *script, const CpTerm *term)
{
    const char *symbol = term->symbol;
    while ((symbol == PLUS || symbol == TIMES) && term->parts[0]->symbol == symbol) {
        g_string_append_c(script, ' ');
        write_term(script, term->parts[1]);
        term = term->parts[0];
    }
    for (guint i = 0; i < term->n_parts; i++) {
        g_string_append(script, term->n_parts > 2 ? "\n    " : " ");
        write_term(script, term->parts[i]);
    }
}

static void write_term(GString *script, const CpTerm *term)
{
    if (term == NULL) {
        g_string_append_c(script, '0');
    } else if (term->kind == TERM_NUMBER) {
        write_number(script, term->value);
    } else if (term->n_parts == 0) {
        g_string_append(script, term->symbol);
    } else if (term->kind == TERM_FOR_ALL) {
        g_string_append(script, "(forall (\n");
        for (guint i = 1; i < term->n_parts; i++) {
            g_string_append_printf(script, "    (%s Real) ", term->parts[i]->symbol);
            write_comment(script, term->parts[i]->meaning != NULL ? term->parts[i]->meaning : "");
        }
        g_string_append(script, "  ) ");
        write_term(script, term->parts[0]);
        g_string_append_c(script, ')');
    } else {
        g_string_append_printf(script, "(%s", term->symbol);
        write_parts(script, term);
        g_string_append_c(script, ')');
    }
}

char *cp_formula_smtlib(const CpFormula *formula)
{
    GString *script = g_string_new(formula->comments->str);
    g_string_append_printf(script, "(set-logic %s)\n", formula->has_quantifiers ? "NRA" : "QF_NRA");
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) variables = g_ptr_array_new();
    for (guint i = 0; i < formula->assertions->len; i++)
        cp_term_collect_variables(formula->assertions->pdata[i], seen, variables);
    for (guint i = 0; i < variables->len; i++) {
        const CpTerm *variable = variables->pdata[i];
        g_string_append_printf(script, "(declare-const %s Real)%c", variable->symbol,
                               variable->meaning != NULL ? ' ' : '\n');
        if (variable->meaning != NULL)
            write_comment(script, variable->meaning);
    }
    for (guint i = 0; i < formula->assertions->len; i++) {
        g_string_append(script, "(assert ");
        write_term(script, formula->assertions->pdata[i]);
        g_string_append(script, ")\n");
    }
    g_string_append(script, "(check-sat)\n");
    return g_string_free(script, FALSE);
}
