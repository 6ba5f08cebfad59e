#include "core/base/parallel.h"

#include "core/base/numbers.h"

/* How many cores this thread may use, where it shares them with others; else NULL. */
static GPrivate own_cores;

static guint count_cores(void)
{
    const guint share = GPOINTER_TO_UINT(g_private_get(&own_cores));
    return share > 0 ? share : g_get_num_processors();
}

typedef struct {
    CpTaskFunc task;
    gpointer data;
    guint n_cores;
} Call;

static void make_call(const Call *call)
{
    gpointer before = g_private_get(&own_cores);
    g_private_set(&own_cores, GUINT_TO_POINTER(call->n_cores));
    call->task(call->data);
    g_private_set(&own_cores, before);
}

static gpointer run_call(gpointer data)
{
    make_call(data);
    flint_cleanup();
    return NULL;
}

void cp_run_both(CpTaskFunc task, gpointer first, gpointer second, gboolean worthwhile)
{
    const guint half = worthwhile ? (count_cores() + 1) / 2 : 0;
    Call call = {task, second, half};
    GThread *thread = worthwhile ? g_thread_try_new("cp-second", run_call, &call, NULL) : NULL;
    if (thread == NULL) {
        task(first);
        task(second);
        return;
    }
    make_call(&(Call){task, first, half});
    g_thread_join(thread);
}

typedef struct {
    CpPartFunc run;
    gpointer data;
    guint n_parts;
    gint next; /* atomic */
} Parts;

static void run_parts(gpointer data)
{
    Parts *parts = data;
    for (guint part; (part = g_atomic_int_add(&parts->next, 1)) < parts->n_parts;)
        parts->run(part, parts->data);
}

void cp_run_each(CpPartFunc run, gpointer data, guint n_parts, gboolean worthwhile)
{
    Parts parts = {run, data, n_parts, 0};
    const guint n_threads = worthwhile ? MIN(count_cores(), n_parts) : 1;
    if (n_threads <= 1) {
        run_parts(&parts);
        return;
    }
    Call call = {run_parts, &parts, 1};
    g_autofree GThread **threads = g_new(GThread *, n_threads);
    for (guint t = 1; t < n_threads; t++)
        threads[t] = g_thread_try_new("cp-part", run_call, &call, NULL);
    make_call(&call);
    for (guint t = 1; t < n_threads; t++)
        if (threads[t] != NULL)
            g_thread_join(threads[t]);
}
