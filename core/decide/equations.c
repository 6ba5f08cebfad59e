#include "core/decide/equations.h"

#include <math.h>

#include "core/arith/sparse/sparse.h"
#include "core/base/error.h"

enum {
    MAX_TERMS = 2000000,
    MAX_SUBSTITUTED_BITS = 2000
};

struct CpEquations {
    CpFormula *formula;
    gboolean substitutes, is_too_large;
    const CpControl *control;
    GHashTable *definitions; /* from a variable to a GPtrArray of statements */
};

typedef struct {
    guint target;
    const CpTerm *probability;
} Edge;

struct CpSystem {
    CpEquations *equations;
    guint n_nodes, n_exits;
    GArray **edges; /* by node */
};

CpEquations *cp_equations_new(CpFormula *formula, gboolean substitutes, const CpControl *control)
{
    CpEquations *equations = g_new(CpEquations, 1);
    *equations = (CpEquations){formula, substitutes, FALSE, control,
                               g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref)};
    return equations;
}

void cp_equations_free(CpEquations *equations)
{
    g_hash_table_unref(equations->definitions);
    g_free(equations);
}

gboolean cp_equations_check(const CpEquations *equations, GError **error)
{
    if (!cp_control_check(equations->control, error))
        return FALSE;
    if (!equations->is_too_large && cp_formula_n_terms(equations->formula) <= MAX_TERMS)
        return TRUE;
    g_set_error(error, CP_ERROR, CP_ERROR_LIMIT, "the formula would have more than %d terms", MAX_TERMS);
    return FALSE;
}

void cp_equations_refuse(CpEquations *equations)
{
    equations->is_too_large = TRUE;
}

void cp_equations_define(CpEquations *equations, const CpTerm *variable, const CpTerm *statement)
{
    GPtrArray *statements = g_hash_table_lookup(equations->definitions, variable);
    if (statements == NULL) {
        statements = g_ptr_array_new();
        g_hash_table_insert(equations->definitions, (gpointer)variable, statements);
    }
    g_ptr_array_add(statements, (gpointer)statement);
}

void cp_equations_slice(const CpEquations *equations, const CpTerm *term, GPtrArray *variables,
                        GPtrArray *statements)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) kept = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) found = g_ptr_array_new();
    cp_term_collect_variables(term, seen, found);
    for (guint v = 0; v < found->len; v++) {
        const GPtrArray *definition = g_hash_table_lookup(equations->definitions, found->pdata[v]);
        if (definition == NULL)
            continue;
        g_ptr_array_add(variables, found->pdata[v]);
        for (guint i = 0; i < definition->len; i++)
            if (g_hash_table_add(kept, definition->pdata[i])) {
                g_ptr_array_add(statements, definition->pdata[i]);
                cp_term_collect_variables(definition->pdata[i], seen, found);
            }
    }
}

CpSystem *cp_system_new(CpEquations *equations, guint n_nodes, guint n_exits)
{
    CpSystem *system = g_new(CpSystem, 1);
    *system = (CpSystem){equations, n_nodes, n_exits, g_new(GArray *, n_nodes + 1)};
    for (guint node = 0; node < n_nodes; node++)
        system->edges[node] = g_array_new(FALSE, FALSE, sizeof(Edge));
    return system;
}

void cp_system_free(CpSystem *system)
{
    for (guint node = 0; node < system->n_nodes; node++)
        g_array_unref(system->edges[node]);
    g_free(system->edges);
    g_free(system);
}

void cp_system_add(CpSystem *system, guint node, guint target, const CpTerm *probability)
{
    const Edge edge = {target, probability};
    if (probability != NULL)
        g_array_append_val(system->edges[node], edge);
}

/* In rationals a term that is no number is "unknown but positive", and so is what its row loses. */
static CpMatrix *solve_known(const CpSystem *system, CpArith *arith)
{
    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(CpEdge));
    g_autofree guint *first_edge = g_new0(guint, system->n_nodes + 1);
    g_autofree guint *nodes = g_new(guint, system->n_nodes + 1);
    fmpq *losses = _fmpq_vec_init(system->n_nodes + 1), *unknown = losses + system->n_nodes;
    cp_rational_set_unknown((CpNumber *)unknown);
    for (guint node = 0; node < system->n_nodes; node++) {
        gboolean is_known = TRUE;
        fmpq_one(losses + node);
        for (guint e = 0; e < system->edges[node]->len; e++) {
            const Edge *edge = &g_array_index(system->edges[node], Edge, e);
            const fmpq *value = cp_term_value(edge->probability);
            const CpEdge known = {edge->target, value != NULL ? value : unknown};
            g_array_append_val(edges, known);
            is_known = is_known && value != NULL;
            fmpq_sub(losses + node, losses + node, known.probability);
        }
        const CpEdge loss = {system->n_nodes + system->n_exits, is_known ? losses + node : unknown};
        if (!fmpq_is_zero(loss.probability))
            g_array_append_val(edges, loss);
        first_edge[node + 1] = edges->len;
        nodes[node] = node;
    }
    const CpSparseChain chain = {system->n_nodes, system->n_exits + 1, first_edge, (CpEdge *)edges->data,
                                 .tallies = {{0}}};
    CpMatrix *known = cp_sparse_solve(arith, &chain, nodes, system->n_nodes, INFINITY);
    _fmpq_vec_clear(losses, system->n_nodes + 1);
    return known;
}

static void define_entry(const CpSystem *system, const CpTerm *const *terms, guint node, guint exit)
{
    CpFormula *formula = system->equations->formula;
    const CpTerm *variable = terms[(gsize)node * system->n_exits + exit], *sum = NULL;
    for (guint e = 0; e < system->edges[node]->len; e++) {
        const Edge *edge = &g_array_index(system->edges[node], Edge, e);
        if (edge->target < system->n_nodes)
            sum = cp_term_add(formula, sum,
                              cp_term_multiply(formula, edge->probability,
                                               terms[(gsize)edge->target * system->n_exits + exit]));
        else if (edge->target == system->n_nodes + exit)
            sum = cp_term_add(formula, sum, edge->probability);
    }
    cp_equations_define(system->equations, variable, cp_term_relate(formula, variable, CP_TERM_EQUAL, sum));
    cp_equations_define(system->equations, variable,
                        cp_term_relate(formula, NULL, CP_TERM_AT_MOST, variable));
}

const CpTerm **cp_system_solve(const CpSystem *system, char letter, CpMeaningFunc meaning,
                               gconstpointer user_data)
{
    CpEquations *equations = system->equations;
    const gsize n_entries = (gsize)system->n_nodes * system->n_exits;
    const CpTerm **terms = g_new0(const CpTerm *, n_entries + 1);
    CpArith arith = cp_arith_rational(MAX_SUBSTITUTED_BITS, INFINITY, equations->control);
    g_autoptr(CpMatrix) known = cp_equations_check(equations, NULL) ? solve_known(system, &arith) : NULL;
    if (known == NULL) {
        cp_equations_refuse(equations);
        return terms;
    }
    for (gsize i = 0; i < n_entries && cp_equations_check(equations, NULL); i++) {
        const guint node = i / system->n_exits, exit = i % system->n_exits;
        const fmpq *value = cp_rational_value(cp_matrix_at(known, node, exit));
        if (value != NULL && (equations->substitutes || fmpq_is_zero(value))) {
            terms[i] = cp_term_number(equations->formula, value);
        } else {
            g_autofree char *text = meaning(node, exit, user_data);
            terms[i] = cp_term_variable(equations->formula, letter, text);
        }
    }
    for (gsize i = 0; i < n_entries && cp_equations_check(equations, NULL); i++)
        if (terms[i] != NULL && cp_term_value(terms[i]) == NULL)
            define_entry(system, terms, i / system->n_exits, i % system->n_exits);
    return terms;
}
