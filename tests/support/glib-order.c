/* ThreadSanitizer cannot see GLib's futexes or the atomics inside it. Preloaded by .ci/sanitize.sh, this
 * tells it of the order that they impose. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <glib.h>

/* Weak, since the tests also start programs that have no sanitizer. */
__attribute__((weak)) void __tsan_acquire(void *address);
__attribute__((weak)) void __tsan_release(void *address);

/* Declares `real`, the function of this name in GLib. */
#define FIND_REAL(name)                                                                                      \
    static __typeof__(name) *real;                                                                           \
    if (real == NULL)                                                                                        \
    real = (__typeof__(name) *)dlsym(RTLD_NEXT, #name)

static void acquire(void *address)
{
    if (__tsan_acquire != NULL)
        __tsan_acquire(address);
}

static void release(void *address)
{
    if (__tsan_release != NULL)
        __tsan_release(address);
}

void g_mutex_lock(GMutex *mutex)
{
    FIND_REAL(g_mutex_lock);
    real(mutex);
    acquire(mutex);
}

void g_mutex_unlock(GMutex *mutex)
{
    FIND_REAL(g_mutex_unlock);
    release(mutex);
    real(mutex);
}

gboolean g_atomic_ref_count_dec(gatomicrefcount *arc)
{
    FIND_REAL(g_atomic_ref_count_dec);
    release(arc);
    const gboolean was_last = real(arc);
    if (was_last)
        acquire(arc);
    return was_last;
}

static _Thread_local GDestroyNotify clear_of_last_owner;

static void acquire_and_clear(gpointer block)
{
    acquire(block);
    if (clear_of_last_owner != NULL)
        clear_of_last_owner(block);
}

void g_atomic_rc_box_release_full(gpointer mem_block, GDestroyNotify clear_func)
{
    FIND_REAL(g_atomic_rc_box_release_full);
    release(mem_block);
    clear_of_last_owner = clear_func;
    real(mem_block, acquire_and_clear);
}
