#include "core/synth/search/round.h"

#include "core/base/parallel.h"

#define PATIENCE_MICROSECONDS 200000

typedef struct {
    const CpRound *round;
    int next_job, n_finished, is_over;
    GMutex lock;
    GCond ending;
} Progress;

static void take_jobs(gpointer data)
{
    Progress *progress = data;
    const CpRound *round = progress->round;
    for (int job; (job = g_atomic_int_add(&progress->next_job, 1)) < round->n_jobs;) {
        round->run(job, round->data);
        g_mutex_lock(&progress->lock);
        progress->n_finished++;
        g_atomic_int_set(&progress->is_over, progress->n_finished == round->n_jobs);
        g_cond_signal(&progress->ending);
        g_mutex_unlock(&progress->lock);
    }
    const gint64 until = g_get_monotonic_time() + PATIENCE_MICROSECONDS;
    g_mutex_lock(&progress->lock);
    while (progress->n_finished < round->n_jobs &&
           g_cond_wait_until(&progress->ending, &progress->lock, until))
        continue;
    const gboolean is_idle = progress->n_finished < round->n_jobs;
    g_mutex_unlock(&progress->lock);
    if (is_idle)
        round->fill_in(&progress->is_over, round->data);
}

void cp_round_run(const CpRound *round, gboolean on_two_threads)
{
    Progress progress = {.round = round};
    g_mutex_init(&progress.lock);
    g_cond_init(&progress.ending);
    cp_run_both(take_jobs, &progress, &progress, on_two_threads);
    g_cond_clear(&progress.ending);
    g_mutex_clear(&progress.lock);
}
