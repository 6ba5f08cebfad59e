#include "core/exchange/table/rounding.h"

gboolean cp_sum_is_nearly_one(const fmpq_t sum)
{
    cp_auto_fmpq(miss);
    fmpq_sub_si(miss, sum, 1);
    fmpq_abs(miss, miss);
    fmpq_mul_ui(miss, miss, 1000000000);
    return fmpq_cmp_ui(miss, 1) <= 0;
}
