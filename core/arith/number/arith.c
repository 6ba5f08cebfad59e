#include "core/arith/number/arith.h"

#include <string.h>

enum {
    NANOSECONDS_BETWEEN_CHECKS = 500000
};

void cp_arith_fail(CpArith *arith, CpFailure failure)
{
    if (failure != CP_FAILURE_NONE)
        g_atomic_int_compare_and_exchange(&arith->failure, CP_FAILURE_NONE, failure);
}

void cp_arith_inherit_failure(CpArith *arith, const CpArith *other)
{
    if (cp_arith_failure(other) == CP_FAILURE_MEMORY)
        arith->bytes_needed = MAX(arith->bytes_needed, other->bytes_needed);
    cp_arith_fail(arith, cp_arith_failure(other));
}

CpFailure cp_arith_failure(const CpArith *arith)
{
    return g_atomic_int_get(&arith->failure);
}

gboolean cp_arith_spend(CpArith *arith, double nanoseconds)
{
    if (arith->kind == CP_ARITH_RATIONAL) {
        arith->work_left -= nanoseconds;
        if (arith->work_left < 0)
            cp_arith_fail(arith, CP_FAILURE_WORK);
    }
    const gint spent = (gint)MIN(nanoseconds, NANOSECONDS_BETWEEN_CHECKS) + 1;
    if (g_atomic_int_add(&arith->work_since_check, spent) + spent > NANOSECONDS_BETWEEN_CHECKS) {
        g_atomic_int_set(&arith->work_since_check, 0);
        if (cp_control_stopped(arith->control))
            cp_arith_fail(arith, CP_FAILURE_STOPPED);
    }
    return cp_arith_failure(arith) == CP_FAILURE_NONE;
}

/* Balls keep their digits on the heap. So do rationals, but their budget of work bounds those. */
static gssize bytes_of_one(const CpArith *arith)
{
    return (gssize)arith->size + (arith->kind == CP_ARITH_BALL ? arith->precision / 8 + 16 : 0);
}

static CpArith *payer_of(CpArith *arith)
{
    return arith->payer != NULL ? arith->payer : arith;
}

gboolean cp_arith_has_room(CpArith *arith, double n_numbers)
{
    const double in_use = (double)(gssize)g_atomic_pointer_get(&payer_of(arith)->bytes_in_use);
    const double needed = in_use + n_numbers * (double)bytes_of_one(arith);
    if (needed > cp_memory_budget() &&
        g_atomic_int_compare_and_exchange(&arith->failure, CP_FAILURE_NONE, CP_FAILURE_MEMORY))
        arith->bytes_needed = needed;
    return cp_arith_failure(arith) == CP_FAILURE_NONE;
}

void cp_arith_reserve(CpArith *arith, gssize n_numbers)
{
    g_atomic_pointer_add(&payer_of(arith)->bytes_in_use, n_numbers * bytes_of_one(arith));
    cp_arith_has_room(arith, 0);
}

CpNumber *cp_numbers_new(CpArith *arith, gsize count)
{
    cp_arith_reserve(arith, (gssize)count);
    CpNumber *numbers = g_malloc0_n(MAX(count, 1), arith->size);
    if (arith->ops->init != NULL)
        arith->ops->init(numbers, count);
    return numbers;
}

void cp_numbers_free(CpArith *arith, CpNumber *numbers, gsize count)
{
    if (numbers == NULL)
        return;
    if (arith->ops->clear != NULL)
        arith->ops->clear(numbers, count);
    g_free(numbers);
    cp_arith_reserve(arith, -(gssize)count);
}

void cp_numbers_set_zero(CpArith *arith, CpNumber *numbers, gsize count)
{
    if (arith->ops->clear != NULL)
        arith->ops->clear(numbers, count);
    memset(numbers, 0, count * arith->size);
    if (arith->ops->init != NULL)
        arith->ops->init(numbers, count);
}

void cp_number_set_one(CpArith *arith, CpNumber *number)
{
    cp_auto_fmpq(one);
    fmpq_one(one);
    arith->ops->set_fraction(arith, number, one);
}
