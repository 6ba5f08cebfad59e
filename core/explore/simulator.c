#include "core/explore/simulator.h"

#include "core/explore/labels.h"
#include "core/model/choices.h"
#include "core/model/objective.h"

/* A distribution as whole weights: face i comes up for draws below ends[i] that no earlier face takes. */
typedef struct {
    guint n_faces;
    fmpz *ends;
} Die;

struct CpSimulator {
    CpModel *model;
    CpQuestion *question;
    CpStrategy *strategy;
    GRand *random;
    GHashTable *dice;   /* of the mixes and rules met so far */
    gboolean *has_hope; /* by state */
    CpPlay play;
    const CpRule **rules; /* of the present state's actions at the present counter; NULL where not offered */
};

static void die_free(gpointer data)
{
    Die *die = data;
    _fmpz_vec_clear(die->ends, die->n_faces);
    g_free(die);
}

/* The probabilities lie `stride` bytes apart, as in an array of picks or of outcomes. */
static Die *die_new(const fmpq *first, gsize stride, guint n_faces)
{
    Die *die = g_new(Die, 1);
    *die = (Die){n_faces, _fmpz_vec_init(n_faces)};
    cp_auto_fmpz(total);
    fmpz_one(total);
    for (guint i = 0; i < n_faces; i++)
        fmpz_lcm(total, total, fmpq_denref((const fmpq *)((const char *)first + i * stride)));
    for (guint i = 0; i < n_faces; i++) {
        const fmpq *probability = (const fmpq *)((const char *)first + i * stride);
        fmpz_divexact(die->ends + i, total, fmpq_denref(probability));
        fmpz_mul(die->ends + i, die->ends + i, fmpq_numref(probability));
        if (i > 0)
            fmpz_add(die->ends + i, die->ends + i, die->ends + i - 1);
    }
    return die;
}

/* Uniform by rejection, so no rounding favours a face. */
static void draw_below(fmpz_t draw, GRand *random, const fmpz_t limit)
{
    const guint bits = fmpz_bits(limit);
    do {
        fmpz_set_ui(draw, g_rand_int(random) >> (31 - (bits - 1) % 32));
        for (guint word = 0; word < (bits - 1) / 32; word++) {
            fmpz_mul_2exp(draw, draw, 32);
            fmpz_add_ui(draw, draw, g_rand_int(random));
        }
    } while (fmpz_cmp(draw, limit) >= 0);
}

static guint roll(CpSimulator *simulator, const fmpq *first, gsize stride, guint n_faces)
{
    if (n_faces == 1)
        return 0;
    Die *die = g_hash_table_lookup(simulator->dice, first);
    if (!die) {
        die = die_new(first, stride, n_faces);
        g_hash_table_insert(simulator->dice, (gpointer)first, die);
    }
    cp_auto_fmpz(draw);
    draw_below(draw, simulator->random, die->ends + n_faces - 1);
    guint face = 0;
    while (fmpz_cmp(draw, die->ends + face) >= 0)
        face++;
    return face;
}

static gboolean can_meet_objective(const CpQuestion *question, const CpOutcome *outcome)
{
    if (!cp_question_is_target(question, outcome->target))
        return FALSE;
    return cp_objective_kind(question) == CP_OBJECTIVE_REACH ||
           (cp_objective_kind(question) == CP_OBJECTIVE_TOP ? outcome->update > 0 : outcome->update < 0);
}

/* The states from which some outcome that can meet the objective is in reach, whatever the counter. */
static gboolean *find_hope(const CpModel *model, const CpQuestion *question)
{
    gboolean *has_hope = g_new0(gboolean, model->n_states);
    g_autoptr(GPtrArray) sources = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    g_autoptr(GArray) pending = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint s = 0; s < model->n_states; s++)
        g_ptr_array_add(sources, g_array_new(FALSE, FALSE, sizeof(guint)));
    for (guint s = 0; s < model->n_states; s++) {
        for (guint a = 0; a < model->states[s].n_actions; a++) {
            const CpAction *action = &model->states[s].actions[a];
            for (const CpRule *rule = action->rules; rule < action->rules + action->n_rules; rule++) {
                for (const CpOutcome *o = rule->outcomes; o < rule->outcomes + rule->n_outcomes; o++)
                    g_array_append_val(can_meet_objective(question, o) ? pending : sources->pdata[o->target],
                                       s);
            }
        }
    }
    for (guint i = 0; i < pending->len; i++) {
        const guint state = g_array_index(pending, guint, i);
        const GArray *from = sources->pdata[state];
        if (!has_hope[state])
            g_array_append_vals(pending, from->data, from->len);
        has_hope[state] = TRUE;
    }
    return has_hope;
}

static gboolean look_up_rules(CpSimulator *simulator)
{
    const CpState *state = &simulator->model->states[simulator->play.state];
    gboolean has_any = FALSE;
    for (guint a = 0; a < state->n_actions; a++) {
        simulator->rules[a] = cp_action_rule_at(&state->actions[a], simulator->play.counter);
        has_any |= simulator->rules[a] != NULL;
    }
    return has_any;
}

static void arrive(CpSimulator *simulator)
{
    const CpModel *model = simulator->model;
    const CpQuestion *question = simulator->question;
    CpPlay *play = &simulator->play;
    const gboolean is_target = cp_question_is_target(question, play->state);
    if (fmpz_sgn(play->counter) < 0)
        fmpz_zero(play->counter);
    if (model->is_bounded && fmpz_cmp(play->counter, model->bound) > 0)
        fmpz_set(play->counter, model->bound);

    if (is_target && cp_objective_kind(question) == CP_OBJECTIVE_REACH)
        play->end = CP_PLAY_AT_TARGET;
    else if (fmpz_is_zero(play->counter))
        play->end = CP_PLAY_AT_ZERO;
    else if (model->is_bounded && fmpz_equal(play->counter, model->bound))
        play->end = CP_PLAY_AT_BOUND;
    else if (!look_up_rules(simulator))
        play->end = CP_PLAY_STUCK;
    else
        play->end = simulator->has_hope[play->state] ? CP_PLAY_RUNNING : CP_PLAY_HOPELESS;
    static const CpPlayEnd wanted[] = {[CP_OBJECTIVE_TERMINATE] = CP_PLAY_AT_ZERO,
                                       [CP_OBJECTIVE_REACH] = CP_PLAY_AT_TARGET,
                                       [CP_OBJECTIVE_TOP] = CP_PLAY_AT_BOUND};
    play->meets_objective = is_target && play->end == wanted[cp_objective_kind(question)];
}

void cp_simulator_next_play(CpSimulator *simulator)
{
    CpPlay *play = &simulator->play;
    play->state = simulator->question->start_state;
    fmpz_set(play->counter, simulator->question->start_counter);
    play->n_steps = 0;
    play->action = NULL;
    arrive(simulator);
}

static guint choose_action(CpSimulator *simulator)
{
    const CpPlay *play = &simulator->play;
    guint n_offered = 0, only = 0;
    for (guint a = 0; a < simulator->model->states[play->state].n_actions && n_offered < 2; a++) {
        if (simulator->rules[a]) {
            n_offered++;
            only = a;
        }
    }
    if (n_offered == 1)
        return only;
    const CpStrategy *strategy = simulator->strategy;
    const CpMix *mix =
        cp_strategy_mix(strategy, cp_partition_locate(strategy->partition, play->counter), play->state);
    return mix->picks[roll(simulator, mix->picks->probability, sizeof(CpPick), mix->n_picks)].action;
}

void cp_simulator_step(CpSimulator *simulator)
{
    CpPlay *play = &simulator->play;
    if (play->end != CP_PLAY_RUNNING)
        return;
    const guint action = choose_action(simulator);
    const CpRule *rule = simulator->rules[action];
    const CpOutcome *outcome =
        &rule->outcomes[roll(simulator, rule->outcomes->probability, sizeof(CpOutcome), rule->n_outcomes)];
    play->action = &simulator->model->states[play->state].actions[action];
    play->state = outcome->target;
    fmpz_add_si(play->counter, play->counter, outcome->update);
    play->n_steps++;
    arrive(simulator);
}

CpSimulator *cp_simulator_new(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy,
                              guint32 seed)
{
    CpSimulator *simulator = g_new0(CpSimulator, 1);
    simulator->model = cp_model_ref(model);
    simulator->question = cp_question_copy(question);
    simulator->strategy = cp_strategy_copy(strategy);
    simulator->random = g_rand_new_with_seed(seed);
    simulator->dice = g_hash_table_new_full(NULL, NULL, NULL, die_free);
    simulator->has_hope = find_hope(model, question);
    guint most_actions = 1;
    for (guint s = 0; s < model->n_states; s++)
        most_actions = MAX(most_actions, model->states[s].n_actions);
    simulator->rules = g_new0(const CpRule *, most_actions);
    fmpz_init(simulator->play.counter);
    cp_simulator_next_play(simulator);
    return simulator;
}

void cp_simulator_free(CpSimulator *simulator)
{
    fmpz_clear(simulator->play.counter);
    g_free(simulator->rules);
    g_free(simulator->has_hope);
    g_hash_table_unref(simulator->dice);
    g_rand_free(simulator->random);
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

const char *cp_play_end_name(CpPlayEnd end)
{
    static const char *const names[] = {"running", "zero", "bound", "target", "stuck", "hopeless"};
    return names[end];
}

char *cp_play_describe(const CpPlay *play, const CpModel *model)
{
    g_autofree char *counter = cp_counter_text(model, play->counter);
    GString *text = g_string_new(NULL);
    g_string_printf(text, "Step %" G_GUINT64_FORMAT ": in %s with %s %s", play->n_steps,
                    model->states[play->state].name, model->counter_name, counter);
    if (play->action)
        g_string_append_printf(text, ", after %s", play->action->name);
    if (play->meets_objective)
        g_string_append(text, ". The play meets the objective.");
    else if (play->end == CP_PLAY_STUCK)
        g_string_append(text, ". No action is on offer, so the play stays here and misses the objective.");
    else if (play->end == CP_PLAY_HOPELESS)
        g_string_append(text, ". Nothing leads from here to the objective.");
    else
        g_string_append(text,
                        play->end == CP_PLAY_RUNNING ? "." : ". The play ends, and misses the objective.");
    return g_string_free(text, FALSE);
}
