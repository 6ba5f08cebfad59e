#include "core/document/limits.h"

gboolean cp_counter_is_within_limit(const fmpz_t value)
{
    if (fmpz_bits(value) <= 3 * CP_MAX_COUNTER_EXPONENT)
        return TRUE;
    cp_auto_fmpz(limit);
    fmpz_set_ui(limit, 10);
    fmpz_pow_ui(limit, limit, CP_MAX_COUNTER_EXPONENT);
    return fmpz_cmpabs(value, limit) <= 0;
}
