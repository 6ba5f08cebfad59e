/* Work on a second thread. */
#include <malloc.h>

#include "core/base/numbers.h"
#include "core/base/parallel.h"

typedef struct {
    arb_t pi;
    fmpz_t power; /* made on one thread and freed on another */
    GThread *thread;
} Work;

static void work(gpointer data)
{
    Work *self = data;
    arb_const_pi(self->pi, 20000);
    fmpz_ui_pow_ui(self->power, 3, 1000);
    self->thread = g_thread_self();
}

static gssize bytes_after_runs(guint count)
{
    for (guint i = 0; i < count; i++) {
        Work both[2] = {0};
        cp_run_both(work, &both[0], &both[1], TRUE);
        g_assert_true(both[0].thread != both[1].thread);
        g_assert_true(fmpz_equal(both[0].power, both[1].power) && arb_overlaps(both[0].pi, both[1].pi));
        for (guint k = 0; k < G_N_ELEMENTS(both); k++) {
            arb_clear(both[k].pi);
            fmpz_clear(both[k].power);
        }
    }
    const struct mallinfo2 heap = mallinfo2();
    return (gssize)(heap.uordblks + heap.hblkhd);
}

/* A sanitizer's allocator counts nothing here, and finds the leak itself. */
static void test_leaves_nothing(void)
{
    const gssize before = bytes_after_runs(4);
    g_assert_cmpint((bytes_after_runs(20) - before) / 20, <, 4096);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/parallel/leaves-nothing", test_leaves_nothing);
    return g_test_run();
}
