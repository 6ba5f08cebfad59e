/* Models made from a few lines of data. Each function returns a sound document, or NULL with a message that
 * says what to change. Expressions are those of documents, and lists and matrices are tables as
 * core/exchange/table reads them. `warnings` may be NULL. */
#pragma once

#include "core/document/document.h"

typedef struct {
    const char *numbers; /* positive integers */
    const char *total;   /* a natural number */
    gboolean is_bounded; /* by the paper's bound, under which the verdict stays the same */
} CpSqrtSum;

/* The threshold is met exactly when the square roots of the numbers add up to at least the total. */
CpDocument *cp_generate_sqrt_sum(const CpSqrtSum *problem, const CpControl *control, CpFaults *warnings,
                                 GError **error);

typedef struct {
    const char *edges;      /* `a->b` one way, `a-b` both ways, `a b` as `is_undirected` says */
    gboolean is_undirected; /* every edge goes both ways */
    gboolean is_bounded;    /* one above the number of vertices */
} CpHamilton;

/* A strategy that ignores the counter meets the threshold exactly when the graph has a Hamiltonian cycle. */
CpDocument *cp_generate_hamilton(const CpHamilton *problem, const CpControl *control, CpFaults *warnings,
                                 GError **error);

typedef struct {
    /* Square matrices of one size, for one level down, the same level and one level up. `local` may be NULL.
     */
    const char *down, *local, *up;
    gboolean are_rates;
    const char *capacity;         /* the level at which the queue overflows, or NULL */
    const char *start;            /* the first level; NULL for 1 */
    const char *const *constants; /* "NAME=EXPRESSION", ending with NULL; or NULL */
    gboolean is_real;             /* the entries are rates, and the start is level 0 unless given */
    const char *empty;            /* if so, the local matrix of level 0; NULL for the usual one */
} CpQueue;

/* A quasi-birth-death process from its first phase; with rates, its jump chain. The objective is to overflow
 * before emptying, or with no capacity to empty at all. A real queue runs in continuous time, goes on when it
 * is empty or full, and has rewards and questions. */
CpDocument *cp_generate_queue(const CpQueue *problem, const CpControl *control, CpFaults *warnings,
                              GError **error);
