#include "core/base/parallel.h"

#include "core/base/numbers.h"

typedef struct {
    CpTaskFunc task;
    gpointer data;
} Call;

static gpointer run_call(gpointer data)
{
    const Call *call = data;
    call->task(call->data);
    flint_cleanup();
    return NULL;
}

void cp_run_both(CpTaskFunc task, gpointer first, gpointer second, gboolean worthwhile)
{
    Call call = {task, second};
    GThread *thread = worthwhile ? g_thread_try_new("cp-second", run_call, &call, NULL) : NULL;
    task(first);
    if (thread != NULL)
        g_thread_join(thread);
    else
        task(second);
}
