#include "core/synth/find/finder.h"

#include "core/synth/find/climb.h"
#include "core/synth/find/cut-down.h"

#define MAX_STARTS 16
#define SHORT_DISTANCE 64
#define MAX_GRADIENT_STEPS 200

static void offer(CpClimb *climb)
{
    cp_worker_offer(climb->worker, climb->current, climb->score);
}

static void climb_purely(CpClimb *climb, GRand *rand)
{
    for (gboolean has_moved = TRUE; has_moved && !cp_worker_is_spent(climb->worker);) {
        while (!cp_worker_is_spent(climb->worker) && cp_climb_improve(climb))
            continue;
        has_moved = cp_climb_move_cuts(climb);
        offer(climb);
        has_moved |= cp_climb_flip(climb, rand);
    }
    offer(climb);
}

static void climb_mixes(CpClimb *climb)
{
    for (gboolean has_moved = TRUE; has_moved && !cp_worker_is_spent(climb->worker);) {
        for (guint step = 0; step < MAX_GRADIENT_STEPS && cp_climb_gradient(climb); step++)
            continue;
        has_moved = cp_climb_shift_weights(climb);
        has_moved |= cp_climb_move_cuts(climb);
        offer(climb);
    }
}

/* Takes the candidate. */
static void climb_from(CpWorker *worker, const CpFamily *whole, CpCandidate *start, gboolean is_mixed,
                       GRand *rand)
{
    CpClimb climb = {.worker = worker, .whole = whole, .current = start};
    arf_init(climb.score);
    if (cp_candidate_obey_guards(start) && cp_steering_score(climb.score, &worker->steering, start)) {
        if (!is_mixed)
            climb_purely(&climb, rand);
        if (worker->problem->randomised)
            climb_mixes(&climb);
    }
    cp_candidate_free(climb.current);
    arf_clear(climb.score);
}

static void randomise_cell(CpCandidate *candidate, guint interval, guint state, gboolean is_mixed,
                           GRand *rand)
{
    const guint n_actions = cp_problem_n_actions(candidate->problem, state);
    if (n_actions < 2)
        return;
    double *weights = cp_candidate_cell(candidate, interval, state);
    cp_candidate_set_pure(candidate, interval, state, g_rand_int_range(rand, 0, n_actions));
    for (guint action = 0; is_mixed && action < n_actions; action++)
        weights[action] = (weights[action] + 1) / (n_actions + 1);
}

/* Anywhere up to the top, evenly; or at an even order of magnitude. */
static void random_position(fmpz_t position, const fmpz_t top, GRand *rand)
{
    const int resolution = 30;
    fmpz_mul_ui(position, top, g_rand_int_range(rand, 1, 1 << resolution));
    const guint shrink = g_rand_boolean(rand) ? 0 : g_rand_int_range(rand, 0, fmpz_bits(top));
    fmpz_cdiv_q_2exp(position, position, resolution + shrink);
}

static int compare_positions(const void *a, const void *b)
{
    return fmpz_cmp(a, b);
}

/* Draws each cut anew with the given odds. */
static void randomise_cuts(CpCandidate *candidate, const CpFamily *whole, double odds, GRand *rand)
{
    const CpQuestion *question = whole->problem->question;
    cp_auto_fmpz(top);
    fmpz_add_ui(top, question->start_counter, whole->n_starts + 4);
    fmpz_mul_2exp(top, top, 1);
    if (g_rand_boolean(rand) || fmpz_cmp(top, &whole->high[whole->n_starts - 1]) > 0)
        fmpz_set(top, &whole->high[whole->n_starts - 1]);
    fmpz *starts = _fmpz_vec_init(whole->n_starts);
    for (guint i = 1; i < whole->n_starts; i++) {
        cp_candidate_get_cut(&starts[i], candidate, i);
        if (g_rand_double(rand) < odds)
            random_position(&starts[i], top, rand);
    }
    qsort(starts, whole->n_starts, sizeof *starts, compare_positions);
    cp_family_clamp_cuts(starts, whole);
    for (guint i = 1; i < whole->n_starts; i++)
        cp_candidate_set_cut(candidate, i, &starts[i]);
    _fmpz_vec_clear(starts, whole->n_starts);
}

static CpCandidate *random_start(const CpCandidate *near, const CpFamily *whole, gboolean is_mixed,
                                 GRand *rand)
{
    const CpProblem *problem = whole->problem;
    CpCandidate *candidate = near != NULL ? cp_candidate_copy(near)
                                          : cp_candidate_new(problem, cp_family_partition(whole, whole->low));
    if (!cp_family_has_fixed_cuts(whole))
        randomise_cuts(candidate, whole, near != NULL ? 1.0 / whole->n_starts : 1, rand);
    const double odds = near != NULL ? g_rand_double_range(rand, 0.05, 0.4) : 1;
    for (guint interval = 0; interval < whole->n_intervals; interval++) {
        for (guint state = 0; state < problem->n_states; state++) {
            if (near == NULL && cp_problem_n_actions(problem, state) == 1)
                cp_candidate_set_pure(candidate, interval, state, 0);
            if (g_rand_double(rand) < odds)
                randomise_cell(candidate, interval, state, is_mixed, rand);
        }
    }
    return candidate;
}

/* Near the start of the play or an end of the counter, at an even order of magnitude; or anywhere. */
static void random_cut(fmpz_t position, const CpFamily *whole, GRand *rand)
{
    const fmpz *top = &whole->high[whole->n_starts - 1];
    const fmpz *landmarks[] = {&whole->low[0], whole->problem->question->start_counter, top};
    random_position(position, g_rand_boolean(rand) ? top : (const fmpz_t){SHORT_DISTANCE}, rand);
    const guint which = g_rand_int_range(rand, 0, whole->problem->model->is_bounded ? 3 : 2);
    (which == 2 || (which == 1 && g_rand_boolean(rand)) ? fmpz_sub : fmpz_add)(position, landmarks[which],
                                                                               position);
}

/* The best so far as a member of a family with another number of intervals. With `rand`, one of its rows is
 * also cut in two, so that a climb can use an interval that it has to spare. May be NULL. */
static CpCandidate *refit_best(CpWorker *worker, const CpFamily *whole, GRand *rand)
{
    g_autoptr(CpCandidate) rows = cp_candidate_of_strategy(worker->problem, worker->best->strategy);
    cp_auto_fmpz(cut);
    if (rand != NULL)
        random_cut(cut, whole, rand);
    const gboolean can_cut =
        fmpz_cmp(cut, &whole->low[0]) > 0 && fmpz_cmp(cut, &whole->high[whole->n_starts - 1]) <= 0;
    g_autoptr(CpCandidate) split = can_cut ? cp_candidate_patch(rows, rows, CP_NO_INDEX, cut, NULL) : NULL;
    cp_auto_arf(score);
    return cp_cut_down(score, worker, whole, split != NULL ? split : rows, FALSE);
}

void cp_find_near(CpWorker *worker, const CpFamily *whole, const CpStrategy *strategy, GRand *rand)
{
    g_autoptr(CpCandidate) source = cp_candidate_of_strategy(worker->problem, strategy);
    cp_auto_arf(score);
    CpCandidate *member = cp_cut_down(score, worker, whole, source, FALSE);
    if (member == NULL)
        return;
    cp_worker_offer(worker, member, score);
    climb_from(worker, whole, member, FALSE, rand);
}

void cp_find(CpWorker *worker, const CpFamily *whole, gboolean from_best, GRand *rand)
{
    for (guint i = 0; i < MAX_STARTS && !cp_worker_is_spent(worker); i++) {
        const CpCandidate *best = worker->best != NULL ? worker->best->candidate : NULL;
        const gboolean can_refit = best != NULL && !whole->repeats && !cp_family_has_fixed_cuts(whole);
        const gboolean has_spare =
            can_refit && worker->best->strategy->partition->n_intervals < whole->n_intervals;
        if (best != NULL && best->partition->n_intervals != whole->n_intervals)
            best = NULL;
        CpCandidate *start = NULL;
        if (i == 0 && from_best && best != NULL)
            start = cp_candidate_copy(best);
        else if (has_spare ? g_rand_boolean(rand) : can_refit && i == 0 && from_best)
            start = refit_best(worker, whole, has_spare ? rand : NULL);
        if (start != NULL) {
            climb_from(worker, whole, start, FALSE, rand);
            continue;
        }
        const gboolean is_mixed = worker->problem->randomised && g_rand_boolean(rand);
        const CpCandidate *near = g_rand_boolean(rand) ? best : NULL;
        climb_from(worker, whole, random_start(near, whole, is_mixed, rand), is_mixed, rand);
    }
}

void cp_find_by_turn(CpWorker *worker, const CpFamily *whole, guint turn, gboolean from_best, GRand *rand)
{
    const guint n_narrower =
        whole->problem->partition != NULL || whole->repeats ? 0 : g_bit_storage(whole->n_intervals - 1) - 1;
    g_autoptr(CpFamily) narrower = n_narrower > 0 && turn % 2 == 0
                                       ? cp_family_of_class(whole->problem, 2U << (turn / 2 % n_narrower))
                                       : NULL;
    cp_find(worker, narrower != NULL ? narrower : whole, from_best, rand);
}
