#include "core/synth/standing/standing.h"

#include "core/base/error.h"
#include "core/chain/solve/evaluate.h"

enum {
    DEFAULT_GAP_DENOMINATOR = 1000000000,
    MAX_GAP_BITS = 3000,
    DEFAULT_DIGITS = 15,
    DIGITS_PAST_THE_GAP = 3,
};

gboolean cp_gap_check(const fmpq_t gap, GError **error)
{
    const char *objection = NULL;
    if (fmpq_sgn(gap) <= 0 || fmpq_cmp_ui(gap, 1) >= 0)
        objection = "the gap is a share of the value: give one above 0 and below 1, such as 1e-9";
    else if (fmpz_bits(fmpq_denref(gap)) - fmpz_bits(fmpq_numref(gap)) >= MAX_GAP_BITS)
        objection = "the gap is too small: give one of at least 1e-900";
    if (objection != NULL)
        g_set_error_literal(error, CP_ERROR, CP_ERROR_INVALID, objection);
    return objection == NULL;
}

CpStanding *cp_standing_new(const CpModel *model, const CpQuestion *question, const CpBestOptions *options)
{
    CpStanding *standing = g_new(CpStanding, 1);
    *standing = (CpStanding){
        .model = model,
        .question = question,
        .maximise = question->direction == CP_MAXIMISE,
        .z3_helper = options->z3_helper,
        .verdict = options->decide && question->has_threshold ? CP_VERDICT_UNKNOWN : CP_VERDICT_NONE,
        .method = CP_METHOD_SEARCH,
        .progress = options->progress,
        .progress_data = options->progress_data,
    };
    fmpq_init(standing->gap);
    fmpq_set_si(standing->gap, 1, DEFAULT_GAP_DENOMINATOR);
    if (options->gap != NULL)
        fmpq_set(standing->gap, options->gap);
    cp_auto_fmpz(inverse);
    fmpz_cdiv_q(inverse, fmpq_denref(standing->gap), fmpq_numref(standing->gap));
    standing->digits = MAX(options->digits > 0 ? options->digits : DEFAULT_DIGITS,
                           fmpz_sizeinbase(inverse, 10) + DIGITS_PAST_THE_GAP);
    cp_value_init(&standing->value);
    cp_value_init(&standing->limit);
    cp_value_forget(&standing->value, cp_question_range(question));
    cp_value_forget(&standing->limit, cp_question_range(question));
    return standing;
}

void cp_standing_free(CpStanding *standing)
{
    if (standing == NULL)
        return;
    g_clear_pointer(&standing->strategy, cp_strategy_free);
    cp_value_clear(&standing->value);
    cp_value_clear(&standing->limit);
    fmpq_clear(standing->gap);
    g_free(standing->obstacle);
    g_free(standing);
}

/* An end of an enclosure, negated under min so that more is always better. */
static void get_end(arf_t end, const CpStanding *standing, const CpValue *value, gboolean hopeful)
{
    (hopeful == standing->maximise ? cp_value_upper : cp_value_lower)(end, value);
    if (!standing->maximise)
        arf_neg(end, end);
}

static gboolean passes(const CpStanding *standing, const CpValue *value, gboolean hopeful)
{
    const fmpq *threshold = standing->question->threshold;
    if (value->is_exact) {
        const int order = fmpq_cmp(value->exact, threshold);
        return cp_question_passes(standing->question, (order > 0) - (order < 0));
    }
    cp_auto_arf(end);
    cp_auto_arf(numerator);
    (hopeful == standing->maximise ? cp_value_upper : cp_value_lower)(end, value);
    arf_mul_fmpz(end, end, fmpq_denref(threshold), ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_set_fmpz(numerator, fmpq_numref(threshold));
    const int order = arf_cmp(end, numerator);
    return cp_question_passes(standing->question, (order > 0) - (order < 0));
}

static void announce(CpStanding *standing)
{
    if (standing->verdict == CP_VERDICT_UNKNOWN) {
        if (standing->strategy != NULL && passes(standing, &standing->value, FALSE))
            standing->verdict = CP_VERDICT_YES;
        else if (!passes(standing, &standing->limit, TRUE))
            standing->verdict = CP_VERDICT_NO;
    }
    if (standing->progress != NULL)
        standing->progress(standing, standing->progress_data);
}

static gboolean is_welcome(const CpStanding *standing, const CpValue *value)
{
    if (standing->strategy == NULL)
        return TRUE;
    if (standing->verdict == CP_VERDICT_YES && !passes(standing, value, FALSE))
        return FALSE;
    if (value->is_exact && standing->value.is_exact)
        return (standing->maximise ? 1 : -1) * fmpq_cmp(value->exact, standing->value.exact) >= 0;
    cp_auto_arf(held);
    cp_auto_arf(offered);
    get_end(held, standing, &standing->value, FALSE);
    get_end(offered, standing, value, cp_value_has_digits(value, standing->digits));
    return arf_cmp(offered, held) >= 0;
}

gboolean cp_standing_take(CpStanding *standing, CpStrategy *strategy, const CpValue *value)
{
    if (!is_welcome(standing, value)) {
        cp_strategy_free(strategy);
        return FALSE;
    }
    g_clear_pointer(&standing->strategy, cp_strategy_free);
    standing->strategy = strategy;
    standing->is_best_everywhere = FALSE;
    cp_value_set(&standing->value, value);
    announce(standing);
    return TRUE;
}

gboolean cp_standing_offer(CpStanding *standing, const CpStrategy *strategy, const CpValue *value)
{
    return is_welcome(standing, value) && cp_standing_take(standing, cp_strategy_copy(strategy), value);
}

gboolean cp_standing_try(CpStanding *standing, const CpStrategy *strategy, const CpControl *control)
{
    cp_auto_value(value);
    return cp_evaluate(&value, standing->model, standing->question, strategy, standing->digits, control,
                       NULL) &&
           cp_standing_offer(standing, strategy, &value);
}

void cp_standing_limit(CpStanding *standing, const CpValue *limit)
{
    cp_auto_arf(held);
    cp_auto_arf(offered);
    get_end(held, standing, &standing->limit, TRUE);
    /* A fraction's ball is wider than it is, and must not lose to a ball around it. */
    get_end(offered, standing, limit, !limit->is_exact);
    if (limit->is_exact && standing->limit.is_exact
            ? (standing->maximise ? 1 : -1) * fmpq_cmp(limit->exact, standing->limit.exact) >= 0
            : arf_cmp(offered, held) > 0)
        return;
    if (standing->limit.is_exact && !limit->is_exact && arb_overlaps(limit->ball, standing->limit.ball))
        return;
    cp_value_set(&standing->limit, limit);
    announce(standing);
}

gboolean cp_standing_is_optimal(const CpStanding *standing)
{
    if (standing->strategy == NULL)
        return FALSE;
    cp_auto_arf(sure);
    cp_auto_arf(limit);
    get_end(sure, standing, &standing->value, FALSE);
    get_end(limit, standing, &standing->limit, TRUE);
    if (!arf_is_finite(sure) || !arf_is_finite(limit))
        return arf_equal(sure, limit);
    cp_auto_arf(difference);
    cp_auto_arf(allowed);
    arf_sub(difference, limit, sure, FLINT_BITS, ARF_RND_CEIL);
    arf_mul_fmpz(difference, difference, fmpq_denref(standing->gap), FLINT_BITS, ARF_RND_CEIL);
    arf_abs(allowed, arf_cmpabs(sure, limit) > 0 ? sure : limit);
    arf_mul_fmpz(allowed, allowed, fmpq_numref(standing->gap), FLINT_BITS, ARF_RND_FLOOR);
    return arf_cmp(difference, allowed) <= 0;
}

gboolean cp_standing_is_settled(const CpStanding *standing)
{
    if (standing->verdict == CP_VERDICT_NONE)
        return cp_standing_is_optimal(standing);
    return standing->verdict != CP_VERDICT_UNKNOWN;
}
