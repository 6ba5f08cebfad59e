#include "core/exchange/export/caveats.h"

#include "core/model/step.h"
#include "core/question/polynomial.h"

enum {
    DOUBLE_EXPONENT_BITS = 1021, /* a fraction's two lengths differ by no more within the normal doubles */
};

static void add(GStrvBuilder *caveats, const char *format, ...) G_GNUC_PRINTF(2, 3);

static void add(GStrvBuilder *caveats, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *clause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_strv_builder_add(caveats, clause);
}

/* A fraction is written as the quotient of two doubles, so each must be one. */
static gboolean fits_double(const fmpq_t number)
{
    return fmpq_height_bits(number) <= DOUBLE_EXPONENT_BITS;
}

typedef struct {
    int widest_update;
    gboolean fits_doubles, mixes;
} Numbers;

static Numbers study_numbers(const CpCheckerPlan *plan)
{
    const CpModel *model = plan->model;
    Numbers numbers = {0, TRUE, FALSE};
    cp_auto_fmpq(rate);
    for (guint s = 0; s < model->n_states; s++) {
        cp_for_rules_of (rule, &model->states[s])
            for (guint i = 0; i < rule->n_outcomes; i++) {
                fmpq_mul(rate, rule->rate, rule->outcomes[i].probability);
                numbers.fits_doubles &= fits_double(rate);
                numbers.widest_update = MAX(numbers.widest_update, rule->outcomes[i].update);
            }
        for (guint i = 0; plan->strategy != NULL && i < plan->strategy->partition->n_intervals; i++) {
            const CpMix *mix = cp_strategy_mix(plan->strategy, i, s);
            numbers.mixes |= mix->n_picks > 1;
            for (guint p = 0; p < mix->n_picks; p++)
                numbers.fits_doubles &= fits_double(mix->picks[p].probability);
        }
    }
    return numbers;
}

static void check_reward(GStrvBuilder *caveats, const CpModel *model, const CpReward *reward)
{
    gboolean is_negative = FALSE, fits_doubles = TRUE;
    cp_auto_fmpz(place);
    cp_auto_fmpq(coefficient);
    for (const CpRewardTerm *term = reward->terms; term < reward->terms + reward->n_terms; term++) {
        const fmpz *to =
            term->span.has_end && fmpz_cmp(term->span.to, model->bound) < 0 ? term->span.to : model->bound;
        is_negative = is_negative || cp_polynomial_first_negative(place, term->amount, term->span.from, to);
        for (slong i = 0; i <= fmpq_poly_degree(term->amount); i++) {
            fmpq_poly_get_coeff_fmpq(coefficient, term->amount, i);
            fits_doubles &= fits_double(coefficient);
        }
    }
    if (is_negative)
        add(caveats, "the reward %s has a negative part, and PRISM refuses a reward that comes out negative",
            reward->name);
    if (!fits_doubles)
        add(caveats,
            "the reward %s has a number that doubles cannot hold, so only an exact engine reads it rightly",
            reward->name);
}

static void check_questions(GStrvBuilder *caveats, const CpCheckerPlan *plan, gboolean is_for_prism)
{
    const CpModel *model = plan->model;
    for (guint q = 0; q < plan->questions->len; q++) {
        const CpQuestion *question = cp_checker_question(plan, q)->question;
        if (question->is_discounted)
            add(caveats,
                "a property has no discount, so the model may stop in state %u instead, and fits only the "
                "question %s",
                plan->stop, question->name);
        if (is_for_prism && cp_checker_question(plan, q)->start != NULL)
            add(caveats,
                "the question %s has another start, which PRISM finds only if the first start reaches it; "
                "otherwise export with that question asked",
                question->name);
        if (is_for_prism && plan->type == CP_CHECKER_MDP && question->measure == CP_MEASURE_AVERAGE)
            add(caveats,
                "the question %s is an average with choices, which Storm computes and PRISM does not",
                question->name);
        if (is_for_prism && plan->type == CP_CHECKER_MDP && question->measure == CP_MEASURE_TOTAL &&
            question->direction == CP_MINIMISE && question->goal == NULL && !question->is_discounted)
            add(caveats,
                "the question %s is a least total with no goal, which Storm computes and PRISM does not",
                question->name);
    }
    for (guint q = 0; q < model->n_questions; q++) {
        if (model->questions[q].question == NULL)
            add(caveats, "the question %s is left out, since it has a fault", model->questions[q].name);
        else if (model->questions[q].question->is_discounted && plan->stop == CP_NO_INDEX)
            add(caveats,
                "the question %s is left out, since its discount changes the model; export with it asked",
                model->questions[q].name);
    }
    if (cp_checker_question(plan, 0)->name != NULL &&
        cp_document_first(model->document, CP_LINE_OBJECTIVE) != NULL)
        add(caveats, "the objective is left out, since a question is asked in its place");
}

static gboolean fits_integers(const CpCheckerPlan *plan, int widest_update)
{
    cp_auto_fmpz(period);
    if (plan->strategy != NULL && plan->strategy->partition->repeats)
        cp_partition_period(period, plan->strategy->partition);
    return fmpz_cmp_si(plan->model->bound, G_MAXINT32 - MAX(widest_update, 1)) <= 0 &&
           fmpz_cmp_si(period, G_MAXINT32) <= 0;
}

GStrv cp_checker_caveats(const CpCheckerPlan *plan, gboolean is_for_prism)
{
    g_autoptr(GStrvBuilder) caveats = g_strv_builder_new();
    const Numbers numbers = study_numbers(plan);
    if (is_for_prism && fmpz_cmp_si(plan->model->bound, G_MAXINT32) >= 0)
        add(caveats, "the bound is past PRISM's 32-bit integers, so PRISM itself will refuse this file");
    else if (is_for_prism && !fits_integers(plan, numbers.widest_update))
        add(caveats, "a step past the bound or the strategy's period is past PRISM's 32-bit integers, so "
                     "PRISM itself will refuse this file");
    if (!numbers.fits_doubles)
        add(caveats, "a probability or a rate has terms that doubles cannot hold, so only an exact engine "
                     "reads it rightly");
    g_autofree char *rate = cp_fmpq_text(plan->rate);
    if (plan->is_uniformised)
        add(caveats,
            "choices in continuous time are written as an MDP that takes %s steps in a unit of time, which "
            "has the same optima",
            rate);
    if (plan->type == CP_CHECKER_CTMC && numbers.mixes)
        add(caveats, "a mix of actions is written as one rate with the same mean stay, which keeps every "
                     "answer but one with a bound on time");
    for (guint r = 0; r < plan->model->n_rewards && is_for_prism; r++)
        check_reward(caveats, plan->model, plan->model->rewards[r]);
    check_questions(caveats, plan, is_for_prism);
    return g_strv_builder_end(caveats);
}
