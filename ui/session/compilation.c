#include "ui/session/compilation.h"

#include <time.h>

#include "core/edit/strategy/strategies.h"
#include "ui/session/job.h"

static const double BRIEF_SECONDS = 0.02;

static double thread_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

CpModel *cp_compile_briefly(const CpDocument *document, gboolean *is_whole)
{
    /* A deadline that passed while other programs had the processor says nothing of the document. */
    for (const double began = thread_seconds();;) {
        const CpControl brief = cp_control_within(NULL, BRIEF_SECONDS);
        g_autoptr(CpModel) model = cp_model_compile(document, &brief);
        *is_whole = !cp_control_stopped(&brief) || cp_model_is_sound(model);
        if (*is_whole || thread_seconds() - began > BRIEF_SECONDS / 2)
            return g_steal_pointer(&model);
    }
}

struct CpCompilation {
    CpRunner *runner;
    CpCompiledFunc done;
    gpointer owner;
};

typedef struct {
    CpDocument *document;
    CpCompileMode mode;
} Request;

static void request_free(gpointer data)
{
    Request *request = data;
    cp_document_unref(request->document);
    g_free(request);
}

static gpointer compile(CpJob *job, gconstpointer data)
{
    const Request *request = data;
    g_autoptr(CpModel) model = cp_model_compile(request->document, cp_job_control(job));
    if (request->mode != CP_COMPILE_COMPLETING || cp_control_stopped(cp_job_control(job)))
        return g_steal_pointer(&model);
    g_autoptr(CpDocument) whole = cp_edit_complete_strategies(model);
    return whole == model->document ? g_steal_pointer(&model) : cp_model_compile(whole, cp_job_control(job));
}

static void compiled(gpointer owner, gpointer result, gconstpointer request)
{
    const CpCompilation *compilation = owner;
    g_autoptr(CpModel) model = result;
    compilation->done(compilation->owner, model);
}

CpCompilation *cp_compilation_new(CpCompiledFunc done, gpointer owner)
{
    static const CpJobKind kind = {.work = compile,
                                   .done = compiled,
                                   .free_request = request_free,
                                   .free_result = (GDestroyNotify)cp_model_unref};
    CpCompilation *compilation = g_new(CpCompilation, 1);
    *compilation = (CpCompilation){cp_runner_new(&kind, compilation), done, owner};
    return compilation;
}

void cp_compilation_free(CpCompilation *compilation)
{
    cp_runner_free(compilation->runner);
    g_free(compilation);
}

void cp_compilation_start(CpCompilation *compilation, const CpDocument *document, CpCompileMode mode)
{
    Request *request = g_new(Request, 1);
    *request = (Request){cp_document_ref(document), mode};
    (mode == CP_COMPILE_IN_DRAG ? cp_runner_follow : cp_runner_submit)(compilation->runner, request);
}

void cp_compilation_cancel(CpCompilation *compilation)
{
    cp_runner_cancel(compilation->runner);
}
