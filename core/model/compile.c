/* The order of compiling, and the lines that need no more than themselves. */
#include "core/model/compiler.h"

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

static void compile_states(CpModelStorage *storage, CpCompiler *compiler)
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

static void compile_counter(CpModelStorage *storage, CpCompiler *compiler, const CpLine *line)
{
    CpModel *model = &storage->model;
    g_free(model->counter_name);
    model->counter_name = g_strdup(line->counter.name.text);
    if (line->counter.offset.text != NULL)
        cp_compiler_counter(model->counter_offset, compiler, &line->counter.offset);
}

static void compile_bound(CpModelStorage *storage, CpCompiler *compiler, const CpLine *line)
{
    CpModel *model = &storage->model;
    const char *typed = line->expression.text;
    if (typed != NULL && g_ascii_strcasecmp(typed, "inf") == 0 &&
        cp_constants_get(model->constants, typed) == NULL && line->version > 1) {
        cp_compiler_fail(compiler, &line->expression,
                         "with no bound there is nowhere to stay or end: write just 'bound inf'");
        return;
    }
    if (typed == NULL || !cp_compiler_counter(model->bound, compiler, &line->expression))
        return;
    model->is_bounded = fmpz_sgn(model->bound) > 0;
    model->bound_stays = model->is_bounded && line->stays;
    if (!model->is_bounded)
        cp_compiler_fail(compiler, &line->expression, "the bound must be at least 1, or inf for none");
}

static void compile_floor(CpModelStorage *storage, CpCompiler *compiler, const CpLine *line)
{
    storage->model.floor_stays = line->stays;
}

static void compile_time(CpModelStorage *storage, CpCompiler *compiler, const CpLine *line)
{
    storage->model.is_continuous = line->is_continuous;
}

static void compile_partition(CpModelStorage *storage, CpCompiler *compiler, const CpLine *line)
{
    storage->model.partition = cp_compile_partition(compiler);
}

static void compile_use(CpModelStorage *storage, CpCompiler *compiler, const CpLine *line)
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

CpModel *cp_model_compile(const CpDocument *document, const CpControl *control)
{
    /* FLINT's integers are initialised by being zeroed. */
    CpModelStorage *storage = g_atomic_rc_box_new0(CpModelStorage);
    storage->state_indices = g_hash_table_new(g_str_hash, g_str_equal);
    storage->arena = cp_arena_new();
    storage->action_names = g_string_chunk_new(256);
    CpModel *model = &storage->model;
    model->document = cp_document_ref(document);
    model->faults = cp_faults_new();
    model->constants = cp_constants_new();
    model->counter_name = g_strdup("counter");
    model->asked = storage->asked = cp_question_new(CP_MEASURE_REACH);

    CpCompiler compiler = {.model = model,
                           .control = control,
                           .calculator.constants = model->constants,
                           .faults = model->faults,
                           .severity = CP_FAULT_ERROR};
    compile_constants(model, &compiler);
    cp_compile_single(storage, &compiler, CP_LINE_COUNTER, "counter", compile_counter, NULL);
    compile_states(storage, &compiler);
    cp_compile_single(storage, &compiler, CP_LINE_TIME, "time", compile_time, NULL);
    cp_compile_single(storage, &compiler, CP_LINE_FLOOR, "floor", compile_floor, NULL);
    cp_compile_single(storage, &compiler, CP_LINE_BOUND, "bound", compile_bound, NULL);
    cp_compile_actions(storage, &compiler);
    cp_compile_guards(model, &compiler);
    cp_compile_ask(storage, &compiler);
    cp_compile_rewards(model, &compiler);
    cp_compile_questions(storage, &compiler);
    cp_warn_of_stuck_states(&compiler);
    cp_compile_single(storage, &compiler, CP_LINE_PARTITION, "partition", compile_partition, NULL);
    cp_compile_strategies(model, &compiler);
    model->selected = model->n_strategies > 0 ? 0 : CP_NO_INDEX;
    cp_compile_single(storage, &compiler, CP_LINE_USE, "use", compile_use, NULL);
    cp_line_unref(compiler.unfolded);
    g_hash_table_unref(compiler.families);
    g_hash_table_unref(compiler.rewards);
    return model;
}
