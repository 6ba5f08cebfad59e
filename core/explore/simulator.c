#include "core/explore/simulator.h"

#include <math.h>

#include "core/explore/dice.h"
#include "core/explore/rough.h"
#include "core/explore/tariff.h"
#include "core/graph/graph.h"
#include "core/model/step.h"

/* See CP_PLAY_FADED. */
#define LEAST_WEIGHT (1.0L / 64)

enum {
    N_SITES = 1 << 12
};

/* What holds in a configuration. Plays keep returning to the same ones, so the latest are remembered. */
typedef struct {
    gboolean is_known;
    guint state;
    fmpz_t counter;
    CpFate fate;
    CpPlayEnd end;
    const CpMix *mix;
    guint n_taken;      /* how many rules the state may move by */
    guint action;       /* of the last of them */
    const CpRule *rule; /* likewise */
} Site;

struct CpSimulator {
    CpModel *model;
    CpQuestion *question;
    CpStrategy *strategy;
    CpDice *dice;
    CpTariff *tariff;  /* NULL where neither time nor earnings are followed */
    guint8 *has_hope;  /* by state; NULL where missing the goal settles nothing */
    long double decay; /* the discount makes a time t count exp(-decay * t) times */

    CpPlay play;
    long double weight;
    const Site *here;
    Site sites[N_SITES];
};

static gboolean can_enter(const CpEventPart *part, const CpModel *model, const CpOutcome *outcome)
{
    const CpCounterSpan *span = &part->span;
    if (!part->states[outcome->target])
        return FALSE;
    if (outcome->reset != CP_NO_INDEX)
        return cp_span_holds(span, model->reset_values + outcome->reset);
    if (span->has_end && fmpz_cmp_ui(span->to, cp_model_lowest(model)) < 0)
        return outcome->update < 0;
    return fmpz_sgn(span->from) <= 0 || !cp_step_has_ended(model, span->from) || outcome->update > 0;
}

/* The states from which some outcome that can enter the goal is in reach, whatever the counter. */
static guint8 *find_hope(const CpModel *model, const CpEvent *goal)
{
    guint8 *has_hope = g_new0(guint8, model->n_states);
    g_autoptr(GArray) backwards = cp_graph_arcs_new();
    for (guint s = 0; s < model->n_states; s++)
        cp_for_rules_of (rule, &model->states[s])
            for (guint o = 0; o < rule->n_outcomes; o++) {
                cp_graph_arcs_add(backwards, rule->outcomes[o].target, s);
                for (guint i = 0; i < goal->n_parts; i++)
                    has_hope[s] |= can_enter(&goal->parts[i], model, &rule->outcomes[o]);
            }
    g_auto(CpGraph) graph;
    cp_graph_init(&graph, model->n_states, backwards);
    cp_graph_reach(has_hope, &graph);
    return has_hope;
}

static void note_rule(guint action, const CpRule *rule, const CpPick *pick, gpointer user_data)
{
    Site *site = user_data;
    site->n_taken++;
    site->action = action;
    site->rule = rule;
}

static CpPlayEnd survey(Site *site, const CpSimulator *simulator)
{
    const CpStrategy *strategy = simulator->strategy;
    const gboolean has_ended = cp_step_has_ended(simulator->model, site->counter);
    site->fate = cp_question_fate(simulator->question, site->state, site->counter);
    if (site->fate == CP_FATE_GOAL &&
        (!has_ended || cp_event_holds_always(simulator->question->goal, site->state)))
        return CP_PLAY_AT_TARGET;
    if (has_ended)
        return fmpz_is_zero(site->counter) ? CP_PLAY_AT_ZERO : CP_PLAY_AT_BOUND;
    if (site->fate == CP_FATE_BARRIER)
        return CP_PLAY_AT_BARRIER;
    site->mix =
        cp_strategy_mix(strategy, cp_partition_locate(strategy->partition, site->counter), site->state);
    site->n_taken = 0;
    cp_foreach_rule_taken(&simulator->model->states[site->state], site->mix, site->counter, note_rule, site);
    if (site->n_taken == 0)
        return CP_PLAY_STUCK;
    return simulator->has_hope && !simulator->has_hope[site->state] ? CP_PLAY_HOPELESS : CP_PLAY_RUNNING;
}

static const Site *find_site(CpSimulator *simulator, guint state, const fmpz_t counter)
{
    Site *site = &simulator->sites[(fmpz_fdiv_ui(counter, N_SITES) + state * 1021UL) % N_SITES];
    if (!site->is_known || site->state != state || !fmpz_equal(site->counter, counter)) {
        site->is_known = TRUE;
        site->state = state;
        fmpz_set(site->counter, counter);
        site->end = survey(site, simulator);
    }
    return site;
}

/* What a play that is over counts for in a total or an average. */
static long double final_value(CpSimulator *simulator, gboolean is_in_goal)
{
    const CpQuestion *question = simulator->question;
    const CpPlay *play = &simulator->play;
    const long double for_ever =
        play->end == CP_PLAY_STUCK
            ? cp_tariff_price(simulator->tariff, play->state, CP_NO_INDEX, play->counter).per_time
            : 0;
    long double value = for_ever;
    if (question->is_discounted) {
        const long double loss =
            simulator->model->is_continuous ? simulator->decay : -expm1l(-simulator->decay);
        value = play->earned + (for_ever != 0 ? simulator->weight * for_ever / loss : 0);
    } else if (question->measure == CP_MEASURE_TOTAL) {
        if (for_ever > 0 || (question->goal && !is_in_goal))
            return INFINITY;
        value = play->earned;
    }
    return isfinite(value) ? value : NAN; /* an overflow proves nothing */
}

static void arrive(CpSimulator *simulator, gboolean fades)
{
    const CpQuestion *question = simulator->question;
    CpPlay *play = &simulator->play;
    simulator->here = find_site(simulator, play->state, play->counter);
    const CpFate fate = simulator->here->fate;
    play->end = fades ? CP_PLAY_FADED : simulator->here->end;
    if (play->end == CP_PLAY_RUNNING)
        return;
    if (question->reward)
        play->value = final_value(simulator, fate == CP_FATE_GOAL);
    else
        play->meets_objective = (fate == CP_FATE_GOAL) == (question->measure == CP_MEASURE_REACH);
}

void cp_simulator_next_play(CpSimulator *simulator)
{
    CpPlay *play = &simulator->play;
    fmpz_clear(play->counter);
    *play = (CpPlay){.state = simulator->question->start_state};
    fmpz_init_set(play->counter, simulator->question->start_counter);
    simulator->weight = 1;
    arrive(simulator, FALSE);
}

/* Lets the time of a step pass. Returns whether the discount ends the play. */
static gboolean earn(CpSimulator *simulator, guint action)
{
    CpPlay *play = &simulator->play;
    const CpPrice price = cp_tariff_price(simulator->tariff, play->state, action, play->counter);
    const gboolean is_continuous = simulator->model->is_continuous;
    const long double time = is_continuous ? cp_dice_wait(simulator->dice) / price.rate : 1;
    const long double decay = simulator->decay * time, lost = decay > 0 ? -expm1((double)-decay) : 0;
    const long double counted = is_continuous && lost > 0 ? lost / simulator->decay : time;
    play->time += time;
    play->earned += simulator->weight * (price.once + price.per_time * counted);
    if (simulator->weight < LEAST_WEIGHT)
        return cp_dice_wait(simulator->dice) < decay;
    simulator->weight *= 1 - lost;
    return FALSE;
}

void cp_simulator_step(CpSimulator *simulator)
{
    CpPlay *play = &simulator->play;
    if (play->end != CP_PLAY_RUNNING)
        return;
    const Site *here = simulator->here;
    const CpAction *actions = simulator->model->states[play->state].actions;
    guint action = here->action;
    const CpRule *rule = here->rule;
    if (here->n_taken > 1) {
        const CpPick *picks = here->mix->picks;
        action =
            picks[cp_dice_roll(simulator->dice, picks->probability, sizeof(CpPick), here->n_taken)].action;
        rule = cp_action_rule_at(&actions[action], play->counter);
    }
    const CpOutcome *outcome = &rule->outcomes[cp_dice_roll(simulator->dice, rule->outcomes->probability,
                                                            sizeof(CpOutcome), rule->n_outcomes)];
    const gboolean fades = simulator->tariff && earn(simulator, action);
    play->action = &actions[action];
    play->state = outcome->target;
    cp_step_land(play->counter, simulator->model, play->counter, outcome);
    play->n_steps++;
    arrive(simulator, fades);
}

static long double decay_of(const CpModel *model, const CpQuestion *question)
{
    if (model->is_continuous)
        return cp_rough_of_fraction(question->discount);
    cp_auto_fmpq(change);
    fmpq_sub_si(change, question->discount, 1);
    return -log1pl(cp_rough_of_fraction(change));
}

CpSimulator *cp_simulator_new(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy,
                              guint32 seed)
{
    CpSimulator *simulator = g_new0(CpSimulator, 1);
    simulator->model = cp_model_ref(model);
    simulator->question = cp_question_copy(question);
    simulator->strategy = cp_strategy_copy(strategy);
    simulator->dice = cp_dice_new(seed);
    if (question->reward || model->is_continuous)
        simulator->tariff = cp_tariff_new(model, question->reward);
    if (question->is_discounted)
        simulator->decay = decay_of(model, question);
    else if (question->goal)
        simulator->has_hope = find_hope(model, question->goal);
    cp_simulator_next_play(simulator);
    return simulator;
}

void cp_simulator_free(CpSimulator *simulator)
{
    fmpz_clear(simulator->play.counter);
    for (guint i = 0; i < N_SITES; i++)
        fmpz_clear(simulator->sites[i].counter);
    g_free(simulator->has_hope);
    g_clear_pointer(&simulator->tariff, cp_tariff_free);
    cp_dice_free(simulator->dice);
    cp_strategy_free(simulator->strategy);
    cp_question_free(simulator->question);
    cp_model_unref(simulator->model);
    g_free(simulator);
}

const CpModel *cp_simulator_model(const CpSimulator *simulator)
{
    return simulator->model;
}

const CpQuestion *cp_simulator_question(const CpSimulator *simulator)
{
    return simulator->question;
}

const CpPlay *cp_simulator_play(const CpSimulator *simulator)
{
    return &simulator->play;
}
