#include "core/model/model.h"

#include <string.h>

#include "core/base/error.h"
#include "core/model/choices.h"
#include "core/model/compiler.h"
#include "core/model/objective.h"

typedef struct {
    CpModel model;
    CpQuestion *objective;     /* of the `start`, `objective` and `threshold` lines */
    GHashTable *state_indices; /* from names to indices */
    const CpFault *use_fault;  /* if `use` names no strategy */
} Storage;

static void compile_constants(CpModel *model, CpCompiler *compiler)
{
    cp_auto_fmpq(value);
    while (cp_compiler_next(compiler, CP_LINE_CONST)) {
        const CpLine *line = compiler->place.line;
        const CpField *name = &line->constant.name;
        if (cp_constants_get(model->constants, name->text) != NULL)
            cp_compiler_fail(compiler, name, "the constant '%s' is declared twice: remove one", name->text);
        else if (cp_compiler_number(value, compiler, &line->constant.value))
            cp_constants_set(model->constants, name->text, value);
    }
}

/* A position that cannot be worked out does not touch the analysis. */
static void check_position(CpCompiler *compiler, const CpLine *line)
{
    if (line->state.x.text == NULL)
        return;
    cp_auto_fmpq(coordinate);
    compiler->severity = CP_FAULT_WARNING;
    if (cp_compiler_number(coordinate, compiler, &line->state.x))
        cp_compiler_number(coordinate, compiler, &line->state.y);
    compiler->severity = CP_FAULT_ERROR;
}

static void compile_states(Storage *storage, CpCompiler *compiler)
{
    GArray *states = g_array_new(FALSE, FALSE, sizeof(CpState));
    while (cp_compiler_next(compiler, CP_LINE_STATE)) {
        const CpLine *line = compiler->place.line;
        const CpField *name = &line->state.name;
        if (g_hash_table_contains(storage->state_indices, name->text)) {
            cp_compiler_fail(compiler, name, "the state '%s' is declared twice: remove one", name->text);
            continue;
        }
        const CpState state = {.name = g_strdup(name->text), .line_id = line->id};
        g_hash_table_insert(storage->state_indices, state.name, GUINT_TO_POINTER(states->len));
        g_array_append_val(states, state);
        check_position(compiler, line);
    }
    storage->model.n_states = states->len;
    storage->model.states = (CpState *)g_array_free(states, FALSE);
}

static void compile_counter(Storage *storage, CpCompiler *compiler, const CpLine *line)
{
    CpModel *model = &storage->model;
    g_free(model->counter_name);
    model->counter_name = g_strdup(line->counter.name.text);
    if (line->counter.offset.text != NULL)
        cp_compiler_counter(model->counter_offset, compiler, &line->counter.offset);
}

static void compile_bound(Storage *storage, CpCompiler *compiler, const CpLine *line)
{
    CpModel *model = &storage->model;
    if (line->expression.text == NULL || !cp_compiler_counter(model->bound, compiler, &line->expression))
        return;
    model->is_bounded = fmpz_sgn(model->bound) > 0;
    if (!model->is_bounded)
        cp_compiler_fail(compiler, &line->expression, "the bound must be at least 1, or inf for none");
}

static void compile_start(Storage *storage, CpCompiler *compiler, const CpLine *line)
{
    const CpModel *model = &storage->model;
    CpQuestion *question = storage->objective;
    const CpField *field = &line->start.counter;
    question->start_state = cp_compiler_state(compiler, &line->start.state);
    if (!cp_compiler_counter(question->start_counter, compiler, field))
        return;
    const int against_bound = model->is_bounded ? fmpz_cmp(question->start_counter, model->bound) : -1;
    if (fmpz_sgn(question->start_counter) < 0) {
        cp_compiler_fail(compiler, field, "the counter cannot start negative: start at 1 or more");
    } else if (against_bound > 0) {
        g_autofree char *start = cp_expression_of_integer(question->start_counter);
        g_autofree char *bound = cp_expression_of_integer(model->bound);
        cp_compiler_fail(compiler, field,
                         "the start, %s, is above the bound, %s: lower it or raise the bound", start, bound);
    } else if (against_bound == 0 || fmpz_is_zero(question->start_counter)) {
        cp_compiler_warn(compiler, field, "the play starts at %s, so it has ended already",
                         against_bound == 0 ? "the bound" : "0");
    }
}

static void compile_objective(Storage *storage, CpCompiler *compiler, const CpLine *line)
{
    const CpModel *model = &storage->model;
    CpQuestion *question = storage->objective;
    question->direction = line->objective.direction;
    question->comparison = question->direction == CP_MAXIMISE ? CP_AT_LEAST : CP_AT_MOST;
    g_autofree gboolean *targets = g_new0(gboolean, model->n_states + 1);
    for (guint i = 0; i < line->objective.n_targets; i++) {
        const guint state = cp_compiler_state(compiler, &line->objective.targets[i]);
        if (state != CP_NO_INDEX)
            targets[state] = TRUE;
    }
    question->goal =
        cp_objective_event(model, line->objective.kind, line->objective.n_targets > 0 ? targets : NULL);
    const CpLine *bound = cp_document_first(model->document, CP_LINE_BOUND);
    if (line->objective.kind == CP_OBJECTIVE_TOP && (bound == NULL || bound->expression.text == NULL))
        cp_compiler_fail(compiler, NULL, "'top' means reaching the bound, but there is none: set a bound");
}

static void compile_threshold(Storage *storage, CpCompiler *compiler, const CpLine *line)
{
    CpQuestion *question = storage->objective;
    question->has_threshold = cp_compiler_number(question->threshold, compiler, &line->expression);
    if (fmpq_sgn(question->threshold) < 0 || fmpq_cmp_ui(question->threshold, 1) > 0)
        cp_compiler_warn(compiler, &line->expression,
                         "the threshold is not between 0 and 1, so every strategy gets the same verdict");
}

static void compile_partition(Storage *storage, CpCompiler *compiler, const CpLine *line)
{
    storage->model.partition = cp_compile_partition(compiler);
}

static void compile_use(Storage *storage, CpCompiler *compiler, const CpLine *line)
{
    storage->model.selected = cp_model_find_strategy(&storage->model, line->name.text);
    if (storage->model.selected != CP_NO_INDEX)
        return;
    compiler->severity = CP_FAULT_STRATEGY;
    compiler->first_fault = NULL;
    cp_compiler_fail(compiler, &line->name, "there is no strategy '%s' to use", line->name.text);
    storage->use_fault = compiler->first_fault;
    compiler->severity = CP_FAULT_ERROR;
}

/* Compiles a kind of line that a document has at most once. `example` is NULL if it is optional. */
static void compile_single(Storage *storage, CpCompiler *compiler, CpLineKind kind, const char *keyword,
                           void (*compile)(Storage *, CpCompiler *, const CpLine *), const char *example)
{
    guint first = 0;
    while (cp_compiler_next(compiler, kind)) {
        if (first > 0) {
            cp_compiler_fail(compiler, NULL, "line %u gives '%s' already: remove one", first, keyword);
            continue;
        }
        first = compiler->place.number;
        compile(storage, compiler, compiler->place.line);
    }
    if (first == 0 && example != NULL)
        cp_compiler_fail(compiler, NULL, "there is no %s: set one, as in '%s'", keyword, example);
}

CpModel *cp_model_compile(const CpDocument *document, const CpControl *control)
{
    /* FLINT's integers are initialised by being zeroed. */
    Storage *storage = g_atomic_rc_box_new0(Storage);
    storage->state_indices = g_hash_table_new(g_str_hash, g_str_equal);
    CpModel *model = &storage->model;
    model->document = cp_document_ref(document);
    model->faults = cp_faults_new();
    model->constants = cp_constants_new();
    model->counter_name = g_strdup("counter");
    model->asked = storage->objective = cp_question_new(CP_MEASURE_REACH);

    CpCompiler compiler = {.model = model,
                           .control = control,
                           .calculator.constants = model->constants,
                           .faults = model->faults,
                           .severity = CP_FAULT_ERROR};
    compile_constants(model, &compiler);
    compile_single(storage, &compiler, CP_LINE_COUNTER, "counter", compile_counter, NULL);
    compile_states(storage, &compiler);
    cp_compile_actions(model, &compiler);
    compile_single(storage, &compiler, CP_LINE_BOUND, "bound", compile_bound, NULL);
    compile_single(storage, &compiler, CP_LINE_START, "start", compile_start, "start STATE at 1");
    compile_single(storage, &compiler, CP_LINE_OBJECTIVE, "objective", compile_objective,
                   "objective max terminate *");
    compile_single(storage, &compiler, CP_LINE_THRESHOLD, "threshold", compile_threshold, NULL);
    compile_single(storage, &compiler, CP_LINE_PARTITION, "partition", compile_partition, NULL);
    cp_compile_guards(model, &compiler);
    cp_compile_strategies(model, &compiler);
    model->selected = model->n_strategies > 0 ? 0 : CP_NO_INDEX;
    compile_single(storage, &compiler, CP_LINE_USE, "use", compile_use, NULL);
    g_hash_table_unref(compiler.action_indices);
    return model;
}

static void action_clear(CpAction *action)
{
    for (guint r = 0; r < action->n_rules; r++) {
        CpRule *rule = &action->rules[r];
        for (guint i = 0; i < rule->n_outcomes; i++)
            fmpq_clear(rule->outcomes[i].probability);
        g_free(rule->outcomes);
        fmpz_clear(rule->from);
        fmpz_clear(rule->to);
        fmpq_clear(rule->rate);
    }
    g_free(action->rules);
    g_free(action->name);
}

static void state_clear(CpState *state)
{
    for (guint i = 0; i < state->n_actions; i++)
        action_clear(&state->actions[i]);
    for (guint i = 0; i < state->n_choice_spans; i++)
        cp_span_clear(&state->choice_spans[i]);
    g_free(state->choice_spans);
    g_free(state->actions);
    g_free(state->name);
}

static void storage_clear(gpointer data)
{
    Storage *storage = data;
    CpModel *model = &storage->model;
    g_hash_table_unref(storage->state_indices);
    for (guint i = 0; i < model->n_states; i++)
        state_clear(&model->states[i]);
    g_free(model->states);
    for (guint i = 0; i < model->n_strategies; i++) {
        g_free(model->strategies[i].name);
        cp_strategy_free(model->strategies[i].strategy);
    }
    g_free(model->strategies);
    for (guint i = 0; i < model->n_guard_cuts; i++)
        fmpz_clear(model->guard_cuts + i);
    g_free(model->guard_cuts);
    cp_partition_free(model->partition);
    cp_question_free(storage->objective);
    fmpz_clear(model->bound);
    fmpz_clear(model->counter_offset);
    g_free(model->counter_name);
    cp_constants_free(model->constants);
    cp_faults_free(model->faults);
    cp_document_unref(model->document);
}

CpModel *cp_model_ref(const CpModel *model)
{
    return g_atomic_rc_box_acquire((gpointer)model);
}

void cp_model_unref(CpModel *model)
{
    if (model != NULL)
        g_atomic_rc_box_release_full(model, storage_clear);
}

gboolean cp_model_is_sound(const CpModel *model)
{
    return cp_faults_first_error(model->faults) == NULL;
}

guint cp_model_find_state(const CpModel *model, const char *name)
{
    gpointer index = NULL;
    if (!g_hash_table_lookup_extended(((const Storage *)model)->state_indices, name, NULL, &index))
        return CP_NO_INDEX;
    return GPOINTER_TO_UINT(index);
}

guint cp_model_find_strategy(const CpModel *model, const char *name)
{
    for (guint i = 0; i < model->n_strategies; i++)
        if (strcmp(model->strategies[i].name, name) == 0)
            return i;
    return CP_NO_INDEX;
}

guint cp_state_find_action(const CpState *state, const char *name)
{
    for (guint i = 0; i < state->n_actions; i++)
        if (strcmp(state->actions[i].name, name) == 0)
            return i;
    return CP_NO_INDEX;
}

static void repeat_as_error(CpFaults *faults, const CpFault *fault)
{
    cp_faults_add(faults, CP_FAULT_ERROR, fault->line_id, fault->line, fault->column, "%s", fault->message);
}

static void refuse_unknown_strategy(const CpModel *model, const char *name, CpFaults *faults)
{
    enum {
        MAX_LISTED = 10
    };
    g_autoptr(GString) known = g_string_new(model->n_strategies == 0 ? "none" : "");
    for (guint i = 0; i < MIN(model->n_strategies, MAX_LISTED); i++)
        g_string_append_printf(known, "%s'%s'", i > 0 ? ", " : "", model->strategies[i].name);
    cp_faults_add(faults, CP_FAULT_ERROR, CP_NO_LINE, 1, 1,
                  "there is no strategy '%s': the document has %s%s", name, known->str,
                  model->n_strategies > MAX_LISTED ? " and more" : "");
}

static CpStrategy *strategy_without_choices(const CpModel *model, CpFaults *faults)
{
    for (guint i = 0; i < cp_document_n_lines(model->document); i++) {
        const CpLine *line = cp_document_line(model->document, i);
        if (line->kind != CP_LINE_STATE)
            continue;
        const CpField *name = &line->state.name;
        if (cp_model_state_has_choice(model, cp_model_find_state(model, name->text))) {
            cp_faults_add(
                faults, CP_FAULT_ERROR, line->id, i + 1, cp_line_column(line, name->start),
                "'%s' has a choice of actions, but there is no strategy: add one, or synthesise one",
                name->text);
            return NULL;
        }
    }
    g_autoptr(CpPartition) whole = cp_partition_new(1);
    return cp_strategy_new(whole, model->n_states);
}

CpStrategy *cp_model_choose_strategy(const CpModel *model, const char *name, CpFaults *faults)
{
    const guint index = name != NULL ? cp_model_find_strategy(model, name) : model->selected;
    const CpFault *fault = cp_faults_first_error(model->faults);
    if (fault == NULL && index != CP_NO_INDEX)
        fault = model->strategies[index].fault;
    else if (fault == NULL && name == NULL)
        fault = ((const Storage *)model)->use_fault;

    if (fault != NULL)
        repeat_as_error(faults, fault);
    else if (index != CP_NO_INDEX)
        return cp_strategy_copy(model->strategies[index].strategy);
    else if (name != NULL)
        refuse_unknown_strategy(model, name, faults);
    else
        return strategy_without_choices(model, faults);
    return NULL;
}

CpPartition *cp_model_parse_partition(const CpModel *model, const char *text, GError **error)
{
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autofree char *whole = g_strconcat("partition ", text, NULL);
    const CpLine *line = cp_line_parse(whole, CP_NO_LINE, 1, faults);
    CpPartition *partition = NULL;
    if (line != NULL && line->kind == CP_LINE_PARTITION) {
        CpCompiler compiler = {.model = model,
                               .calculator.constants = model->constants,
                               .faults = faults,
                               .place = {line, 1},
                               .severity = CP_FAULT_ERROR};
        partition = cp_compile_partition(&compiler);
    }
    cp_line_unref(line);
    const CpFault *fault = cp_faults_first_error(faults);
    if (partition == NULL)
        g_set_error_literal(error, CP_ERROR, CP_ERROR_INVALID,
                            fault != NULL ? fault->message : "expected intervals, as in 1..7, 8..");
    return partition;
}
