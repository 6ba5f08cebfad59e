#include "core/explore/sweep.h"

#include "core/base/error.h"
#include "core/edit/lines/question.h"
#include "core/synth/search/synth.h"

enum {
    MOST_CUTS = 6,
    CUT_DIGITS = 20,
};

static CpControl limited(const CpControl *control, double seconds)
{
    CpControl own = control ? *control : (CpControl){0};
    own.progress = NULL;
    return seconds > 0 ? cp_control_within(&own, seconds) : own;
}

static char *fault_text(const CpFault *fault)
{
    return fault->line_id == CP_NO_LINE ? g_strdup(fault->message)
                                        : g_strdup_printf("line %u: %s", fault->line, fault->message);
}

static void verify_point(CpSample *sample, const CpModel *model, const CpQuestion *question, const char *name,
                         const CpVerifyOptions *options, const CpControl *control)
{
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autoptr(CpStrategy) strategy = cp_model_choose_strategy(model, name, faults);
    if (!strategy) {
        sample->gap = fault_text(cp_faults_first_error(faults));
        return;
    }
    g_autoptr(CpVerification) verification = cp_verify(model, question, strategy, options, control);
    cp_value_set(&sample->value, &verification->value);
    sample->verdict = verification->verdict;
    sample->note = g_strdup(verification->reason);
    sample->is_unfinished = verification->reason != NULL;
}

/* Puts what a search found into the sample. Returns NULL, and leaves a gap, where it found no strategy. */
static CpSynthesis *search_point(CpSample *sample, const CpModel *model, const CpQuestion *question,
                                 const CpStrategyClass *class, const CpVerifyOptions *options,
                                 const CpControl *control)
{
    const CpSynthOptions settings = {
        .optimise = TRUE, .digits = options->digits, .seed = 1, .z3_helper = options->z3_helper};
    g_autoptr(GError) error = NULL;
    g_autoptr(CpSynthesis) found = cp_synthesise(model, question, class, &settings, control, &error);
    if (!found || !found->strategy) {
        sample->gap = g_strdup(!found          ? error->message
                               : found->reason ? found->reason
                                               : "no strategy was found");
        sample->is_unfinished = found && found->stopped;
        return NULL;
    }
    cp_value_set(&sample->value, &found->value);
    g_autofree char *cuts =
        cp_partition_text(class->partition ? class->partition : found->strategy->partition);
    sample->note = g_strdup_printf("%s%s, on %s", found->optimal ? "optimal" : "not proved optimal",
                                   class->kind == CP_CLASS_ALL ? " among all strategies" : "", cuts);
    sample->is_unfinished = !found->optimal;
    return g_steal_pointer(&found);
}

static void set_cut(CpSample *sample, const CpModel *model, const fmpz_t start)
{
    cp_auto_fmpq(shown);
    fmpz_add(fmpq_numref(shown), start, model->counter_offset);
    cp_value_forget(&sample->value, CP_RANGE_ANY);
    cp_value_set_exact(&sample->value, shown, cp_digits_precision(CUT_DIGITS));
}

/* The sample becomes the first cut, and the others go to the sink. */
static void tell_cuts(CpSample *sample, const CpModel *model, const CpStrategy *strategy, const CpSink *sink)
{
    const CpPartition *partition = strategy->partition;
    if (partition->n_intervals == 1)
        sample->gap = g_strdup("the best strategy has no cut");
    else
        set_cut(sample, model, partition->starts + 1);
    for (guint cut = 2; cut < MIN(partition->n_intervals, MOST_CUTS + 1); cut++) {
        g_autofree char *series = g_strdup_printf("cut %u", cut);
        CpSample *further = cp_sample_new(series);
        fmpq_set(further->x, sample->x);
        set_cut(further, model, partition->starts + cut);
        sink->take(further, sink->user_data);
    }
}

static void fill_point(CpSample *sample, const CpModel *model, const char *name, const CpConstantSweep *sweep,
                       const CpSink *sink)
{
    const CpControl control = limited(sink->control, sweep->seconds_for_each);
    const CpVerifyOptions options = {.digits = sink->digits, .z3_helper = sweep->z3_helper};
    if (!cp_model_is_sound(model)) {
        sample->gap = fault_text(cp_faults_first_error(model->faults));
    } else if (sweep->subject >= CP_SWEEP_BEST_STRATEGY) {
        const CpClassRequest request = {.any = sweep->subject != CP_SWEEP_BEST_STRATEGY};
        g_autoptr(CpStrategyClass) searched = cp_class_read(model, &request, NULL, NULL);
        g_autoptr(CpSynthesis) found =
            search_point(sample, model, model->asked, searched, &options, &control);
        if (found && sweep->subject == CP_SWEEP_BEST_CUTS)
            tell_cuts(sample, model, found->strategy, sink);
    } else {
        verify_point(sample, model, model->asked, name, &options, &control);
    }
}

static gboolean sweep_value(const CpDocument *document, const CpConstantSweep *sweep, const fmpq_t value,
                            const CpSink *sink, GError **error)
{
    g_autofree char *text = cp_fmpq_text(value);
    g_autoptr(CpDocument) changed = cp_edit_set_constant(document, sweep->constant, text, error);
    if (!changed)
        return FALSE;
    g_autoptr(CpModel) model = cp_model_compile(changed, sink->control);
    const gboolean is_every = sweep->subject == CP_SWEEP_EVERY_STRATEGY && model->n_strategies > 0;
    for (guint i = 0; i < (is_every ? model->n_strategies : 1); i++) {
        const char *name = is_every ? model->strategies[i].name : sweep->strategy;
        const char *selected =
            model->selected != CP_NO_INDEX ? model->strategies[model->selected].name : "value";
        g_autoptr(CpSample) sample = cp_sample_new(sweep->subject == CP_SWEEP_BEST_CUTS       ? "cut 1"
                                                   : sweep->subject >= CP_SWEEP_BEST_STRATEGY ? CP_SERIES_BEST
                                                   : name                                     ? name
                                                                                              : selected);
        fmpq_set(sample->x, value);
        fill_point(sample, model, name, sweep, sink);
        /* What a stop interrupted says nothing about the model. */
        if ((sample->gap || sample->is_unfinished) && !cp_control_check(sink->control, error))
            return FALSE;
        sink->take(g_steal_pointer(&sample), sink->user_data);
    }
    return TRUE;
}

gboolean cp_explore_sweep(const CpDocument *document, const CpConstantSweep *sweep, const CpSink *sink,
                          GError **error)
{
    if (!cp_document_declaration(document, CP_LINE_CONST, sweep->constant))
        return cp_refuse(error, "there is no constant %s", sweep->constant);
    if (sweep->strategy && !cp_document_declaration(document, CP_LINE_STRATEGY, sweep->strategy))
        return cp_refuse(error, "there is no strategy %s", sweep->strategy);
    for (guint i = 0; i < sweep->values->len; i++) {
        cp_control_report(sink->control, "Sweeping", (double)i / sweep->values->len);
        if (!cp_control_check(sink->control, error) ||
            !sweep_value(document, sweep, &g_array_index(sweep->values, fmpq, i), sink, error))
            return FALSE;
    }
    return TRUE;
}

static CpSample *limit_sample(const CpQuestion *question, const CpSynthesis *found, const fmpq_t x)
{
    CpSample *sample = cp_sample_new(CP_SERIES_LIMIT);
    fmpq_set(sample->x, x);
    cp_auto_arb(far_end);
    if (question->direction == CP_MAXIMISE)
        cp_value_upper(arb_midref(far_end), &found->limit);
    else
        cp_value_lower(arb_midref(far_end), &found->limit);
    cp_value_set(&sample->value, &found->limit);
    if (!cp_value_is_settled(&found->limit))
        cp_value_set_ball(&sample->value, far_end);
    return sample;
}

static gboolean is_better(const CpQuestion *question, const CpValue *value, const CpValue *other)
{
    return question->direction == CP_MAXIMISE ? cp_value_is_below(other, value)
                                              : cp_value_is_below(value, other);
}

gboolean cp_explore_intervals(const CpModel *model, const CpQuestion *question, const CpIntervalSweep *sweep,
                              const CpSink *sink, GError **error)
{
    const CpVerifyOptions options = {.digits = sink->digits, .z3_helper = sweep->z3_helper};
    cp_auto_value(so_far);
    cp_value_forget(&so_far, cp_question_range(question));
    for (guint count = 1; count <= sweep->widest->max_intervals; count++) {
        cp_control_report(sink->control, "Searching", (count - 1.0) / sweep->widest->max_intervals);
        const CpControl control = limited(sink->control, sweep->seconds_for_each);
        CpStrategyClass class = *sweep->widest;
        class.max_intervals = count;
        g_autoptr(CpSample) best = cp_sample_new(CP_SERIES_BEST);
        fmpq_set_si(best->x, count, 1);
        g_autoptr(CpSynthesis) found = search_point(best, model, question, &class, &options, &control);
        /* A search that ran out of time may miss what one with fewer intervals found. */
        if (found && !found->optimal && is_better(question, &so_far, &best->value)) {
            cp_value_set(&best->value, &so_far);
            g_free(best->note);
            best->note = g_strdup("not proved optimal, and found with fewer intervals");
        }
        if (found) {
            cp_value_set(&so_far, &best->value);
            CpSample *limit = limit_sample(question, found, best->x);
            sink->take(g_steal_pointer(&best), sink->user_data);
            sink->take(limit, sink->user_data);
        } else if (!cp_control_stopped(sink->control)) {
            sink->take(g_steal_pointer(&best), sink->user_data);
        }
        if (!cp_control_check(sink->control, error))
            return FALSE;
    }
    return TRUE;
}
