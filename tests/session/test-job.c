#include "ui/session/job.h"

/* A request is a word. The worker posts it, waits until it is let go or stopped, and returns it. */
typedef struct {
    CpRunner *runner;
    GString *heard;
    gboolean frees_on_part;
} Owner;

static int is_let_go, n_live;

static char *word_new(const char *text)
{
    g_atomic_int_inc(&n_live);
    return g_strdup(text);
}

static void word_free(gpointer word)
{
    g_atomic_int_add(&n_live, -1);
    g_free(word);
}

static gpointer work(CpJob *job, gconstpointer request)
{
    cp_job_post(job, word_new(request));
    while (!g_atomic_int_get(&is_let_go) && !cp_control_stopped(cp_job_control(job)))
        g_usleep(100);
    return word_new(cp_control_stopped(cp_job_control(job)) ? "stopped" : "done");
}

static void partial(gpointer data, gpointer part, gconstpointer request)
{
    Owner *owner = data;
    g_string_append_printf(owner->heard, "%s? ", (char *)part);
    word_free(part);
    if (owner->frees_on_part)
        g_clear_pointer(&owner->runner, cp_runner_free);
}

static void done(gpointer data, gpointer result, gconstpointer request)
{
    g_string_append_printf(((Owner *)data)->heard, "%s %s. ", (const char *)request, (char *)result);
    word_free(result);
}

static const CpJobKind KIND = {.work = work,
                               .done = done,
                               .partial = partial,
                               .free_request = word_free,
                               .free_result = word_free,
                               .free_part = word_free};

static void set_up(Owner *owner, gconstpointer unused)
{
    g_atomic_int_set(&is_let_go, FALSE);
    owner->runner = cp_runner_new(&KIND, owner);
    owner->heard = g_string_new(NULL);
    cp_runner_submit(owner->runner, word_new("a"));
}

static void tear_down(Owner *owner, gconstpointer expected)
{
    g_assert_true(cp_jobs_drain(60));
    g_assert_cmpstr(owner->heard->str, ==, expected);
    g_assert_true(owner->runner == NULL || !cp_runner_is_busy(owner->runner));
    g_assert_cmpint(g_atomic_int_get(&n_live), ==, 0);
    cp_runner_free(owner->runner);
    g_string_free(owner->heard, TRUE);
}

static void test_latest_wins(Owner *owner, gconstpointer unused)
{
    cp_runner_submit(owner->runner, word_new("b"));
    cp_runner_submit(owner->runner, word_new("c"));
    g_atomic_int_set(&is_let_go, TRUE);
}

static void test_follow(Owner *owner, gconstpointer unused)
{
    cp_runner_follow(owner->runner, word_new("b"));
    cp_runner_follow(owner->runner, word_new("c"));
    g_atomic_int_set(&is_let_go, TRUE);
}

static void test_stop(Owner *owner, gconstpointer unused)
{
    cp_runner_submit(owner->runner, word_new("b"));
    cp_runner_stop(owner->runner);
    g_assert_true(cp_runner_is_busy(owner->runner));
}

static void test_cancel(Owner *owner, gconstpointer unused)
{
    cp_runner_cancel(owner->runner);
    g_assert_false(cp_runner_is_busy(owner->runner));
}

static void test_free_in_callback(Owner *owner, gconstpointer unused)
{
    owner->frees_on_part = TRUE;
    cp_runner_follow(owner->runner, word_new("b"));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add("/job/latest-wins", Owner, "c? c done. ", set_up, test_latest_wins, tear_down);
    g_test_add("/job/follow", Owner, "a? a done. c? c done. ", set_up, test_follow, tear_down);
    g_test_add("/job/stop", Owner, "b? b stopped. ", set_up, test_stop, tear_down);
    g_test_add("/job/cancel", Owner, "", set_up, test_cancel, tear_down);
    g_test_add("/job/free-in-callback", Owner, "a? ", set_up, test_free_in_callback, tear_down);
    return g_test_run();
}
