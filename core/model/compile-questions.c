/* `question` lines become questions, and so does the `objective` line with its `start` and `threshold`. */
#include "core/model/compiler.h"

#include <string.h>

#include "core/document/folding.h"
#include "core/model/objective.h"
#include "core/model/step.h"

static void compile_configuration(CpQuestion *question, CpCompiler *compiler, const CpField *state,
                                  const CpField *field)
{
    const CpModel *model = compiler->model;
    question->start_state = cp_compiler_state(compiler, state);
    if (!cp_compiler_counter(question->start_counter, compiler, field))
        return;
    if (fmpz_sgn(question->start_counter) < 0) {
        cp_compiler_fail(compiler, field, "the counter cannot start negative: start at %lu or more",
                         (unsigned long)cp_model_lowest(model));
    } else if (model->is_bounded && fmpz_cmp(question->start_counter, model->bound) > 0) {
        g_autofree char *start = cp_expression_of_integer(question->start_counter);
        g_autofree char *bound = cp_expression_of_integer(model->bound);
        cp_compiler_fail(compiler, field,
                         "the start, %s, is above the bound, %s: lower it or raise the bound", start, bound);
    } else if (cp_step_has_ended(model, question->start_counter)) {
        cp_compiler_warn(compiler, field, "the play starts at %s, so it has ended already",
                         fmpz_is_zero(question->start_counter) ? "0" : "the bound");
    }
}

static void set_direction(CpQuestion *question, CpDirection direction)
{
    question->direction = direction;
    question->comparison = direction == CP_MAXIMISE ? CP_AT_LEAST : CP_AT_MOST;
}

static void compile_test(CpQuestion *question, CpCompiler *compiler, const CpTestSyntax *test)
{
    if (test->sign.text != NULL)
        question->comparison = test->comparison;
    question->has_threshold = cp_compiler_number(question->threshold, compiler, &test->value);
    if (cp_question_is_probability(question) &&
        (fmpq_sgn(question->threshold) < 0 || fmpq_cmp_ui(question->threshold, 1) > 0))
        cp_compiler_warn(compiler, &test->value,
                         "the threshold is not between 0 and 1, so every strategy gets the same verdict");
}

static void compile_start(CpModelStorage *storage, CpCompiler *compiler, const CpLine *line)
{
    compile_configuration(storage->asked, compiler, &line->start.state, &line->start.counter);
}

static void compile_objective(CpModelStorage *storage, CpCompiler *compiler, const CpLine *line)
{
    const CpModel *model = &storage->model;
    CpQuestion *question = storage->asked;
    set_direction(question, line->objective.direction);
    storage->model.asked_line = line->id;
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

static void compile_threshold(CpModelStorage *storage, CpCompiler *compiler, const CpLine *line)
{
    compile_test(storage->asked, compiler, &line->test);
    if (compiler->asked == NULL || cp_document_first(storage->model.document, CP_LINE_OBJECTIVE) != NULL)
        return;
    compiler->is_quiet = FALSE;
    cp_compiler_warn(
        compiler, NULL,
        "this line is for an 'objective', and there is none: put the threshold at the end of a question");
    compiler->is_quiet = TRUE;
}

/* `*room` is how many cells the events may still take. */
static CpEvent *compile_event(CpCompiler *compiler, const CpEventSyntax *syntax, guint64 *room)
{
    if (syntax->n_parts == 0)
        return NULL;
    const guint n_states = compiler->model->n_states;
    CpEvent *event = cp_event_new(n_states);
    const guint64 n_cells = (guint64)syntax->n_parts * n_states;
    if (n_cells > *room) {
        cp_compiler_fail(compiler, NULL,
                         "the events are past the limit of %d cells (their parts times the states)",
                         CP_MAX_EVENT_CELLS);
        return event;
    }
    *room -= n_cells;
    CpCounterSpan span = {0};
    for (const CpEventPartSyntax *part = syntax->parts; part < syntax->parts + syntax->n_parts; part++) {
        g_autofree gboolean *states = part->n_states > 0 ? g_new0(gboolean, n_states + 1) : NULL;
        for (guint i = 0; i < part->n_states; i++) {
            const guint state = cp_compiler_state(compiler, &part->states[i]);
            if (state != CP_NO_INDEX)
                states[state] = TRUE;
        }
        cp_compiler_span(&span, compiler, &part->range);
        if (cp_span_holds(&span, span.from))
            cp_event_add(event, states, span.from, span.has_end ? span.to : NULL);
    }
    cp_span_clear(&span);
    return event;
}

static void compile_discount(CpQuestion *question, CpCompiler *compiler, const CpField *field)
{
    question->is_discounted = TRUE;
    const gboolean is_rate = compiler->model->is_continuous;
    if (!cp_compiler_number(question->discount, compiler, field) ||
        (fmpq_sgn(question->discount) > 0 && (is_rate || fmpq_cmp_ui(question->discount, 1) < 0)))
        return;
    g_autofree char *shown = cp_compiler_show(question->discount);
    cp_compiler_fail(compiler, field, "%s, but this is %s: change it, or leave the discount out",
                     is_rate ? "in continuous time a discount is a rate above 0"
                             : "a discount is a factor strictly between 0 and 1",
                     shown);
}

/* A question shares the fault of a line that it needs. */
static void inherit(CpCompiler *compiler, const CpFault *fault)
{
    if (compiler->first_fault == NULL)
        compiler->first_fault = fault;
}

static void compile_reward(CpQuestion *question, CpCompiler *compiler, const CpField *name)
{
    const CpRewardSource *source = g_hash_table_lookup(compiler->rewards, name->text);
    if (source == NULL) {
        question->reward = cp_reward_new(name->text, NULL, 0);
        cp_compiler_fail(compiler, name,
                         "there is no reward '%s': check the spelling, or add a 'reward' line", name->text);
        return;
    }
    question->reward = cp_reward_ref(source->reward);
    inherit(compiler, source->fault);
    if (compiler->first_fault == NULL && cp_question_range(question) == CP_RANGE_NON_NEGATIVE)
        cp_check_reward_sign(compiler, question, source);
}

/* What the `start` line says. */
typedef struct {
    const CpQuestion *question;
    const CpFault *fault;
} Start;

static CpQuestion *compile_question(CpCompiler *compiler, const Start *start, guint64 *room)
{
    const CpQuestionSyntax *syntax = &compiler->place.line->question;
    CpQuestion *question = cp_question_new(syntax->measure);
    question->name = g_strdup(syntax->name.text);
    set_direction(question, syntax->direction);
    question->goal = compile_event(compiler, &syntax->goal, room);
    question->barrier = compile_event(compiler, &syntax->barrier, room);
    if (syntax->discount.text != NULL)
        compile_discount(question, compiler, &syntax->discount);
    if (syntax->reward.text != NULL)
        compile_reward(question, compiler, &syntax->reward);
    if (syntax->start_state.text != NULL) {
        compile_configuration(question, compiler, &syntax->start_state, &syntax->start_counter);
    } else {
        question->start_state = start->question->start_state;
        fmpz_set(question->start_counter, start->question->start_counter);
        inherit(compiler, start->fault);
    }
    if (syntax->test.value.text != NULL)
        compile_test(question, compiler, &syntax->test);
    return question;
}

/* Faults in what is not asked block nothing, and warnings about it would only distract. */
static void begin_part(CpCompiler *compiler, gboolean is_asked)
{
    compiler->severity = is_asked ? CP_FAULT_ERROR : CP_FAULT_QUESTION;
    compiler->is_quiet = !is_asked;
    compiler->first_fault = NULL;
}

/* Gives the one that is asked, even if it has a fault, or NULL. */
static CpQuestion *compile_named(CpModel *model, CpCompiler *compiler, const Start *start)
{
    GArray *list = g_array_new(FALSE, FALSE, sizeof(CpNamedQuestion));
    g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
    guint64 rooms[] = {CP_MAX_EVENT_CELLS, CP_MAX_EVENT_CELLS};
    CpQuestion *asked = NULL;
    while (cp_compiler_next(compiler, CP_LINE_QUESTION)) {
        const CpLine *line = compiler->place.line;
        CpNamedQuestion named = {.name = g_strdup(line->question.name.text), .line_id = line->id};
        const gboolean is_asked = line == compiler->asked;
        begin_part(compiler,
                   compiler->asked != NULL && strcmp(named.name, compiler->asked->question.name.text) == 0);
        gpointer earlier = NULL;
        if (g_hash_table_lookup_extended(names, named.name, NULL, &earlier)) {
            cp_compiler_fail(compiler, &line->question.name, "two questions are named '%s': rename one",
                             named.name);
            CpNamedQuestion *twin = &g_array_index(list, CpNamedQuestion, GPOINTER_TO_UINT(earlier));
            g_clear_pointer(&twin->question, cp_question_free);
            twin->fault = compiler->first_fault;
        } else {
            g_hash_table_insert(names, named.name, GUINT_TO_POINTER(list->len));
            named.question = compile_question(compiler, start, &rooms[is_asked]);
        }
        if (is_asked)
            asked = cp_question_copy(named.question);
        named.fault = compiler->first_fault;
        if (named.fault != NULL)
            g_clear_pointer(&named.question, cp_question_free);
        g_array_append_val(list, named);
    }
    model->n_questions = list->len;
    model->questions = (CpNamedQuestion *)g_array_free(list, FALSE);
    return asked;
}

static gboolean needs_start(const CpDocument *document)
{
    gboolean has_questions = FALSE;
    for (guint i = 0; i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_skim(document, i);
        if (line->kind == CP_LINE_OBJECTIVE ||
            (line->kind == CP_LINE_QUESTION && line->question.start_state.text == NULL))
            return TRUE;
        has_questions |= line->kind == CP_LINE_QUESTION;
    }
    return !has_questions;
}

void cp_compile_questions(CpModelStorage *storage, CpCompiler *compiler)
{
    CpModel *model = &storage->model;
    const CpLine *asked = compiler->asked;
    begin_part(compiler, asked == NULL || asked->question.start_state.text == NULL);
    cp_compile_single(storage, compiler, CP_LINE_START, "start", compile_start,
                      needs_start(model->document) ? "start STATE at 1" : NULL);
    const Start start = {storage->asked, compiler->first_fault};

    begin_part(compiler, asked == NULL);
    const gboolean has_questions = cp_document_first(model->document, CP_LINE_QUESTION) != NULL;
    cp_compile_single(storage, compiler, CP_LINE_OBJECTIVE, "objective", compile_objective,
                      has_questions ? NULL : "objective max terminate *");
    cp_compile_single(storage, compiler, CP_LINE_THRESHOLD, "threshold", compile_threshold, NULL);

    CpQuestion *named = compile_named(model, compiler, &start);
    if (named != NULL) {
        cp_question_free(storage->asked);
        model->asked = storage->asked = named;
        model->asked_line = asked->id;
    }
    begin_part(compiler, TRUE);
}

static void compile_ask(CpModelStorage *storage, CpCompiler *compiler, const CpLine *line)
{
    const CpDocument *document = storage->model.document;
    compiler->asked = cp_document_declaration(document, CP_LINE_QUESTION, line->name.text);
    if (compiler->asked != NULL)
        return;
    g_autofree char *known = cp_list_declared(document, CP_LINE_QUESTION);
    cp_compiler_fail(compiler, &line->name, "there is no question '%s': the document has %s", line->name.text,
                     known);
}

void cp_compile_ask(CpModelStorage *storage, CpCompiler *compiler)
{
    const CpDocument *document = storage->model.document;
    if (cp_document_first(document, CP_LINE_OBJECTIVE) == NULL)
        compiler->asked = cp_document_first(document, CP_LINE_QUESTION);
    cp_compile_single(storage, compiler, CP_LINE_ASK, "ask", compile_ask, NULL);
}
