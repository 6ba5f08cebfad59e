#include "ui/window/watcher.h"

#include <stdlib.h>

#include "ui/session/job.h"

enum {
    QUIET_MS = 250 /* editors save in several steps */
};

struct CpWatcher {
    void (*seen)(gpointer owner, const CpReading *reading);
    gpointer owner;
    char *path;
    GFileMonitor *monitor;
    CpRunner *reader;
    guint timer;
};

static void was_read(gpointer owner, gpointer result, gconstpointer path)
{
    CpWatcher *watcher = owner;
    g_autoptr(CpReading) reading = result;
    watcher->seen(watcher->owner, reading);
}

static const CpJobKind READ = {
    .work = cp_digest_work,
    .done = was_read,
    .free_request = g_free,
    .free_result = (GDestroyNotify)cp_reading_free,
};

static void read_again(gpointer data)
{
    CpWatcher *watcher = data;
    watcher->timer = 0;
    cp_runner_submit(watcher->reader, g_strdup(watcher->path));
}

void cp_watcher_check(CpWatcher *watcher)
{
    g_clear_handle_id(&watcher->timer, g_source_remove);
    cp_runner_cancel(watcher->reader);
    if (watcher->path != NULL)
        watcher->timer = g_timeout_add_once(QUIET_MS, read_again, watcher);
}

CpWatcher *cp_watcher_new(void (*seen)(gpointer owner, const CpReading *reading), gpointer owner)
{
    CpWatcher *watcher = g_new0(CpWatcher, 1);
    watcher->seen = seen;
    watcher->owner = owner;
    watcher->reader = cp_runner_new(&READ, watcher);
    return watcher;
}

void cp_watcher_free(CpWatcher *watcher)
{
    cp_watcher_set_path(watcher, NULL);
    cp_runner_free(watcher->reader);
    g_free(watcher);
}

void cp_watcher_set_path(CpWatcher *watcher, const char *path)
{
    if (watcher->monitor != NULL) {
        g_signal_handlers_disconnect_by_data(watcher->monitor, watcher);
        g_file_monitor_cancel(watcher->monitor);
        g_clear_object(&watcher->monitor);
    }
    g_clear_pointer(&watcher->path, g_free);
    cp_watcher_check(watcher);
    /* Reading a pipe again would wait for ever, or take what is meant for another program. */
    if (path == NULL || (g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(path, G_FILE_TEST_IS_REGULAR)))
        return;

    watcher->path = g_strdup(path);
    g_autofree char *behind_links = realpath(path, NULL);
    g_autoptr(GFile) file = g_file_new_for_path(behind_links != NULL ? behind_links : path);
    watcher->monitor = g_file_monitor_file(file, G_FILE_MONITOR_NONE, NULL, NULL);
    if (watcher->monitor != NULL)
        g_signal_connect_swapped(watcher->monitor, "changed", G_CALLBACK(cp_watcher_check), watcher);
}
