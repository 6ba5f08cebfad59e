#include "core/explore/curve.h"

#include <math.h>

#include "core/chain/solve/evaluate.h"
#include "core/explore/labels.h"
#include "core/model/step.h"

enum {
    LEAST_EXTENT = 13,
    LARGEST_PLAIN_EXTENT = 2001,
    MAX_EXTENT_DIGITS = 104,
    SQUEEZED_SHARE = 50,
    SHOWN_PERIODS = 3,
};

static void open_extent(fmpz_t extent, const CpModel *model, const CpQuestion *question,
                        const CpPartition *partition)
{
    cp_auto_fmpz(last);
    cp_auto_fmpz(high);
    fmpz_set(last, partition->starts + partition->n_intervals - 1);
    cp_raise_to(last, question->start_counter);
    g_autoptr(GArray) cuts = cp_step_cuts(model, question);
    if (cuts->len > 0)
        cp_raise_to(last, &g_array_index(cuts, fmpz, cuts->len - 1));
    if (model->n_reset_values > 0)
        cp_raise_to(last, model->reset_values + model->n_reset_values - 1);
    if (fmpz_cmp_ui(last, LARGEST_PLAIN_EXTENT) > 0) {
        fmpz_mul_ui(last, last, 100);
    } else {
        fmpz_mul_ui(last, last, 3);
        fmpz_fdiv_q_ui(last, last, 2);
    }
    if (partition->repeats) {
        cp_partition_period(high, partition);
        fmpz_mul_ui(high, high, SHOWN_PERIODS - 1);
        fmpz_add(high, high, partition->period_end);
        cp_raise_to(last, high);
    }
    fmpz_set_ui(extent, LEAST_EXTENT);
    if (fmpz_cmp(last, extent) >= 0) {
        fmpz_fdiv_q_ui(high, last, 3);
        fmpz_add(high, high, last);
        cp_roundest_between(extent, last, high);
        fmpz_add_ui(extent, extent, 1);
    }
}

void cp_counter_extent(fmpz_t extent, const CpModel *model, const CpQuestion *question,
                       const CpPartition *partition)
{
    fmpz_set_ui(extent, 2);
    if (model->is_bounded)
        cp_raise_to(extent, model->bound);
    else
        open_extent(extent, model, question, partition);
    /* A faulty document may name any number, and an axis measures with doubles. */
    if (fmpz_sizeinbase(extent, 10) > MAX_EXTENT_DIGITS) {
        fmpz_set_ui(extent, 10);
        fmpz_pow_ui(extent, extent, MAX_EXTENT_DIGITS);
    }
}

gboolean cp_counters_need_logarithms(const CpModel *model, const CpQuestion *question,
                                     const CpPartition *partition)
{
    cp_auto_fmpz(extent);
    cp_counter_extent(extent, model, question, partition);
    if (fmpz_cmp_ui(extent, LARGEST_PLAIN_EXTENT) <= 0)
        return FALSE;
    fmpz_fdiv_q_ui(extent, extent, SQUEEZED_SHARE);
    return fmpz_cmp(question->start_counter, extent) < 0 ||
           (partition->n_intervals > 1 && fmpz_cmp(partition->starts + 1, extent) < 0);
}

void cp_counters_spread(GArray *counters, const fmpz_t extent, guint count, gboolean is_logarithmic)
{
    cp_auto_fmpz(low);
    cp_auto_fmpz(high);
    const double end = fmpz_get_d(extent);
    for (guint i = 0; i < count; i++) {
        const double share = (double)i / count, next = (i + 0.5) / count;
        fmpz_set_d(low, is_logarithmic ? pow(end, share) : 1 + end * share);
        fmpz_set_d(high, is_logarithmic ? pow(end, next) : 1 + end * next);
        cp_roundest_between(low, low, high);
        if (fmpz_cmp(low, extent) < 0)
            cp_counters_add(counters, low);
    }
}

CpValueCurve *cp_value_curve_new(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy,
                                 GArray *counters, guint digits, const CpControl *control, GError **error)
{
    g_autoptr(CpValueCurve) curve = g_new(CpValueCurve, 1);
    curve->model = cp_model_ref(model);
    curve->counters = g_array_ref(counters);
    curve->values = cp_value_array_new((gsize)counters->len * model->n_states);
    if (!cp_evaluate_at(curve->values, model, question, strategy, (const fmpz *)counters->data, counters->len,
                        digits, control, error))
        return NULL;
    return g_steal_pointer(&curve);
}

void cp_value_curve_free(CpValueCurve *curve)
{
    cp_value_array_free(curve->values, (gsize)curve->counters->len * curve->model->n_states);
    g_array_unref(curve->counters);
    cp_model_unref(curve->model);
    g_free(curve);
}

const CpValue *cp_value_curve_at(const CpValueCurve *curve, guint point, guint state)
{
    return &curve->values[(gsize)point * curve->model->n_states + state];
}
