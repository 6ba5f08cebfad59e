/* Whether the reward of a total is negative somewhere. Only the sum of the lines counts, and only at integers
 * where it could be earned: the action is offered, the play goes on, and `until` does not hold. */
#include "core/model/compiler.h"

#include "core/model/step.h"
#include "core/question/polynomial.h"

enum {
    WORK_OF_A_PIECE = 20,
};

/* Terms that stand together in a reward, and what is known of them. */
typedef struct {
    const CpRewardTerm *first, *end;
    gboolean can_be_negative;
} Run;

typedef struct {
    CpCompiler *compiler;
    const CpQuestion *question;
    guint state, action;
    Run everywhere, in_state, by_action;
    fmpz_t counter; /* where it is negative, once that is found */
} Check;

static gboolean find_negative(fmpz_t place, Check *check, const fmpq_poly_t amount, const fmpz_t from,
                              const fmpz *to)
{
    /* FLINT's count of bits is negative just where some coefficient is. */
    const slong bits = _fmpz_vec_max_bits(amount->coeffs, amount->length);
    if (bits >= 0)
        return FALSE;
    const guint64 limbs = -bits / 64;
    return cp_compiler_spend(check->compiler, limbs * limbs / 16) &&
           cp_polynomial_first_negative(place, amount, from, to);
}

/* The terms from `first` on that have this state and action. */
static Run take_run(Check *check, const CpRewardTerm *first, guint state, guint action)
{
    const CpReward *reward = check->question->reward;
    Run run = {first, first, FALSE};
    cp_auto_fmpz(unused);
    for (; run.end < reward->terms + reward->n_terms && run.end->state == state && run.end->action == action;
         run.end++) {
        const CpCounterSpan *span = &run.end->span;
        run.can_be_negative = run.can_be_negative || find_negative(unused, check, run.end->amount, span->from,
                                                                   span->has_end ? span->to : NULL);
    }
    return run;
}

/* Shortens a piece so that the span holds all of it or none. */
static void cut_by(CpCounterSpan *piece, const CpCounterSpan *span)
{
    cp_auto_fmpz(last);
    if (fmpz_cmp(span->from, piece->from) > 0)
        fmpz_sub_ui(last, span->from, 1);
    else if (span->has_end && fmpz_cmp(span->to, piece->from) >= 0)
        fmpz_set(last, span->to);
    else
        return;
    if (!piece->has_end || fmpz_cmp(last, piece->to) < 0)
        fmpz_set(piece->to, last);
    piece->has_end = TRUE;
}

/* Ends a piece where anything changes. Gives the work done. */
static guint64 end_piece(CpCounterSpan *piece, const Check *check)
{
    const Run *runs[] = {&check->everywhere, &check->in_state, &check->by_action};
    const CpEvent *goal = check->question->goal;
    guint64 work = WORK_OF_A_PIECE;
    for (guint i = 0; i < G_N_ELEMENTS(runs); i++)
        for (const CpRewardTerm *term = runs[i]->first; term < runs[i]->end; term++, work++)
            cut_by(piece, &term->span);
    for (guint i = 0; goal != NULL && i < goal->n_parts; i++, work++)
        cut_by(piece, &goal->parts[i].span);
    return work;
}

static gboolean is_negative_in(Check *check, const CpCounterSpan *span)
{
    const CpModel *model = check->compiler->model;
    g_auto(CpStepWorth) worth;
    cp_step_worth_init(&worth);
    CpCounterSpan piece;
    cp_span_init(&piece, span->from, NULL);
    gboolean is_negative = FALSE;
    while (!is_negative && cp_span_holds(span, piece.from) && !cp_model_is_past_top(model, piece.from)) {
        piece.has_end = cp_model_highest(piece.to, model);
        cut_by(&piece, span);
        if (!cp_compiler_spend(check->compiler, end_piece(&piece, check)))
            break;
        if (!cp_event_holds(check->question->goal, check->state, piece.from)) {
            cp_step_worth(&worth, model, check->question, check->state, check->action, piece.from);
            is_negative = find_negative(check->counter, check, worth.earning, piece.from,
                                        piece.has_end ? piece.to : NULL);
        }
        if (!piece.has_end)
            break;
        fmpz_add_ui(piece.from, piece.to, 1);
    }
    cp_span_clear(&piece);
    return is_negative;
}

/* `*next` is the state's first term, and moves past its last. */
static gboolean is_negative_in_state(Check *check, const CpRewardTerm **next)
{
    const CpState *state = &check->compiler->model->states[check->state];
    const CpReward *reward = check->question->reward;
    const CpRewardTerm *own = *next;
    while (own < reward->terms + reward->n_terms && own->state == check->state && own->action != CP_NO_INDEX)
        own++;
    check->in_state = take_run(check, own, check->state, CP_NO_INDEX);
    const gboolean all_can = check->everywhere.can_be_negative || check->in_state.can_be_negative;
    for (check->action = 0; check->action < state->n_actions; check->action++) {
        check->by_action = take_run(check, *next, check->state, check->action);
        *next = check->by_action.end;
        const CpAction *action = &state->actions[check->action];
        for (guint r = 0; (all_can || check->by_action.can_be_negative) && r < action->n_rules; r++) {
            const CpRule *rule = &action->rules[r];
            const CpCounterSpan borrowed = {{*rule->from}, rule->has_end, {*rule->to}};
            if (is_negative_in(check, &borrowed))
                return TRUE;
        }
    }
    *next = check->in_state.end;
    check->action = CP_NO_INDEX;
    check->by_action = (Run){0};
    for (guint i = 0; all_can && i < state->n_stuck_spans; i++)
        if (is_negative_in(check, &state->stuck_spans[i]))
            return TRUE;
    return FALSE;
}

/* The first line that takes something away there. */
static CpPlace find_culprit(const Check *check, const CpRewardSource *source)
{
    cp_auto_fmpq(value);
    for (guint i = 0; i < source->terms->len; i++) {
        const CpRewardTerm *term = &g_array_index(source->terms, CpRewardTerm, i);
        if ((term->state != CP_NO_INDEX && term->state != check->state) ||
            (term->action != CP_NO_INDEX && term->action != check->action) ||
            !cp_span_holds(&term->span, check->counter))
            continue;
        fmpq_poly_evaluate_fmpz(value, term->amount, check->counter);
        if (fmpq_sgn(value) < 0)
            return g_array_index(source->places, CpPlace, i);
    }
    g_assert_not_reached();
}

static void refuse(const Check *check, const CpRewardSource *source)
{
    CpCompiler *compiler = check->compiler;
    const CpState *state = &compiler->model->states[check->state];
    const CpPlace question = compiler->place;
    compiler->place = find_culprit(check, source);
    g_autofree char *counter = cp_counter_is_within_limit(check->counter)
                                   ? cp_expression_of_integer(check->counter)
                                   : g_strdup("values past 10^100");
    g_autofree char *by = check->action != CP_NO_INDEX
                              ? g_strdup_printf(" by '%s'", state->actions[check->action].name)
                              : g_strdup("");
    cp_compiler_fail(
        compiler, &compiler->place.line->reward.amount,
        "the reward '%s' is negative in '%s'%s at counter %s, which the total of question '%s' does not "
        "allow: keep it at 0 or more, or ask for a discounted total or an average",
        source->reward->name, state->name, by, counter, check->question->name);
    compiler->place = question;
}

void cp_check_reward_sign(CpCompiler *compiler, const CpQuestion *question, const CpRewardSource *source)
{
    const CpReward *reward = question->reward;
    if (reward->n_terms == 0 || !cp_compiler_spend(compiler, reward->n_terms / 4))
        return;
    Check check = {.compiler = compiler, .question = question};
    const CpRewardTerm *next = reward->terms, *general = reward->terms + reward->n_terms;
    while (general > reward->terms && general[-1].state == CP_NO_INDEX)
        general--;
    check.everywhere = take_run(&check, general, CP_NO_INDEX, CP_NO_INDEX);
    for (; check.state < compiler->model->n_states && (next < general || check.everywhere.can_be_negative);
         check.state++) {
        if (is_negative_in_state(&check, &next)) {
            refuse(&check, source);
            break;
        }
    }
    fmpz_clear(check.counter);
}
