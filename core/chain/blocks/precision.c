#include "core/chain/blocks/precision.h"

#include <math.h>

#include "core/base/error.h"
#include "core/base/value.h"

CpPrecision cp_precision_start(guint digits, slong counter_bits, guint n_phases)
{
    /* Floats round some 30 n^2 times for each counter value. */
    const slong bits = cp_digits_precision(digits) + counter_bits + 2 * (slong)g_bit_storage(n_phases) + 8;
    return (CpPrecision){bits, 8 * bits + 4096, 3 * counter_bits, FALSE};
}

CpArith cp_precision_arith(const CpPrecision *precision, const CpControl *control)
{
    if (!precision->is_unfit && precision->bits <= CP_FLOAT_MAX_PRECISION)
        return cp_arith_float(precision->bits, control);
    CpArith balls = cp_arith_ball(precision->bits + precision->ball_loss, control);
    balls.spare_bits = precision->ball_loss;
    return balls;
}

gboolean cp_arith_check(const CpArith *arith, GError **error)
{
    if (arith->refusal != NULL) {
        g_set_error_literal(error, CP_ERROR, CP_ERROR_LIMIT, arith->refusal);
        return FALSE;
    }
    if (cp_arith_failure(arith) == CP_FAILURE_MEMORY) {
        g_set_error(error, CP_ERROR, CP_ERROR_LIMIT,
                    "the computation needs at least %.0f MiB, and may use %.0f; use fewer states, narrower "
                    "updates, a smaller bound or fewer digits, or allow more with COUNTERPOINT_MEMORY",
                    ceil(MAX(arith->bytes_needed, cp_memory_budget() + 1) / 0x1p20),
                    floor(cp_memory_budget() / 0x1p20));
        return FALSE;
    }
    return cp_control_check(arith->control, error);
}

gboolean cp_precision_raise(CpPrecision *precision, const CpArith *attempt, GError **error)
{
    if (!cp_arith_check(attempt, error))
        return FALSE;
    if (cp_arith_failure(attempt) == CP_FAILURE_UNFIT) {
        precision->is_unfit = TRUE;
        return TRUE;
    }
    if (precision->bits >= precision->max_bits) {
        g_set_error(error, CP_ERROR, CP_ERROR_LIMIT,
                    "the enclosure is still too wide at %ld bits of precision", attempt->precision);
        return FALSE;
    }
    precision->bits = MAX(2 * precision->bits, attempt->kind == CP_ARITH_FLOAT ? attempt->precision + 1 : 0);
    return TRUE;
}

CpArith cp_arith_cheap_rational(const CpControl *control)
{
    return cp_arith_rational(6000, 1e7, control);
}
