/* A question's reward as the tallies of a process. */
#include "core/chain/process/builder.h"
#include "core/question/polynomial.h"

/* How many coefficients it takes to hold all those of this sign, in any sum of the reward's terms. */
static guint count_coefficients(const CpReward *reward, int sign)
{
    guint count = 0;
    for (const CpRewardTerm *term = reward->terms; term < reward->terms + reward->n_terms; term++)
        for (guint power = count; power < fmpq_poly_length(term->amount); power++)
            if (fmpz_sgn(fmpq_poly_numref(term->amount) + power) == sign)
                count = power + 1;
    return count;
}

void cp_build_tallies(const CpBuilder *builder)
{
    if (!cp_builder_heeds_reward(builder))
        return;
    const CpQuestion *question = builder->question;
    const guint n_gained = count_coefficients(question->reward, 1),
                n_paid = count_coefficients(question->reward, -1);
    builder->process->tallies = question->measure == CP_MEASURE_AVERAGE
                                    ? cp_tallies_of_average(n_gained, n_paid, !builder->model->is_bounded)
                                    : cp_tallies_of_total(n_gained, n_paid);
}

static gboolean is_single(const CpStretch *stretch)
{
    return !stretch->is_open && fmpz_equal(stretch->from, stretch->to);
}

typedef struct {
    const CpBuilder *builder;
    GArray *cuts;
} ZeroFinder;

static void find_zeros(const CpStretch *stretch, guint state, guint action, const CpRule *rule,
                       gpointer user_data)
{
    const ZeroFinder *finder = user_data;
    if (is_single(stretch))
        return;
    g_auto(CpStepWorth) worth;
    cp_step_worth_init(&worth);
    cp_step_worth(&worth, finder->builder->model, finder->builder->question, state, action, stretch->from);
    g_autoptr(GArray) changes = cp_counters_new();
    cp_polynomial_sign_cuts(changes, worth.earning);
    cp_auto_fmpq(amount);
    for (guint i = 0; i < changes->len; i++) {
        /* Neighbouring zeros share a sign, but each needs a stretch of its own. */
        fmpz *cut = &g_array_index(changes, fmpz, i);
        do {
            if (fmpz_cmp(cut, stretch->from) > 0 && (stretch->is_open || fmpz_cmp(cut, stretch->to) <= 0))
                cp_counters_add(finder->cuts, cut);
            fmpq_poly_evaluate_fmpz(amount, worth.earning, cut);
            fmpz_add_ui(cut, cut, 1);
        } while (fmpq_is_zero(amount));
    }
}

gboolean cp_add_zero_cuts(GArray *cuts, const CpBuilder *builder)
{
    /* Only a total with no discount turns on whether a loop earns anything at all. */
    if (cp_tallies_degree(&builder->process->tallies) == 0 ||
        cp_question_range(builder->question) != CP_RANGE_NON_NEGATIVE)
        return FALSE;
    const guint n_before = cuts->len;
    cp_builder_foreach_rule(builder, find_zeros, &(ZeroFinder){builder, cuts});
    cp_counters_sort(cuts);
    return cuts->len > n_before;
}

static void add_tally_move(GArray *moves, const CpProcess *process, CpTallySeries series, guint power,
                           const fmpq_t amount)
{
    const guint target =
        cp_process_sink_target(process, process->n_sinks) + process->tallies.first[series] + power;
    fmpq_abs(cp_moves_add(moves, target, 0)->probability, amount);
}

void cp_add_tally_moves(GArray *moves, const CpProcess *process, const CpStretch *stretch,
                        const CpStepWorth *worth)
{
    if (cp_tallies_are_average(&process->tallies))
        add_tally_move(moves, process, CP_TALLY_TIME, 0, worth->duration);
    /* At a single counter value the earning is a number, so a zero of the polynomial is an exact one. */
    cp_auto_fmpq(amount);
    for (guint power = 0; power < (is_single(stretch) ? 1 : fmpq_poly_length(worth->earning)); power++) {
        if (is_single(stretch))
            fmpq_poly_evaluate_fmpz(amount, worth->earning, stretch->from);
        else
            fmpq_poly_get_coeff_fmpq(amount, worth->earning, power);
        if (!fmpq_is_zero(amount))
            add_tally_move(moves, process, fmpq_sgn(amount) > 0 ? CP_TALLY_GAINED : CP_TALLY_PAID, power,
                           amount);
    }
}
