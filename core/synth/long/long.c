#include "core/synth/long/long.h"

#include "core/synth/long/certify.h"
#include "core/synth/long/endless.h"
#include "core/synth/long/extremes.h"
#include "core/synth/long/simplify.h"
#include "core/synth/long/witness.h"

enum {
    DEFAULT_BITS = 30,
    ROUGH_BITS = 4,
    MAX_BITS = 100,
    CHOICE_BITS = 16, /* by which the gains that are passed over lie within the gap */
    FAR_BITS = 10,
    TAIL_BITS = 48,
    WIDE_TAIL_BITS = 88,
    WIDEST_TAIL_BITS = 104, /* a longer tail has a smaller bonus, which an average with a large bias needs */
    MAX_PERIOD = 12,
    RAGGED_INTERVALS = 150, /* so many suggest a choice that depends on a period */
    MAX_RESTARTS = 8,
    IDLE_ROUNDS = 24,
    FIRST_OFFER_MICROSECONDS = 100000,
};

/* The question asked, or one that serves its proof. */
typedef struct {
    const CpModel *model;
    const CpQuestion *question;
    const CpControl *control;
    int bits;             /* of the gap, or 0 where any finite limit will do */
    CpStanding *standing; /* NULL in one that serves */
    arf_t limit;          /* of the game */
    CpLongShape shape;    /* it comes with its price alone */
    gint64 began, next_offer;
    GError *error;
} Task;

static void run(Task *task);

static gboolean is_done(const Task *task)
{
    const CpStanding *standing = task->standing;
    return standing != NULL ? standing->strategy != NULL && cp_standing_is_settled(standing)
                            : arf_is_finite(task->limit);
}

static void offer(Task *task, const CpLongIteration *iteration)
{
    for (guint repeats = 0; task->standing != NULL && repeats < MIN(task->shape.period, 2); repeats++) {
        g_autoptr(CpStrategy) strategy = cp_long_witness(iteration->blocks->game, iteration->policy, repeats);
        if (strategy != NULL)
            cp_standing_try(task->standing, strategy, task->control);
    }
    gint64 now = g_get_monotonic_time();
    task->next_offer = now + MAX(now - task->began, FIRST_OFFER_MICROSECONDS);
}

static void set_limit(const Task *task, const arf_t limit)
{
    cp_auto_value(value);
    cp_value_forget(&value, cp_question_range(task->question));
    cp_auto_arb(ball);
    arb_set_arf(ball, limit);
    if (!task->standing->maximise)
        arb_neg(ball, ball);
    if (arb_is_finite(ball))
        cp_value_set_ball(&value, ball);
    else
        cp_value_set_infinite(&value, arf_sgn(arb_midref(ball)));
    cp_standing_limit(task->standing, &value);
}

/* Gives the limit of its game, or inf. */
static void serve(arf_t limit, Task *other)
{
    arf_init(other->limit);
    run(other);
    arf_swap(limit, other->limit);
    arf_clear(other->limit);
    g_clear_error(&other->error);
}

/* Takes the question. */
static void bound_other(arf_t limit, const Task *task, CpQuestion *question, int bits)
{
    serve(limit, &(Task){task->model, question, task->control, .bits = bits});
    cp_question_free(question);
}

/* Whether the policy's value is one that only another question can prove best. */
static gboolean prove_extreme(Task *task, const CpLongGame *game, const CpReal *value)
{
    const CpQuestion *asked = task->question;
    gboolean maximise = task->standing->maximise, is_zero = FALSE;
    gboolean must_arrive = cp_question_must_arrive(asked);
    CpReal gain = cp_long_gain(value);
    cp_auto_arf(limit);
    if (must_arrive && !maximise && cp_long_is_infinite(value)) {
        bound_other(limit, task, cp_long_ask_miss(asked), ROUGH_BITS);
        if (arf_sgn(limit) < 0)
            arf_neg_inf(task->limit);
    } else if (must_arrive && maximise && cp_long_is_negligible(value)) {
        bound_other(limit, task, cp_question_copy(asked), 0);
        if (arf_is_finite(limit))
            bound_other(limit, task, cp_long_ask_discounted(asked), ROUGH_BITS);
        is_zero = arf_is_zero(limit);
    } else if (asked->measure == CP_MEASURE_AVOID && maximise && cp_long_is_negligible(value)) {
        bound_other(limit, task, cp_long_ask_time(asked), 0);
        is_zero = arf_is_finite(limit);
    } else if (asked->measure == CP_MEASURE_AVERAGE && cp_long_is_negligible(&gain) &&
               cp_long_never_earns(game)) {
        is_zero = TRUE;
    } else if (asked->measure == CP_MEASURE_AVERAGE && cp_long_is_negligible(&gain)) {
        bound_other(limit, task, cp_long_ask_total(asked), 0);
        is_zero = arf_is_finite(limit);
    } else {
        return FALSE;
    }
    if (is_zero)
        arf_zero(task->limit);
    return TRUE;
}

/* An average may be that of the plays that go on, times their share. */
static void prove_for_survivors(Task *task, CpLongIteration *plain, const CpReal *value)
{
    CpQuestion *question =
        cp_long_ask_survival(task->model, task->question, value->sign > 0 ? CP_MAXIMISE : CP_MINIMISE);
    if (question == NULL)
        return;
    cp_auto_arf(survival);
    bound_other(survival, task, question, task->bits + 4);
    arf_mul_si(survival, survival, value->sign, ARF_PREC_EXACT, ARF_RND_DOWN);
    if (arf_is_finite(survival) && arf_sgn(survival) > 0)
        cp_long_certify(task->limit, plain, &(CpLongAim){task->bits, survival}, task->control);
}

/* Where an average must balance rising and falling moves, the values go on rising with the counter, and no
 * bonus is small enough. With their slope as the counter's price they are level. */
static void prove_with_price(Task *task, const CpLongValues *values)
{
    cp_auto_fmpq(price);
    if (!cp_long_far_slope(price, values))
        return;
    cp_auto_arf(limit);
    serve(limit, &(Task){task->model, task->question, task->control, task->bits, .shape.price = price});
    arf_min(task->limit, task->limit, limit);
}

static void limit_exactly(Task *task, int probability)
{
    arf_set_si(task->limit, task->standing->maximise ? probability : -probability);
    set_limit(task, task->limit);
}

/* No ceiling tells a probability of 1 from one just below it. */
static void decide_certainty(Task *task)
{
    const CpQuestion *asked = task->question;
    if (task->standing->verdict != CP_VERDICT_UNKNOWN || !cp_question_is_probability(asked) ||
        !fmpq_is_one(asked->threshold))
        return;
    const gboolean by_time = !task->standing->maximise && asked->measure == CP_MEASURE_REACH;
    cp_auto_arf(limit);
    bound_other(limit, task, by_time ? cp_long_ask_time(asked) : cp_long_ask_complement(asked),
                by_time ? 0 : ROUGH_BITS);
    if (task->standing->maximise && arf_sgn(limit) < 0)
        task->standing->verdict = CP_VERDICT_NO;
    else if (!task->standing->maximise && (by_time ? arf_is_finite(limit) : arf_is_zero(limit)))
        limit_exactly(task, 1);
}

static CpLongProof prove(Task *task, CpLongIteration *plain)
{
    cp_control_report(task->control, "Proving the limit", -1);
    CpReal value = cp_long_value_at(plain->values, plain->blocks->game->start);
    CpLongProof proof = CP_LONG_UNPROVED;
    if (task->standing == NULL || !prove_extreme(task, plain->blocks->game, &value)) {
        proof = cp_long_certify(task->limit, plain, &(CpLongAim){task->bits, NULL}, task->control);
        if (proof == CP_LONG_UNPROVED && task->question->measure == CP_MEASURE_AVERAGE)
            prove_for_survivors(task, plain, &value);
        if (task->standing != NULL && task->question->measure == CP_MEASURE_AVERAGE &&
            plain->blocks->game->has_tail && proof == CP_LONG_UNPROVED && !arf_is_finite(task->limit))
            prove_with_price(task, plain->values);
    }
    if (task->standing != NULL && !arf_is_pos_inf(task->limit))
        set_limit(task, task->limit);
    if (task->standing != NULL && proof != CP_LONG_OUTDONE)
        decide_certainty(task);
    return proof;
}

/* A pattern that has gone on for long is taken to go on for ever. */
static guint wanted_period(const CpLongIteration *iteration)
{
    const CpLongGame *game = iteration->blocks->game;
    guint most = MAX_PERIOD / game->shape.period, period = cp_long_period(game, iteration->policy, most);
    if (period <= 1 && iteration->policy->len > game->n_zones + RAGGED_INTERVALS &&
        iteration->n_rounds > IDLE_ROUNDS)
        return cp_long_pattern(iteration->policy, most);
    return period;
}

static CpLongProgress converge(Task *task, CpLongIteration *iteration)
{
    CpLongProgress progress = iteration->values != NULL ? CP_LONG_IMPROVED : CP_LONG_STUCK;
    cp_control_report(task->control, "Improving the strategy", -1);
    for (guint n_idle = 0; progress == CP_LONG_IMPROVED;) {
        if (g_get_monotonic_time() >= task->next_offer)
            offer(task, iteration);
        if (task->standing != NULL && task->standing->verdict == CP_VERDICT_YES)
            return CP_LONG_STUCK;
        /* Only the other starts can still gain. */
        if (is_done(task) && ++n_idle > IDLE_ROUNDS)
            break;
        progress = cp_long_iteration_step(iteration, task->control);
        const CpLongGame *game = iteration->blocks->game;
        if (iteration->policy->len > game->n_zones + RAGGED_INTERVALS && wanted_period(iteration) > 1)
            break;
    }
    offer(task, iteration);
    return progress;
}

/* Gives the period that its last policy has. */
static guint solve_game(Task *task, const CpLongGame *game)
{
    g_autoptr(CpLongIteration) plain = cp_long_iteration_new(
        cp_long_blocks_new(game, NULL), (task->bits > 0 ? task->bits : DEFAULT_BITS) + CHOICE_BITS);
    cp_long_iteration_start(plain, cp_long_policy_first(plain->blocks), task->control);
    CpLongProof proof = CP_LONG_OUTDONE;
    for (guint n_restarts = 0; proof == CP_LONG_OUTDONE && n_restarts < MAX_RESTARTS; n_restarts++) {
        converge(task, plain);
        if (is_done(task) || plain->values == NULL || cp_control_stopped(task->control))
            break;
        /* Values that repeat with a period fit no formula. */
        if (wanted_period(plain) > 1)
            break;
        proof = prove(task, plain);
    }
    if (task->standing != NULL && is_done(task) && plain->values != NULL) {
        task->standing->is_unattained = cp_long_is_receding(plain->values, task->bits, task->control);
        if (!task->standing->is_unattained)
            cp_long_simplify(task->standing, plain->values, task->bits, task->control);
    }
    return MAX(wanted_period(plain), cp_long_pattern(plain->policy, MAX_PERIOD / game->shape.period));
}

static void prove_on_graph(Task *task, const CpLongGame *game)
{
    const CpQuestion *question = task->question;
    const gboolean shuns_goal = question->measure == (game->sense > 0 ? CP_MEASURE_AVOID : CP_MEASURE_REACH);
    if (shuns_goal && cp_long_always_arrives(game, task->control)) {
        limit_exactly(task, question->measure == CP_MEASURE_REACH);
    } else if (game->sense < 0 && question->measure == CP_MEASURE_TOTAL && !question->is_discounted &&
               cp_long_is_endless(game, task->control)) {
        arf_neg_inf(task->limit);
        set_limit(task, task->limit);
    }
}

static void run(Task *task)
{
    arf_pos_inf(task->limit);
    task->began = g_get_monotonic_time();
    const gboolean is_average = task->question->measure == CP_MEASURE_AVERAGE;
    const int last_tail_bits = is_average ? WIDEST_TAIL_BITS : WIDE_TAIL_BITS;
    task->shape = (CpLongShape){1, MAX(task->bits, DEFAULT_BITS) + FAR_BITS,
                                is_average ? WIDE_TAIL_BITS : TAIL_BITS, task->shape.price};
    while (!is_done(task)) {
        g_autoptr(CpLongGame) game =
            cp_long_game_new(task->model, task->question, &task->shape, task->control, &task->error);
        if (game == NULL)
            return;
        if (task->standing != NULL)
            prove_on_graph(task, game);
        guint period = solve_game(task, game);
        if (period > 1)
            task->shape.period *= period;
        else if (game->has_tail && task->shape.tail_bits < last_tail_bits)
            task->shape.tail_bits = last_tail_bits;
        else
            return;
    }
}

void cp_long_solve(CpStanding *standing, const CpControl *control)
{
    slong bits =
        (slong)fmpz_bits(fmpq_denref(standing->gap)) - (slong)fmpz_bits(fmpq_numref(standing->gap)) + 1;
    Task task = {.model = standing->model,
                 .question = standing->question,
                 .control = control,
                 .bits = (int)CLAMP(bits, DEFAULT_BITS, MAX_BITS),
                 .standing = standing};
    arf_init(task.limit);
    run(&task);
    g_clear_pointer(&standing->obstacle, g_free);
    if (!is_done(&task) && !cp_control_stopped(control))
        standing->obstacle = g_strdup(task.error != NULL ? task.error->message
                                                         : "no limit as close as the gap could be proved");
    g_clear_error(&task.error);
    arf_clear(task.limit);
}
