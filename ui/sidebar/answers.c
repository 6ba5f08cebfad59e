#include "ui/sidebar/answers.h"

#include "core/chain/solve/evaluate.h"
#include "core/edit/lines/named-question.h"
#include "core/explore/sample.h"
#include "core/synth/best/best.h"

/* So that one hard question does not hold up the list. */
enum {
    SECONDS_TO_EVALUATE = 10,
    SECONDS_TO_SEARCH = 3,
};

void cp_answers_request_free(CpAnswersRequest *request)
{
    cp_model_unref(request->model);
    g_clear_pointer(&request->strategy, cp_strategy_free);
    g_array_unref(request->lines);
    g_free(request);
}

/* The objective is compiled only where it is asked. */
static CpModel *model_for(const CpModel *model, const CpLine *line, const CpControl *control)
{
    if (line->kind != CP_LINE_OBJECTIVE || line->id == model->asked_line)
        return cp_model_ref(model);
    g_autoptr(CpDocument) asking = cp_edit_ask_line(model->document, line, NULL);
    return cp_model_compile(asking, control);
}

static void search(CpSample *sample, const CpModel *model, const CpQuestion *question,
                   const CpControl *control)
{
    g_autoptr(CpStanding) best =
        cp_best(model, question, &(CpBestOptions){.digits = CP_ANSWER_DIGITS}, control);
    if (best->strategy)
        cp_value_set(&sample->value, &best->value);
    else
        sample->gap = g_strdup("");
    sample->is_unfinished = !cp_standing_is_optimal(best);
}

static void answer(CpSample *sample, const CpAnswersRequest *request, const CpLine *line,
                   const CpControl *control)
{
    g_autoptr(CpModel) model = model_for(request->model, line, control);
    const CpQuestion *question = model->asked;
    const CpFault *fault = cp_faults_first_error(model->faults);
    for (guint i = 0; i < model->n_questions; i++) {
        if (model->questions[i].line_id == line->id) {
            question = model->questions[i].question;
            fault = model->questions[i].fault;
        }
    }
    g_autoptr(GError) error = NULL;
    if (fault)
        sample->gap = g_strdup(fault->message);
    else if (!request->strategy)
        search(sample, model, question, control);
    else if (!cp_evaluate(&sample->value, model, question, request->strategy, CP_ANSWER_DIGITS, control,
                          &error))
        sample->gap = g_strdup(error->message);
}

gpointer cp_answers_work(CpJob *job, gconstpointer data)
{
    const CpAnswersRequest *request = data;
    for (guint i = 0; i < request->lines->len && !cp_control_stopped(cp_job_control(job)); i++) {
        const CpControl control = cp_control_within(
            cp_job_control(job), request->strategy ? SECONDS_TO_EVALUATE : SECONDS_TO_SEARCH);
        CpSample *sample = cp_sample_new("value");
        fmpq_set_si(sample->x, i, 1);
        answer(sample, request,
               cp_document_find(request->model->document, g_array_index(request->lines, CpLineId, i)),
               &control);
        cp_job_post(job, sample);
    }
    return NULL;
}
