/* The equations of a formula, each tied to the variable that it defines, so that only those that an answer
 * rests on are kept; and finite Markov chains as such equations. */
#pragma once

#include "core/base/control.h"
#include "core/decide/formula.h"

typedef struct CpEquations CpEquations;

/* If `substitutes`, a probability that is a short fraction is written as that. Zeros always are. */
CpEquations *cp_equations_new(CpFormula *formula, gboolean substitutes, const CpControl *control);
void cp_equations_free(CpEquations *equations);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpEquations, cp_equations_free)

/* FALSE, with CP_ERROR_STOPPED or CP_ERROR_LIMIT, once the terms that this gives are meaningless. */
gboolean cp_equations_check(const CpEquations *equations, GError **error);

/* Gives up on a formula that would be too large. */
void cp_equations_refuse(CpEquations *equations);

/* A statement that is kept if the variable is. */
void cp_equations_define(CpEquations *equations, const CpTerm *variable, const CpTerm *statement);

/* Fills the arrays with the defined variables that a term rests on, and with their statements. */
void cp_equations_slice(const CpEquations *equations, const CpTerm *term, GPtrArray *variables,
                        GPtrArray *statements);

/* A chain whose rows may sum to less than 1. Targets from n_nodes on are its exits. */
typedef struct CpSystem CpSystem;

CpSystem *cp_system_new(CpEquations *equations, guint n_nodes, guint n_exits);
void cp_system_free(CpSystem *system);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpSystem, cp_system_free)

void cp_system_add(CpSystem *system, guint node, guint target, const CpTerm *probability);

/* Says in words what a variable stands for. */
typedef char *(*CpMeaningFunc)(guint node, guint exit, gconstpointer user_data);

/* The probability of each exit from each node, [node * n_exits + exit], as the least solution of equations
 * that this defines. */
const CpTerm **cp_system_solve(const CpSystem *system, char letter, CpMeaningFunc meaning,
                               gconstpointer user_data);
