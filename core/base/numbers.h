/* The one place that knows where FLINT 2 and FLINT 3 keep their headers. Include this, never those. */
#pragma once

#include <glib.h>

#include <gmp.h>

#include <flint/flint.h>
#include <flint/fmpq.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpq_vec.h>
#include <flint/fmpz.h>
#include <flint/fmpz_vec.h>
#if __FLINT_VERSION >= 3
#include <flint/arb.h>
#include <flint/arb_mat.h>
#else
#include <arb.h>
#include <arb_mat.h>
#endif

/* Locals that clear themselves: `cp_auto_fmpz(width);` declares and initialises `width`. */
#define CP_AUTO_NUMBER(type, name)                                                                           \
    __attribute__((cleanup(cp_##type##_release))) type##_t name; /* NOLINT(bugprone-macro-parentheses) */    \
    type##_init(name)
#define cp_auto_fmpz(name) CP_AUTO_NUMBER(fmpz, name)
#define cp_auto_fmpq(name) CP_AUTO_NUMBER(fmpq, name)
#define cp_auto_fmpq_poly(name) CP_AUTO_NUMBER(fmpq_poly, name)
#define cp_auto_arb(name) CP_AUTO_NUMBER(arb, name)
#define cp_auto_arf(name) CP_AUTO_NUMBER(arf, name)

void cp_fmpz_release(fmpz_t *number);
void cp_fmpq_release(fmpq_t *number);
void cp_fmpq_poly_release(fmpq_poly_t *polynomial);
void cp_arb_release(arb_t *number);
void cp_arf_release(arf_t *number);

/* FLINT keeps caches for each thread. A thread that calls this frees its own when it ends. */
void cp_numbers_enter_thread(void);

/* Decimal text such as "12" and "25/32", to be freed with g_free(). */
char *cp_fmpz_text(const fmpz_t number);
char *cp_fmpq_text(const fmpq_t number);
