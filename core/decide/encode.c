#include "core/decide/encode.h"

#include <string.h>

#include "core/base/error.h"
#include "core/chain/blocks/precision.h"
#include "core/chain/compressed/retained.h"
#include "core/chain/process/stretches.h"
#include "core/chain/tail/tail.h"
#include "core/model/objective.h"

/* A table is a passage of terms, without its last column: what a row lacks is lost. */
typedef const CpTerm *Entry;

typedef struct {
    CpFormula *formula;
    CpEquations *equations;
    const CpModel *model;
    const CpQuestion *question;
    const CpStrategy *strategy;
    const CpEncodeOptions *options;
    const CpControl *control;
    const CpProcess *process;
    const CpWalk *walk;
    CpRetainedOptions layout_options;
    guint n_exits; /* of a table: the last is "won" */
    GError *error;
} Encoder;

/* What the nodes of a system are: the phases at each of some counter values. */
typedef struct {
    const Encoder *encoder;
    const CpRetained *retained; /* its columns, from the second; or NULL for `counter` alone */
    const fmpz *counter;
    const fmpz *ends[2]; /* the counter values of the exits; NULL for the value of the objective */
} Legend;

static void append_configuration(GString *text, const Encoder *self, guint phase, const fmpz_t counter)
{
    const CpPhase *named = &self->walk->phases[phase];
    g_autofree char *number = cp_fmpz_text(counter);
    g_string_append_printf(text, "(%s, %s", self->model->states[named->state].name, number);
    if (named->steps_to_go != 0)
        g_string_append_printf(text, ", %+d", named->steps_to_go);
    g_string_append_c(text, ')');
}

static char *explain(guint node, guint exit, gconstpointer user_data)
{
    const Legend *legend = user_data;
    const CpWalk *walk = legend->encoder->walk;
    GString *text = g_string_new("from ");
    if (legend->retained == NULL)
        append_configuration(text, legend->encoder, node, legend->counter);
    else
        append_configuration(text, legend->encoder, node % walk->n_level,
                             cp_retained_column(legend->retained, 1 + node / walk->n_level)->counter);
    if (legend->ends[CP_JUMP_DOWN] == NULL) {
        g_string_append(text, " to the objective");
    } else if (exit == cp_walk_width(walk)) {
        g_string_append(text, " to a target, within a jump");
    } else {
        g_string_append(text, " to ");
        append_configuration(text, legend->encoder, cp_walk_column_phase(walk, exit),
                             legend->ends[exit >= walk->count[CP_JUMP_DOWN]]);
    }
    return g_string_free(text, FALSE);
}

static Entry *solve_jumps(const Encoder *self, const CpSystem *system, const fmpz_t counter,
                          const fmpz_t jump)
{
    cp_auto_fmpz(below);
    cp_auto_fmpz(above);
    fmpz_sub(below, counter, jump);
    fmpz_add(above, counter, jump);
    const Legend legend = {self, NULL, counter, {below, above}};
    return cp_system_solve(system, 'x', explain, &legend);
}

typedef struct {
    const Encoder *encoder;
    CpSystem *system;
    guint phase, interval;
} Mover;

static void add_move(const Mover *mover, guint target, int update, const CpTerm *probability)
{
    const CpWalk *walk = mover->encoder->walk;
    const guint node = cp_walk_move_target(walk, target, update);
    if (node < walk->n_phases + mover->encoder->n_exits)
        cp_system_add(mover->system, mover->phase, node, probability);
}

static void add_rule(guint action, const CpRule *rule, const CpPick *pick, gpointer user_data)
{
    const Mover *mover = user_data;
    const Encoder *self = mover->encoder;
    const guint state = self->walk->phases[mover->phase].state;
    const CpTerm *weight =
        pick == NULL ? cp_term_integer(self->formula, 1)
        : self->options->weight == NULL
            ? cp_term_number(self->formula, pick->probability)
            : self->options->weight(mover->interval, state, pick->action, self->options->weight_data);
    for (const CpOutcome *outcome = rule->outcomes; outcome < rule->outcomes + rule->n_outcomes; outcome++)
        add_move(
            mover, cp_process_target(self->process, outcome->target), outcome->update,
            cp_term_multiply(self->formula, cp_term_number(self->formula, outcome->probability), weight));
}

/* Its rows are all the phases, of which a level's come first. */
static Entry *unit_step(const Encoder *self, const fmpz_t counter)
{
    const CpProcess *process = self->process;
    const CpStretch *stretch = &process->stretches[cp_process_find_stretch(process, counter)];
    g_autoptr(CpSystem) system = cp_system_new(self->equations, self->walk->n_phases, self->n_exits);
    Mover mover = {self, system, 0, cp_stretch_run_at(stretch, counter)->interval};
    for (; mover.phase < self->walk->n_phases; mover.phase++) {
        const CpPhase phase = self->walk->phases[mover.phase];
        if (phase.steps_to_go != 0)
            add_move(&mover, phase.state, phase.steps_to_go, cp_term_integer(self->formula, 1));
        else
            cp_foreach_rule_taken(&self->model->states[phase.state],
                                  cp_strategy_mix(self->strategy, mover.interval, phase.state), counter,
                                  add_rule, &mover);
    }
    cp_auto_fmpz(one);
    fmpz_one(one);
    return solve_jumps(self, system, counter, one);
}

/* A step, and then the rows of `sides` for its direction, which may lead back to it. */
static Entry *leap(const Encoder *self, const Entry *step, const Entry *const sides[2], const fmpz_t counter,
                   const fmpz_t jump)
{
    const CpWalk *walk = self->walk;
    const guint n = walk->n_level, won = self->n_exits - 1;
    g_autoptr(CpSystem) system = cp_system_new(self->equations, n, self->n_exits);
    g_autofree Entry *row = g_new(Entry, n + self->n_exits);
    for (guint p = 0; p < n && cp_equations_check(self->equations, NULL); p++) {
        memset((gpointer)row, 0, (n + self->n_exits) * sizeof *row);
        row[n + won] = step[p * self->n_exits + won];
        for (guint first = 0; first < won; first++) {
            const CpJumpDirection direction = cp_walk_column_direction(walk, first);
            const Entry *side = sides[direction] + (gsize)cp_walk_column_phase(walk, first) * self->n_exits;
            for (guint second = 0; step[p * self->n_exits + first] != NULL && second <= won; second++) {
                const gboolean returns = second < won && cp_walk_column_direction(walk, second) != direction;
                Entry *sum = &row[returns ? cp_walk_column_phase(walk, second) : n + second];
                *sum = cp_term_add(
                    self->formula, *sum,
                    cp_term_multiply(self->formula, step[p * self->n_exits + first], side[second]));
            }
        }
        for (guint target = 0; target < n + self->n_exits; target++)
            cp_system_add(system, p, target, row[target]);
    }
    return solve_jumps(self, system, counter, jump);
}

static Entry *solve_layout(Encoder *self, const CpRetained *retained, gboolean is_gap);

/* For a cyclic strategy: one step of the paper's one-counter chain, whose counter counts periods. */
static Entry *period_step(Encoder *self, const CpRung *rung)
{
    g_autofree Entry *step = unit_step(self, rung->counter);
    if (fmpz_is_one(rung->period) || self->error != NULL)
        return g_steal_pointer(&step);
    g_autoptr(CpRetained) gap =
        cp_retained_new_gap(self->process, rung->counter, rung->period, &self->layout_options, &self->error);
    if (gap == NULL)
        return g_steal_pointer(&step);
    g_autofree Entry *exits = solve_layout(self, gap, TRUE);
    const gsize column_size = (gsize)self->walk->n_level * self->n_exits;
    const Entry *const sides[] = {exits + (gap->columns->len - 3) * column_size, exits};
    return leap(self, step, sides, rung->counter, rung->period);
}

/* G = D + U G G, with "won" on the way. */
static const CpTerm *descent_image(const Encoder *self, const Entry *step, const Entry *descent, guint p,
                                   guint exit)
{
    const CpWalk *walk = self->walk;
    CpFormula *formula = self->formula;
    const CpTerm *image = step[p * self->n_exits + exit];
    for (guint up = walk->count[CP_JUMP_DOWN]; up < cp_walk_width(walk); up++) {
        const Entry *first = descent + (gsize)cp_walk_column_phase(walk, up) * self->n_exits;
        const CpTerm *twice = exit == self->n_exits - 1 ? first[exit] : NULL;
        for (guint q = 0; step[p * self->n_exits + up] != NULL && q < walk->count[CP_JUMP_DOWN]; q++)
            twice = cp_term_add(formula, twice,
                                cp_term_multiply(formula, first[q], descent[q * self->n_exits + exit]));
        image = cp_term_add(formula, image, cp_term_multiply(formula, step[p * self->n_exits + up], twice));
    }
    return image;
}

static void define_descent(const Encoder *self, const CpTail *tail, const Entry *step, const Entry *descent)
{
    CpFormula *formula = self->formula;
    for (guint p = 0; p < self->walk->n_level && cp_equations_check(self->equations, NULL); p++) {
        const Entry *row = descent + (gsize)p * self->n_exits;
        const CpTerm *total = NULL;
        for (guint exit = 0; exit < self->n_exits; exit++)
            total = cp_term_add(formula, total, row[exit]);
        const gboolean is_whole =
            self->options->weight == NULL && cp_matrix_is_zero(tail->support, p, self->n_exits);
        const CpTerm *mass = cp_term_relate(formula, total, is_whole ? CP_TERM_EQUAL : CP_TERM_AT_MOST,
                                            cp_term_integer(formula, 1));
        for (guint exit = 0; exit < self->n_exits; exit++) {
            if (row[exit] == NULL || cp_term_value(row[exit]) != NULL)
                continue;
            const CpTerm *image = descent_image(self, step, descent, p, exit);
            cp_equations_define(self->equations, row[exit],
                                cp_term_relate(formula, row[exit], CP_TERM_EQUAL, image));
            cp_equations_define(self->equations, row[exit],
                                cp_term_relate(formula, NULL, CP_TERM_AT_MOST, row[exit]));
            cp_equations_define(self->equations, row[exit], mass);
        }
    }
}

static Entry *descend(Encoder *self, const CpRung *rung, const Entry *step)
{
    Entry *descent = g_new0(Entry, (gsize)self->walk->n_level * self->n_exits + 1);
    cp_auto_fmpz(base);
    fmpz_sub(base, rung->counter, rung->period);
    CpArith rationals = cp_arith_cheap_rational(self->control);
    g_autoptr(CpTail) tail = cp_tail_new_with_period(self->walk, base, rung->period, &rationals);
    if (tail == NULL) {
        if (self->error == NULL)
            cp_arith_check(&rationals, &self->error);
        return descent;
    }
    g_autoptr(CpMatrix) known = self->options->substitutes && self->options->weight == NULL
                                    ? cp_tail_known_descent(tail, &rationals)
                                    : NULL;
    const Legend legend = {self, NULL, rung->counter, {base, base}};
    for (guint i = 0; i < self->walk->n_level * self->n_exits; i++) {
        const guint p = i / self->n_exits, exit = i % self->n_exits;
        if (cp_matrix_is_zero(tail->support, p, exit))
            continue;
        const fmpq *value = known != NULL ? cp_rational_value(cp_matrix_at(known, p, exit)) : NULL;
        g_autofree char *meaning = explain(p, exit, &legend);
        descent[i] = value != NULL ? cp_term_number(self->formula, value)
                                   : cp_term_variable(self->formula, 'g', meaning);
    }
    define_descent(self, tail, step, descent);
    return descent;
}

static GPtrArray *make_tables(Encoder *self, const CpRetained *retained)
{
    GPtrArray *tables = g_ptr_array_new_with_free_func(g_free);
    cp_auto_fmpz(jump);
    cp_auto_fmpz(counter);
    for (guint t = 0; t < retained->rungs->len; t++) {
        const CpRung *rung = cp_retained_rung(retained, t);
        if (rung->height > 0) {
            const Entry *const halves[] = {tables->pdata[t - 1], tables->pdata[t - 1]};
            fmpz_mul_2exp(jump, rung->period, rung->height);
            fmpz_sub(counter, rung->counter, rung->period);
            fmpz_add(counter, counter, jump);
            g_ptr_array_add(tables, (gpointer)leap(self, halves[0], halves, counter, jump));
        } else if (rung->kind == CP_RUNG_DESCENT) {
            g_autofree Entry *step = period_step(self, rung);
            g_ptr_array_add(tables, (gpointer)descend(self, rung, step));
        } else {
            g_ptr_array_add(tables, (gpointer)period_step(self, rung));
        }
    }
    return tables;
}

/* Where a table's column leads in the system of the retained values; CP_NO_INDEX if it is lost. */
static guint target_in_layout(const Encoder *self, const CpRetained *retained, const CpChainColumn *from,
                              guint exit, guint n_nodes, gboolean is_gap)
{
    const CpWalk *walk = self->walk;
    if (exit == self->n_exits - 1)
        return n_nodes + (is_gap ? exit : 0);
    const guint column = from->successor[cp_walk_column_direction(walk, exit)],
                phase = cp_walk_column_phase(walk, exit);
    const CpChainColumn *to = cp_retained_column(retained, column);
    if (to->kind != CP_COLUMN_END)
        return (column - 1) * walk->n_level + phase;
    if (is_gap)
        return n_nodes + exit;
    const guint sink = cp_process_sink_at(self->process, walk->phases[phase].state, to->counter);
    return sink == CP_SINK_WON ? n_nodes : CP_NO_INDEX;
}

/* For each phase of each column but the ends: a row of a table if they lie in a gap, else one value. */
static Entry *solve_layout(Encoder *self, const CpRetained *retained, gboolean is_gap)
{
    const guint n = self->walk->n_level;
    const CpChainColumn *last = cp_retained_column(retained, retained->columns->len - 1);
    const guint n_nodes = (retained->columns->len - 1 - (last->kind == CP_COLUMN_END)) * n;
    g_autoptr(GPtrArray) tables = make_tables(self, retained);
    g_autoptr(CpSystem) system = cp_system_new(self->equations, n_nodes, is_gap ? self->n_exits : 1);
    for (guint node = 0; node < n_nodes && cp_equations_check(self->equations, NULL); node++) {
        const CpChainColumn *column = cp_retained_column(retained, 1 + node / n);
        const Entry *row = (const Entry *)tables->pdata[column->table] + (gsize)(node % n) * self->n_exits;
        for (guint exit = 0; exit < self->n_exits; exit++) {
            const guint target = row[exit] == NULL
                                     ? CP_NO_INDEX
                                     : target_in_layout(self, retained, column, exit, n_nodes, is_gap);
            if (target != CP_NO_INDEX)
                cp_system_add(system, node, target, row[exit]);
        }
    }
    const Legend legend = {
        self, retained, NULL, {is_gap ? cp_retained_column(retained, 0)->counter : NULL, last->counter}};
    return cp_system_solve(system, is_gap ? 'x' : 'y', explain, &legend);
}

static const CpTerm *encode_value(Encoder *self)
{
    enum {
        MAX_ENTRIES = 4000000
    };
    const CpQuestion *question = self->question;
    const guint sink = cp_process_sink_at(self->process, question->start_state, question->start_counter);
    if (sink != CP_NO_INDEX)
        return cp_term_integer(self->formula, sink == CP_SINK_WON);
    g_autoptr(CpWalk) walk = cp_walk_new(self->process, &question->start_state, 1, &self->error);
    g_autoptr(CpRetained) retained =
        walk == NULL ? NULL : cp_retained_new(self->process, &self->layout_options, &self->error);
    if (retained == NULL)
        return NULL;
    self->walk = walk;
    self->n_exits = cp_walk_width(walk) + 1;
    if ((double)retained->columns->len * walk->n_phases * self->n_exits > MAX_ENTRIES) {
        cp_equations_refuse(self->equations);
        return NULL;
    }
    g_autofree Entry *values = solve_layout(self, retained, FALSE);
    return values[(retained->start_column - 1) * walk->n_level +
                  cp_walk_phase(walk, question->start_state, 0)];
}

CpEncoding *cp_encode(CpFormula *formula, const CpModel *model, const CpQuestion *question,
                      const CpStrategy *strategy, const CpEncodeOptions *options, const CpControl *control,
                      GError **error)
{
    if (!cp_is_objective(model, question)) {
        g_set_error_literal(
            error, CP_ERROR, CP_ERROR_LIMIT,
            "the paper's formula is for terminate, reach and top, with no reset and no end that stays");
        return NULL;
    }
    g_autoptr(CpProcess) process =
        cp_process_new(model, question, strategy, CP_GOAL_OBJECTIVE, control, error);
    if (process == NULL)
        return NULL;
    g_autoptr(CpEquations) equations = cp_equations_new(formula, options->substitutes, control);
    Encoder self = {.formula = formula,
                    .equations = equations,
                    .model = model,
                    .question = question,
                    .strategy = strategy,
                    .options = options,
                    .control = control,
                    .process = process,
                    .layout_options = {question->start_counter, TRUE, options->weight == NULL}};
    const CpTerm *value = encode_value(&self);
    if (self.error != NULL) {
        g_propagate_error(error, self.error);
        return NULL;
    }
    return cp_equations_check(equations, error) ? cp_encoding_new(formula, equations, value) : NULL;
}

CpEncoding *cp_encoding_new(CpFormula *formula, const CpEquations *equations, const CpTerm *value)
{
    CpEncoding *encoding = g_new(CpEncoding, 1);
    g_autoptr(GPtrArray) statements = g_ptr_array_new();
    encoding->value = value;
    encoding->variables = g_ptr_array_new();
    cp_equations_slice(equations, value, encoding->variables, statements);
    encoding->equations = cp_term_all(formula, statements);
    return encoding;
}

void cp_encoding_free(CpEncoding *encoding)
{
    if (encoding == NULL)
        return;
    g_ptr_array_unref(encoding->variables);
    g_free(encoding);
}
