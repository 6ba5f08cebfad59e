#include "core/model/model.h"

#include <string.h>

#include "core/base/error.h"
#include "core/document/folding.h"
#include "core/model/compiler.h"
#include "core/model/step.h"

static void action_clear(CpAction *action)
{
    for (guint r = 0; r < action->n_rules; r++) {
        CpRule *rule = &action->rules[r];
        for (guint i = 0; i < rule->n_outcomes; i++)
            fmpq_clear(rule->outcomes[i].probability);
        fmpz_clear(rule->from);
        fmpz_clear(rule->to);
        fmpq_clear(rule->rate);
    }
    fmpz_clear(action->index);
}

static void state_clear(CpState *state)
{
    for (guint i = 0; i < state->n_actions; i++)
        action_clear(&state->actions[i]);
    for (guint i = 0; i < state->n_choice_spans; i++)
        cp_span_clear(&state->choice_spans[i]);
    g_free(state->choice_spans);
    for (guint i = 0; i < state->n_stuck_spans; i++)
        cp_span_clear(&state->stuck_spans[i]);
    g_free(state->stuck_spans);
    g_clear_pointer(&state->action_indices, g_hash_table_unref);
    g_free(state->actions);
    g_free(state->name);
}

static void storage_clear(gpointer data)
{
    CpModelStorage *storage = data;
    CpModel *model = &storage->model;
    if (storage->origin != NULL) {
        cp_document_unref(model->document);
        cp_model_unref(storage->origin);
        return;
    }
    g_hash_table_unref(storage->state_indices);
    for (guint i = 0; i < model->n_states; i++)
        state_clear(&model->states[i]);
    g_free(model->states);
    cp_arena_free(storage->arena);
    g_string_chunk_free(storage->action_names);
    for (guint i = 0; i < model->n_strategies; i++) {
        g_free(model->strategies[i].name);
        cp_strategy_free(model->strategies[i].strategy);
    }
    g_free(model->strategies);
    for (guint i = 0; i < model->n_guard_cuts; i++)
        fmpz_clear(model->guard_cuts + i);
    g_free(model->guard_cuts);
    for (guint i = 0; i < model->n_reset_values; i++)
        fmpz_clear(model->reset_values + i);
    g_free(model->reset_values);
    for (guint i = 0; i < model->n_rewards; i++)
        cp_reward_unref(model->rewards[i]);
    g_free(model->rewards);
    for (guint i = 0; i < model->n_questions; i++) {
        g_free(model->questions[i].name);
        cp_question_free(model->questions[i].question);
    }
    g_free(model->questions);
    cp_partition_free(model->partition);
    cp_question_free(storage->asked);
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

CpModel *cp_model_with_document(const CpModel *model, const CpDocument *document)
{
    CpModelStorage *storage = g_atomic_rc_box_new(CpModelStorage);
    *storage = *(const CpModelStorage *)model;
    storage->origin = cp_model_ref(storage->origin != NULL ? storage->origin : model);
    storage->model.document = cp_document_ref(document);
    return &storage->model;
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
    if (!g_hash_table_lookup_extended(((const CpModelStorage *)model)->state_indices, name, NULL, &index))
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

guint cp_model_find_question(const CpModel *model, const char *name)
{
    for (guint i = 0; i < model->n_questions; i++)
        if (strcmp(model->questions[i].name, name) == 0)
            return i;
    return CP_NO_INDEX;
}

guint cp_state_find_action(const CpState *state, const char *name)
{
    gpointer index = NULL;
    if (state->action_indices != NULL)
        return g_hash_table_lookup_extended(state->action_indices, name, NULL, &index)
                   ? GPOINTER_TO_UINT(index)
                   : CP_NO_INDEX;
    for (guint i = 0; i < state->n_actions; i++)
        if (strcmp(state->actions[i].name, name) == 0)
            return i;
    return CP_NO_INDEX;
}

void cp_append_action(GString *text, const CpAction *action)
{
    cp_append_name(text, action->family != NULL ? action->family : action->name);
    if (action->family != NULL)
        g_string_append(text, action->name + strlen(action->family));
}

static void repeat_as_error(CpFaults *faults, const CpFault *fault)
{
    cp_faults_add(faults, CP_FAULT_ERROR, fault->line_id, fault->line, fault->column, "%s", fault->message);
}

char *cp_list_declared(const CpDocument *document, CpLineKind kind)
{
    enum {
        MAX_LISTED = 10
    };
    GString *known = g_string_new(NULL);
    guint count = 0;
    for (guint i = 0; i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_skim(document, i);
        if (line->kind == kind && count++ < MAX_LISTED)
            g_string_append_printf(known, "%s'%s'", count > 1 ? ", " : "",
                                   kind == CP_LINE_QUESTION ? line->question.name.text : line->name.text);
    }
    g_string_append(known, count == 0 ? "none" : count > MAX_LISTED ? " and more" : "");
    return g_string_free(known, FALSE);
}

static void refuse_unknown_strategy(const CpModel *model, const char *name, CpFaults *faults)
{
    g_autofree char *known = cp_list_declared(model->document, CP_LINE_STRATEGY);
    cp_faults_add(faults, CP_FAULT_ERROR, CP_NO_LINE, 1, 1, "there is no strategy '%s': the document has %s",
                  name, known);
}

CpPartition *cp_model_partition_new(const CpModel *model, guint n_intervals)
{
    CpPartition *partition = cp_partition_new(n_intervals);
    fmpz_set_ui(partition->starts, cp_model_lowest(model));
    return partition;
}

static CpStrategy *strategy_without_choices(const CpModel *model, CpFaults *faults)
{
    guint state = 0;
    while (state < model->n_states && !cp_model_state_has_choice(model, state))
        state++;
    for (guint i = 0; state < model->n_states && i < cp_document_n_lines(model->document); i++) {
        const CpLine *line = cp_document_line(model->document, i);
        if (line->id != model->states[state].line_id)
            continue;
        const CpField *name = &line->state.name;
        cp_faults_add(faults, CP_FAULT_ERROR, line->id, i + 1, cp_line_column(line, name->start),
                      "'%s' has a choice of actions, but there is no strategy: add one, or synthesise one",
                      name->text);
        return NULL;
    }
    g_autoptr(CpPartition) whole = cp_model_partition_new(model, 1);
    return cp_strategy_new(whole, model->n_states);
}

CpStrategy *cp_model_choose_strategy(const CpModel *model, const char *name, CpFaults *faults)
{
    const guint index = name != NULL ? cp_model_find_strategy(model, name) : model->selected;
    const CpFault *fault = cp_faults_first_error(model->faults);
    if (fault == NULL && index != CP_NO_INDEX)
        fault = model->strategies[index].fault;
    else if (fault == NULL && name == NULL)
        fault = ((const CpModelStorage *)model)->use_fault;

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
