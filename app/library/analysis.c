#include "app/library/objects.h"
#include "core/decide/z3-client.h"
#include "core/edit/lines/asking.h"
#include "core/edit/strategy/store.h"
#include "core/explore/distribution.h"
#include "core/model/wording.h"
#include "core/synth/best/best.h"
#include "core/synth/search/synth.h"

struct CounterpointResult {
    CounterpointVerdict verdict;
    const char *method, *measure;
    char *lower, *upper, *exact, *reason, *limit, *document;
    char *name; /* of a search's class, or of an action */
    bool is_optimal;
    CounterpointResult *best_of_all;
    GPtrArray *actions; /* of results; NULL unless it explains */
};

/* One analysis, with its sound model. */
typedef struct {
    const CpModel *model;
    const char *path;
    const CounterpointOptions *options;
    const CpControl *control;
    const char *z3_helper;
    const char *from, *to;       /* of a distribution */
    const char *state, *counter; /* to explain */
} Task;

static const CpStrategyClass ALL_STRATEGIES = {.kind = CP_CLASS_ALL};

/* `value` may be NULL. */
static CounterpointResult *result_new(const CpValue *value, guint digits, CpVerdict verdict, CpMethod method,
                                      const char *reason)
{
    static const CounterpointVerdict verdicts[] = {[CP_VERDICT_NONE] = COUNTERPOINT_VERDICT_NONE,
                                                   [CP_VERDICT_YES] = COUNTERPOINT_VERDICT_YES,
                                                   [CP_VERDICT_NO] = COUNTERPOINT_VERDICT_NO,
                                                   [CP_VERDICT_UNKNOWN] = COUNTERPOINT_VERDICT_UNKNOWN};
    CounterpointResult *result = g_new(CounterpointResult, 1);
    *result = (CounterpointResult){
        .verdict = verdicts[verdict], .method = cp_method_name(method), .reason = g_strdup(reason)};
    if (value != NULL) {
        result->lower = cp_value_lower_text(value, digits);
        result->upper = cp_value_upper_text(value, digits);
        result->exact = cp_value_exact_text(value);
    }
    return result;
}

static CounterpointResult *verify(const Task *task, char **error)
{
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autoptr(CpStrategy) strategy = cp_model_choose_strategy(task->model, task->options->strategy, faults);
    if (strategy == NULL)
        return cp_library_fail_at(error, task->path, faults);
    const CpVerifyOptions options = {.digits = task->options->digits, .z3_helper = task->z3_helper};
    g_autoptr(CpVerification) found =
        cp_verify(task->model, task->model->asked, strategy, &options, task->control);
    return result_new(&found->value, options.digits, found->verdict, found->method, found->reason);
}

static gboolean read_counter(fmpq_t counter, const char *text, const Task *task, char **error)
{
    g_autoptr(GError) refusal = NULL;
    if (cp_expression_evaluate(counter, text, task->model->constants, NULL, &refusal) &&
        cp_is_counter_value(counter))
        return TRUE;
    cp_library_fail(error,
                    refusal != NULL ? refusal->message : "a counter value is an integer from 0 to 10^100");
    return FALSE;
}

static CounterpointResult *find_share(const Task *task, char **error)
{
    cp_auto_fmpq(from);
    cp_auto_fmpq(to);
    if (!read_counter(from, task->from != NULL ? task->from : "0", task, error) ||
        (task->to != NULL && !read_counter(to, task->to, task, error)))
        return NULL;
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autoptr(CpStrategy) strategy = cp_model_choose_strategy(task->model, task->options->strategy, faults);
    if (strategy == NULL)
        return cp_library_fail_at(error, task->path, faults);
    const guint digits = task->options->digits;
    g_autoptr(CpVerification) found =
        cp_long_run_share(task->model, task->model->asked, strategy, CP_NO_INDEX, fmpq_numref(from),
                          task->to != NULL ? fmpq_numref(to) : NULL, digits, task->control);
    return result_new(&found->value, digits, found->verdict, found->method, found->reason);
}

static CounterpointResult *describe_search(const Task *task, const CpSynthesis *found,
                                           const CpStrategyClass *strategy_class, char **error)
{
    const guint digits = task->options->digits;
    g_autoptr(GError) refusal = NULL;
    g_autoptr(CpDocument) stored =
        found->strategy != NULL ? cp_edit_store_strategy(task->model, "best", found->strategy, &refusal)
                                : NULL;
    if (refusal != NULL)
        return cp_library_fail(error, refusal->message);
    CounterpointResult *result = result_new(stored != NULL ? &found->value : NULL, digits, found->verdict,
                                            found->method, found->reason);
    result->name = cp_class_text(strategy_class);
    result->measure = cp_measure_name(task->model->asked);
    if (stored == NULL)
        return result;
    result->limit = cp_synthesis_limit_text(found, task->model->asked, digits);
    result->is_optimal = found->optimal;
    result->document = cp_document_text(stored);
    if (found->best_of_all != NULL)
        result->best_of_all = describe_search(task, found->best_of_all, &ALL_STRATEGIES, NULL);
    return result;
}

static CounterpointResult *synthesise(const Task *task, char **error)
{
    const CounterpointOptions *asked = task->options;
    g_autoptr(GError) refusal = NULL;
    g_autofree char *count = g_strdup_printf("%u", asked->n_intervals);
    const CpClassRequest request = {.any = asked->any,
                                    .partition = asked->partition,
                                    .intervals = count,
                                    .size = asked->size,
                                    .cyclic = asked->cyclic,
                                    .randomised = asked->randomised};
    g_autoptr(CpStrategyClass) strategy_class = cp_class_read(task->model, &request, NULL, &refusal);
    if (strategy_class == NULL)
        return cp_library_fail(error, refusal->message);

    const CpSynthOptions options = {
        .optimise = asked->best, .digits = asked->digits, .z3_helper = task->z3_helper, .compares = TRUE};
    g_autoptr(CpSynthesis) found =
        cp_synthesise(task->model, task->model->asked, strategy_class, &options, task->control, &refusal);
    return found != NULL ? describe_search(task, found, strategy_class, error)
                         : cp_library_fail(error, refusal->message);
}

static CounterpointResult *describe_reason(const Task *task, const CpReason *reason)
{
    const guint digits = task->options->digits;
    CounterpointResult *result = result_new(&reason->value, digits, CP_VERDICT_NONE, CP_METHOD_SEARCH, NULL);
    result->is_optimal = reason->is_optimal;
    result->actions = g_ptr_array_new_with_free_func((GDestroyNotify)counterpoint_result_free);
    for (const CpActionReason *offered = reason->actions; offered < reason->actions + reason->n_actions;
         offered++) {
        CounterpointResult *action =
            result_new(&offered->value, digits, CP_VERDICT_NONE, CP_METHOD_SEARCH, NULL);
        action->name = g_strdup(task->model->states[reason->state].actions[offered->action].name);
        action->measure = cp_measure_name(task->model->asked);
        action->is_optimal = offered->is_tied;
        g_ptr_array_add(result->actions, action);
    }
    return result;
}

static CounterpointResult *explain(const Task *task, char **error)
{
    const CpModel *model = task->model;
    const guint state = cp_model_find_state(model, task->state), digits = task->options->digits;
    cp_auto_fmpq(counter);
    if (state == CP_NO_INDEX) {
        g_autofree char *message = g_strdup_printf("there is no state '%s'", task->state);
        return cp_library_fail(error, message);
    }
    if (!read_counter(counter, task->counter, task, error))
        return NULL;
    if (model->is_bounded && fmpz_cmp(fmpq_numref(counter), model->bound) > 0)
        return cp_library_fail(error, "the counter value lies above the bound");
    g_autoptr(GError) failure = NULL;
    g_autoptr(CpReasons) reasons = cp_best_reasons(model, model->asked, NULL, FALSE, fmpq_numref(counter), 1,
                                                   digits, task->control, &failure);
    if (reasons != NULL)
        cp_best_prove_reason(&reasons->at[state], model, model->asked, digits, task->control);
    return reasons != NULL ? describe_reason(task, &reasons->at[state])
                           : result_new(NULL, digits, CP_VERDICT_NONE, CP_METHOD_SEARCH, failure->message);
}

/* `task` has only what the work is given beside the model and the options. */
static CounterpointResult *analyse(CounterpointResult *(*work)(const Task *task, char **error), Task task,
                                   const CounterpointModel *source, const CounterpointOptions *options,
                                   char **error)
{
    cp_numbers_enter_thread();
    CounterpointOptions *defaults = options == NULL ? counterpoint_options_new() : NULL;
    options = options != NULL ? options : defaults;
    CpControl control = {.cancellable = options->cancellable};
    if (options->seconds > 0)
        control = cp_control_within(&control, options->seconds);
    g_autofree char *helper = cp_z3_find_helper();
    g_autoptr(CpModel) model = cp_model_compile(source->document, &control);
    CounterpointResult *result = NULL;
    const CpMeasure measure = work == find_share ? CP_MEASURE_REACH : cp_document_measure(source->document);
    g_autoptr(CpQuestion) outline = cp_question_new(measure);
    cp_auto_value(anything);
    cp_value_forget(&anything, cp_question_is_probability(outline) ? CP_RANGE_PROBABILITY : CP_RANGE_ANY);
    task =
        (Task){model, source->path, options, &control, helper, task.from, task.to, task.state, task.counter};
    if (cp_model_is_sound(model))
        result = work(&task, error);
    else if (cp_control_stopped(&control))
        result = result_new(work != synthesise ? &anything : NULL, options->digits, CP_VERDICT_UNKNOWN,
                            CP_METHOD_ENCLOSURE, cp_control_reason(&control));
    else
        cp_library_fail_at(error, source->path, model->faults);
    if (result != NULL)
        result->measure = cp_measure_name(outline);
    counterpoint_options_free(defaults);
    return result;
}

CounterpointResult *counterpoint_verify(const CounterpointModel *model, const CounterpointOptions *options,
                                        char **error)
{
    return analyse(verify, (Task){0}, model, options, error);
}

CounterpointResult *counterpoint_synthesise(const CounterpointModel *model,
                                            const CounterpointOptions *options, char **error)
{
    return analyse(synthesise, (Task){0}, model, options, error);
}

CounterpointResult *counterpoint_distribution(const CounterpointModel *model,
                                              const CounterpointOptions *options, const char *from,
                                              const char *to, char **error)
{
    return analyse(find_share, (Task){.from = from, .to = to}, model, options, error);
}

CounterpointResult *counterpoint_explain(const CounterpointModel *model, const CounterpointOptions *options,
                                         const char *state, const char *counter, char **error)
{
    return analyse(explain, (Task){.state = state, .counter = counter}, model, options, error);
}

void counterpoint_result_free(CounterpointResult *result)
{
    if (result == NULL)
        return;
    g_free(result->lower);
    g_free(result->upper);
    g_free(result->exact);
    g_free(result->reason);
    g_free(result->limit);
    g_free(result->document);
    g_free(result->name);
    counterpoint_result_free(result->best_of_all);
    g_clear_pointer(&result->actions, g_ptr_array_unref);
    g_free(result);
}

CounterpointVerdict counterpoint_result_verdict(const CounterpointResult *result)
{
    return result->verdict;
}

const char *counterpoint_result_measure(const CounterpointResult *result)
{
    return result->measure;
}

const char *counterpoint_result_lower(const CounterpointResult *result)
{
    return result->lower;
}

const char *counterpoint_result_upper(const CounterpointResult *result)
{
    return result->upper;
}

const char *counterpoint_result_exact(const CounterpointResult *result)
{
    return result->exact;
}

const char *counterpoint_result_method(const CounterpointResult *result)
{
    return result->method;
}

const char *counterpoint_result_reason(const CounterpointResult *result)
{
    return result->reason;
}

const char *counterpoint_result_limit(const CounterpointResult *result)
{
    return result->limit;
}

bool counterpoint_result_is_optimal(const CounterpointResult *result)
{
    return result->is_optimal;
}

const char *counterpoint_result_document(const CounterpointResult *result)
{
    return result->document;
}

const char *counterpoint_result_name(const CounterpointResult *result)
{
    return result->name;
}

const CounterpointResult *counterpoint_result_best_of_all(const CounterpointResult *result)
{
    return result->best_of_all;
}

const CounterpointResult *counterpoint_result_action(const CounterpointResult *result, unsigned index)
{
    return result->actions != NULL && index < result->actions->len ? result->actions->pdata[index] : NULL;
}
