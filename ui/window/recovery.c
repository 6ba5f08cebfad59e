#include "ui/window/recovery.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <sys/file.h>

#include "core/document/file.h"
#include "ui/session/job.h"

enum {
    DELAY_MS = 1000
};

static const char ORIGIN_SUFFIX[] = ".origin";
static const char GROUP[] = "Origin";

struct CpSafetyCopy {
    char *document_path, *origin_path;

    GMutex lock;    /* between the worker that writes and the main thread that deletes */
    int descriptor; /* of the locked origin file, or -1 */
    gboolean is_deleted;

    CpOrigin origin;
    CpModel *model;
    gint64 written_at;
};

struct CpRecovery {
    CpSession *session;
    const CpOrigin *origin;
    CpSafetyCopy *copy;
    CpRunner *writer;
    guint timer;
    gboolean has_warned;
};

typedef struct {
    CpSafetyCopy *copy;
    CpDocument *document;
    CpOrigin origin;
} Request;

void cp_origin_set(CpOrigin *origin, const char *name, const char *path, const char *digest)
{
    const CpOrigin copy = {g_strdup(name), g_strdup(path), g_strdup(digest)};
    cp_origin_clear(origin);
    *origin = copy;
}

void cp_origin_clear(CpOrigin *origin)
{
    g_clear_pointer(&origin->name, g_free);
    g_clear_pointer(&origin->path, g_free);
    g_clear_pointer(&origin->digest, g_free);
}

static char *folder_path(void)
{
    return g_build_filename(g_get_user_state_dir(), "counterpoint", "recovery", NULL);
}

static CpSafetyCopy *copy_new(const char *stem)
{
    g_autofree char *folder = folder_path();
    CpSafetyCopy *copy = g_atomic_rc_box_new0(CpSafetyCopy);
    copy->document_path = g_strconcat(folder, G_DIR_SEPARATOR_S, stem, ".ocmdp", NULL);
    copy->origin_path = g_strconcat(folder, G_DIR_SEPARATOR_S, stem, ORIGIN_SUFFIX, NULL);
    copy->descriptor = -1;
    g_mutex_init(&copy->lock);
    return copy;
}

static void copy_clear(gpointer data)
{
    CpSafetyCopy *copy = data;
    if (copy->descriptor >= 0)
        close(copy->descriptor);
    g_mutex_clear(&copy->lock);
    cp_origin_clear(&copy->origin);
    g_clear_pointer(&copy->model, cp_model_unref);
    g_free(copy->document_path);
    g_free(copy->origin_path);
}

void cp_safety_copy_unref(CpSafetyCopy *copy)
{
    if (copy != NULL)
        g_atomic_rc_box_release_full(copy, copy_clear);
}

void cp_safety_copy_delete(CpSafetyCopy *copy)
{
    g_mutex_lock(&copy->lock);
    copy->is_deleted = TRUE;
    g_unlink(copy->document_path);
    g_unlink(copy->origin_path);
    g_mutex_unlock(&copy->lock);
    cp_safety_copy_unref(copy);
}

/* The lock ends with the process, however that ends. */
static gboolean lock_origin(CpSafetyCopy *copy, int flags)
{
    if (copy->descriptor < 0)
        copy->descriptor = g_open(copy->origin_path, O_RDWR | O_CLOEXEC | flags, 0600);
    return copy->descriptor >= 0 && flock(copy->descriptor, LOCK_EX | LOCK_NB) == 0;
}

static gboolean read_copy(CpSafetyCopy *copy, const CpControl *control)
{
    GStatBuf status;
    if (g_stat(copy->document_path, &status) != 0 || !lock_origin(copy, 0))
        return FALSE;
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autoptr(CpDocument) document = cp_document_load(copy->document_path, control, faults);
    if (document == NULL)
        return FALSE;
    copy->model = cp_model_compile(document, control);
    copy->written_at = status.st_mtime;

    /* The work is worth having even where its origin cannot be read. */
    g_autoptr(GKeyFile) keys = g_key_file_new();
    g_key_file_load_from_file(keys, copy->origin_path, G_KEY_FILE_NONE, NULL);
    g_autofree char *name = g_key_file_get_string(keys, GROUP, "Name", NULL);
    g_autofree char *uri = g_key_file_get_string(keys, GROUP, "Uri", NULL);
    g_autofree char *digest = g_key_file_get_string(keys, GROUP, "Digest", NULL);
    g_autofree char *path = uri != NULL ? g_filename_from_uri(uri, NULL, NULL) : NULL;
    cp_origin_set(&copy->origin, name != NULL ? name : _("Recovered"), path, digest);
    return TRUE;
}

static int newest_first(gconstpointer a, gconstpointer b)
{
    const gint64 time_a = (*(CpSafetyCopy *const *)a)->written_at;
    const gint64 time_b = (*(CpSafetyCopy *const *)b)->written_at;
    return (time_a < time_b) - (time_a > time_b);
}

GPtrArray *cp_safety_copies_find(const CpControl *control)
{
    GPtrArray *copies = g_ptr_array_new_with_free_func((GDestroyNotify)cp_safety_copy_unref);
    g_autofree char *path = folder_path();
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    for (const char *name; folder != NULL && (name = g_dir_read_name(folder)) != NULL;) {
        if (!g_str_has_suffix(name, ORIGIN_SUFFIX))
            continue;
        g_autofree char *stem = g_strndup(name, strlen(name) - strlen(ORIGIN_SUFFIX));
        CpSafetyCopy *copy = copy_new(stem);
        if (read_copy(copy, control))
            g_ptr_array_add(copies, copy);
        else
            cp_safety_copy_unref(copy);
    }
    g_ptr_array_sort(copies, newest_first);
    return copies;
}

const CpOrigin *cp_safety_copy_origin(const CpSafetyCopy *copy)
{
    return &copy->origin;
}

const CpModel *cp_safety_copy_model(const CpSafetyCopy *copy)
{
    return copy->model;
}

GDateTime *cp_safety_copy_time(const CpSafetyCopy *copy)
{
    return g_date_time_new_from_unix_local(copy->written_at);
}

/* In place, since replacing the file would lose its lock. */
static gboolean write_origin(const CpSafetyCopy *copy, const CpOrigin *origin)
{
    g_autoptr(GKeyFile) keys = g_key_file_new();
    g_key_file_set_string(keys, GROUP, "Name", origin->name);
    g_autofree char *uri = origin->path != NULL ? g_filename_to_uri(origin->path, NULL, NULL) : NULL;
    if (uri != NULL && origin->digest != NULL) {
        g_key_file_set_string(keys, GROUP, "Uri", uri);
        g_key_file_set_string(keys, GROUP, "Digest", origin->digest);
    }
    gsize length = 0;
    g_autofree char *text = g_key_file_to_data(keys, &length, NULL);
    return pwrite(copy->descriptor, text, length, 0) == (gssize)length &&
           ftruncate(copy->descriptor, (off_t)length) == 0;
}

static gpointer write_copy(CpJob *job, gconstpointer data)
{
    const Request *request = data;
    CpSafetyCopy *copy = request->copy;
    g_autofree char *folder = g_path_get_dirname(copy->origin_path);
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&copy->lock);
    if (copy->is_deleted)
        return NULL;
    if (g_mkdir_with_parents(folder, 0700) != 0 || !lock_origin(copy, O_CREAT) ||
        !write_origin(copy, &request->origin))
        return g_error_new_literal(G_FILE_ERROR, g_file_error_from_errno(errno), g_strerror(errno));
    GError *error = NULL;
    cp_document_save(request->document, copy->document_path, &error);
    return error;
}

static void written(gpointer owner, gpointer result, gconstpointer request)
{
    CpRecovery *recovery = owner;
    g_autoptr(GError) error = result;
    if (error != NULL && !recovery->has_warned)
        cp_session_say(recovery->session, _("No safety copy can be kept, so save often: %s"), error->message);
    recovery->has_warned = error != NULL;
}

static void request_free(gpointer data)
{
    Request *request = data;
    cp_safety_copy_unref(request->copy);
    cp_document_unref(request->document);
    cp_origin_clear(&request->origin);
    g_free(request);
}

static const CpJobKind WRITE = {
    .work = write_copy,
    .done = written,
    .free_request = request_free,
    .free_result = (GDestroyNotify)g_error_free,
};

static void start_writing(gpointer data)
{
    CpRecovery *recovery = data;
    recovery->timer = 0;
    if (recovery->copy == NULL) {
        g_autofree char *stem = g_uuid_string_random();
        recovery->copy = copy_new(stem);
    }
    Request *request = g_new0(Request, 1);
    request->copy = g_atomic_rc_box_acquire(recovery->copy);
    request->document = cp_document_ref(cp_session_committed(recovery->session));
    cp_origin_set(&request->origin, recovery->origin->name, recovery->origin->path, recovery->origin->digest);
    cp_runner_follow(recovery->writer, request);
}

static void drop_copy(CpRecovery *recovery)
{
    g_clear_handle_id(&recovery->timer, g_source_remove);
    g_clear_pointer(&recovery->copy, cp_safety_copy_delete);
}

static void history_changed(CpRecovery *recovery)
{
    if (!cp_session_is_dirty(recovery->session))
        drop_copy(recovery);
    else if (recovery->timer == 0)
        recovery->timer = g_timeout_add_once(DELAY_MS, start_writing, recovery);
}

CpRecovery *cp_recovery_new(CpSession *session, const CpOrigin *origin)
{
    CpRecovery *recovery = g_new0(CpRecovery, 1);
    recovery->session = session;
    recovery->origin = origin;
    recovery->writer = cp_runner_new(&WRITE, recovery);
    g_signal_connect_swapped(session, "history-changed", G_CALLBACK(history_changed), recovery);
    return recovery;
}

void cp_recovery_free(CpRecovery *recovery)
{
    g_signal_handlers_disconnect_by_data(recovery->session, recovery);
    cp_runner_free(recovery->writer);
    drop_copy(recovery);
    g_free(recovery);
}

void cp_recovery_adopt(CpRecovery *recovery, CpSafetyCopy *copy)
{
    drop_copy(recovery);
    recovery->copy = copy;
}
