#include "ui/window/files.h"

#include <glib/gi18n.h>

#include "core/document/file.h"
#include "ui/widgets/dialogs.h"
#include "ui/widgets/settings.h"
#include "ui/window/recent.h"
#include "ui/window/watcher.h"

static const char SUFFIX[] = ".ocmdp";

typedef enum {
    STAY,
    REPLACE,
    CLOSE_DOCUMENT,
    CLOSE_WINDOW,
} Departure;

/* What is to happen once unsaved work has been dealt with. The rest is for REPLACE. */
typedef struct {
    Departure departure;
    CpModel *model;
    CpOrigin origin;
    gboolean is_work;
} Intent;

struct _CpFiles {
    GObject parent_instance;
    GtkWindow *window;
    CpSession *session;
    gboolean has_document;
    CpOrigin origin;
    CpDiskState disk_state;
    char *digest_seen; /* of what another program wrote */
    char *loading;
    gboolean is_reload_wanted; /* the user has already chosen the file being loaded over their edits */
    CpReading *offered;        /* the open file, read again, while the user is asked about it */
    char *next_save;           /* a path to save to once the save under way has ended */
    Intent intent;
    CpRunner *loader, *refresher, *saver;
    CpWatcher *watcher;
    CpRecovery *recovery;
};

G_DEFINE_FINAL_TYPE(CpFiles, cp_files, G_TYPE_OBJECT)

static guint changed_signal, vacated_signal;

static void announce(CpFiles *files)
{
    g_signal_emit(files, changed_signal, 0);
}

static void set_origin(CpFiles *files, const char *name, const char *path, const char *digest)
{
    cp_origin_set(&files->origin, name, path, digest);
    files->disk_state = CP_DISK_UNCHANGED;
    cp_watcher_set_path(files->watcher, files->origin.path);
    if (files->origin.path != NULL)
        cp_recent_add(files->origin.path);
}

static void forget_intent(CpFiles *files)
{
    g_clear_pointer(&files->intent.model, cp_model_unref);
    cp_origin_clear(&files->intent.origin);
    files->intent.departure = STAY;
}

static void stop_loading(CpFiles *files)
{
    cp_runner_cancel(files->loader);
    g_clear_pointer(&files->loading, g_free);
}

static void depart(CpFiles *files)
{
    const Intent *intent = &files->intent;
    const Departure departure = intent->departure;
    stop_loading(files);
    files->has_document = departure == REPLACE;
    if (files->has_document) {
        set_origin(files, intent->origin.name, intent->origin.path, intent->origin.digest);
        cp_session_open_model(files->session, intent->model, !intent->is_work);
        cp_watcher_check(files->watcher);
    } else {
        g_autoptr(CpDocument) empty = cp_document_new();
        set_origin(files, _("Untitled"), NULL, NULL);
        cp_session_open(files->session, empty, TRUE);
    }
    forget_intent(files);
    announce(files);
    if (departure != REPLACE)
        g_signal_emit(files, vacated_signal, 0, departure == CLOSE_WINDOW);
}

static void unsaved_answered(guint answer, gpointer user_data)
{
    CpFiles *files = user_data;
    if (answer == 0)
        forget_intent(files);
    else if (answer == 1)
        depart(files);
    else
        cp_files_save(files);
}

static void pursue_intent(CpFiles *files)
{
    if (files->intent.departure == STAY || cp_runner_is_busy(files->saver))
        return;
    if (!cp_session_is_dirty(files->session)) {
        depart(files);
        return;
    }
    g_autofree char *body =
        g_strdup_printf(_("“%s” has changes that will be lost unless you save them."), files->origin.name);
    const CpInquiry question = {
        .heading = _("Save changes?"),
        .body = body,
        .answers = {{_("_Cancel"), ADW_RESPONSE_DEFAULT},
                    {_("_Discard"), ADW_RESPONSE_DESTRUCTIVE},
                    {_("_Save"), ADW_RESPONSE_SUGGESTED}},
    };
    cp_ask(GTK_WIDGET(files->window), &question, unsaved_answered, files, NULL);
}

static void intend(CpFiles *files, Intent intent)
{
    /* While one departure is being asked about, another would be answered in its place. */
    if (files->intent.departure != STAY) {
        g_clear_pointer(&intent.model, cp_model_unref);
        cp_origin_clear(&intent.origin);
        return;
    }
    files->intent = intent;
    pursue_intent(files);
}

static void reload(CpFiles *files, const CpReading *reading)
{
    g_autofree char *name = cp_path_display_name(reading->path);
    set_origin(files, name, reading->path, reading->digest);
    if (!cp_document_equal(reading->model->document, cp_session_committed(files->session))) {
        cp_session_reload(files->session, reading->model);
        cp_session_say(files->session, _("Reloaded. Undo brings back what was here."));
    }
    cp_session_mark_saved(files->session, cp_session_committed(files->session));
    cp_watcher_check(files->watcher);
    announce(files);
}

static void revert_answered(guint answer, gpointer user_data)
{
    CpFiles *files = user_data;
    g_autoptr(CpReading) reading = g_steal_pointer(&files->offered);
    if (answer == 1)
        reload(files, reading);
}

/* Takes the reading over. */
static void ask_to_revert(CpFiles *files, CpReading *reading)
{
    const gboolean is_asking = files->offered != NULL;
    g_clear_pointer(&files->offered, cp_reading_free);
    files->offered = reading;
    g_autofree char *body = g_strdup_printf(
        _("“%s” is already open here, and has unsaved changes. Opening it again would replace them."),
        files->origin.name);
    const CpInquiry question = {
        .heading = _("Revert to the saved file?"),
        .body = body,
        .answers = {{_("_Keep Changes"), ADW_RESPONSE_SUGGESTED}, {_("_Revert"), ADW_RESPONSE_DESTRUCTIVE}},
    };
    if (!is_asking)
        cp_ask(GTK_WIDGET(files->window), &question, revert_answered, files, NULL);
    announce(files);
}

/* By any of its names. */
static gboolean is_open_file(const CpFiles *files, const char *path)
{
    return files->origin.path != NULL &&
           (g_str_equal(path, files->origin.path) || cp_file_is_same(path, files->origin.path));
}

static void end_without_file(CpFiles *files)
{
    announce(files);
    if (!files->has_document)
        g_signal_emit(files, vacated_signal, 0, FALSE);
}

static void loaded(gpointer owner, gpointer result, gconstpointer request)
{
    CpFiles *files = owner;
    g_autoptr(CpReading) reading = result;
    g_autofree char *name = cp_path_display_name(reading->path);
    g_clear_pointer(&files->loading, g_free);

    if (reading->model == NULL) {
        g_autofree char *heading = g_strdup_printf(_("Cannot open “%s”"), name);
        cp_alert(GTK_WIDGET(files->window), heading, reading->problem, reading->excerpt);
        end_without_file(files);
    } else if (is_open_file(files, reading->path)) {
        if (files->is_reload_wanted || !cp_session_is_dirty(files->session) ||
            cp_document_equal(reading->model->document, cp_session_committed(files->session)))
            reload(files, reading);
        else
            ask_to_revert(files, g_steal_pointer(&reading));
    } else {
        Intent intent = {.departure = REPLACE, .model = cp_model_ref(reading->model)};
        cp_origin_set(&intent.origin, name, reading->path, reading->digest);
        intend(files, intent);
        announce(files);
    }
}

static const CpJobKind LOAD = {
    .work = cp_reading_work,
    .done = loaded,
    .free_request = g_free,
    .free_result = (GDestroyNotify)cp_reading_free,
};

static void start_saving(CpFiles *files, const char *path, const char *expected_digest)
{
    cp_runner_cancel(files->refresher);
    cp_runner_follow(files->saver,
                     cp_writing_new(cp_session_committed(files->session), path, expected_digest));
}

static void save_to(CpFiles *files, const char *path)
{
    /* What to expect on disk is known only once the save before has ended. */
    if (cp_runner_is_busy(files->saver)) {
        g_free(files->next_save);
        files->next_save = g_strdup(path);
    } else {
        start_saving(files, path, is_open_file(files, path) ? files->origin.digest : NULL);
    }
}

static void overwrite_answered(guint answer, gpointer user_data)
{
    CpFiles *files = user_data;
    if (answer == 1)
        start_saving(files, files->origin.path, NULL);
    else if (answer == 2)
        cp_files_save_as(files);
    else
        forget_intent(files);
}

static void ask_to_overwrite(CpFiles *files)
{
    const CpInquiry question = {
        .heading = _("Replace the changed file?"),
        .body = _("Another program has changed this file. Saving here would replace its changes with yours."),
        .answers = {{_("_Cancel"), ADW_RESPONSE_DEFAULT},
                    {_("_Replace"), ADW_RESPONSE_DESTRUCTIVE},
                    {_("Save _As…"), ADW_RESPONSE_SUGGESTED}},
    };
    cp_watcher_check(files->watcher);
    cp_ask(GTK_WIDGET(files->window), &question, overwrite_answered, files, NULL);
}

static void failure_answered(guint answer, gpointer files)
{
    if (answer == 0)
        forget_intent(files);
    else
        cp_files_save_as(files);
}

static void tell_of_failure(CpFiles *files, const char *name, const GError *error)
{
    const gboolean is_damaged = g_error_matches(error, CP_SAVE_ERROR, CP_SAVE_ERROR_DAMAGED);
    g_autofree char *heading = g_strdup_printf(_("Cannot save “%s”"), name);
    g_autofree char *body =
        g_strdup_printf("%s\n\n%s", error->message,
                        is_damaged ? _("Your work is still here.")
                                   : _("Your work is still here, and nothing on disk has changed."));
    const CpInquiry question = {
        .heading = heading,
        .body = body,
        .answers = {{_("_Close"), ADW_RESPONSE_DEFAULT}, {_("Save _Elsewhere…"), ADW_RESPONSE_SUGGESTED}},
    };
    cp_ask(GTK_WIDGET(files->window), &question, failure_answered, files, NULL);
}

static void saved(gpointer owner, gpointer result, gconstpointer request)
{
    CpFiles *files = owner;
    const CpWriting *writing = request;
    g_autoptr(CpWritten) written = result;
    g_autofree char *name = cp_path_display_name(writing->path);
    g_autofree char *next_save = g_steal_pointer(&files->next_save);
    if (g_error_matches(written->error, CP_SAVE_ERROR, CP_SAVE_ERROR_CHANGED)) {
        ask_to_overwrite(files);
    } else if (written->error != NULL) {
        tell_of_failure(files, name, written->error);
    } else {
        set_origin(files, name, writing->path, written->digest);
        cp_session_mark_saved(files->session, writing->document);
        if (next_save != NULL)
            save_to(files, next_save);
        announce(files);
        pursue_intent(files);
    }
}

static const CpJobKind SAVE = {
    .work = cp_writing_work,
    .done = saved,
    .free_request = (GDestroyNotify)cp_writing_free,
    .free_result = (GDestroyNotify)cp_written_free,
};

/* Whether what another program wrote may take the place of the document unasked. */
static gboolean follows_disk(const CpFiles *files)
{
    return g_settings_get_boolean(cp_settings(), "reloads") && !cp_session_is_dirty(files->session) &&
           !cp_session_is_previewing(files->session) && !cp_runner_is_busy(files->saver);
}

static void refreshed(gpointer owner, gpointer result, gconstpointer request)
{
    CpFiles *files = owner;
    g_autoptr(CpReading) reading = result;
    if (!is_open_file(files, reading->path))
        return;
    if (reading->model != NULL && follows_disk(files)) {
        reload(files, reading);
    } else if (g_strcmp0(files->digest_seen, files->origin.digest) != 0) {
        files->disk_state = CP_DISK_CHANGED;
        announce(files);
    }
}

static const CpJobKind REFRESH = {
    .work = cp_reading_work,
    .done = refreshed,
    .free_request = g_free,
    .free_result = (GDestroyNotify)cp_reading_free,
};

static void seen_on_disk(gpointer owner, const CpReading *reading)
{
    CpFiles *files = owner;
    if (cp_runner_is_busy(files->saver))
        return;
    g_free(files->digest_seen);
    files->digest_seen = g_strdup(reading->digest);
    if (reading->is_missing)
        files->disk_state = CP_DISK_MISSING;
    else if (g_strcmp0(reading->digest, files->origin.digest) == 0)
        files->disk_state = CP_DISK_UNCHANGED;
    else if (follows_disk(files))
        cp_runner_submit(files->refresher, g_strdup(files->origin.path));
    else
        files->disk_state = CP_DISK_CHANGED;
    /* The window now holds the only copy. */
    if (reading->is_missing)
        cp_session_mark_saved(files->session, NULL);
    announce(files);
}

static void cp_files_dispose(GObject *object)
{
    CpFiles *files = CP_FILES(object);
    g_clear_pointer(&files->loader, cp_runner_free);
    g_clear_pointer(&files->refresher, cp_runner_free);
    g_clear_pointer(&files->saver, cp_runner_free);
    g_clear_pointer(&files->watcher, cp_watcher_free);
    g_clear_pointer(&files->recovery, cp_recovery_free);
    g_clear_pointer(&files->loading, g_free);
    g_clear_pointer(&files->digest_seen, g_free);
    g_clear_pointer(&files->next_save, g_free);
    g_clear_pointer(&files->offered, cp_reading_free);
    g_clear_weak_pointer(&files->window);
    g_clear_object(&files->session);
    cp_origin_clear(&files->origin);
    forget_intent(files);
    G_OBJECT_CLASS(cp_files_parent_class)->dispose(object);
}

static void cp_files_class_init(CpFilesClass *class)
{
    G_OBJECT_CLASS(class)->dispose = cp_files_dispose;
    changed_signal =
        g_signal_new("changed", CP_TYPE_FILES, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    vacated_signal = g_signal_new("vacated", CP_TYPE_FILES, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 1, G_TYPE_BOOLEAN);
}

static void cp_files_init(CpFiles *files)
{
    files->loader = cp_runner_new(&LOAD, files);
    files->refresher = cp_runner_new(&REFRESH, files);
    files->saver = cp_runner_new(&SAVE, files);
    files->watcher = cp_watcher_new(seen_on_disk, files);
    cp_origin_set(&files->origin, _("Untitled"), NULL, NULL);
}

/* Network folders send no word of changes, so look whenever the user comes back. */
static void focus_changed(CpFiles *files)
{
    if (gtk_window_is_active(files->window))
        cp_watcher_check(files->watcher);
}

CpFiles *cp_files_new(CpSession *session)
{
    CpFiles *files = g_object_new(CP_TYPE_FILES, NULL);
    files->session = g_object_ref(session);
    files->recovery = cp_recovery_new(session, &files->origin);
    return files;
}

void cp_files_set_window(CpFiles *files, GtkWindow *window)
{
    if (files->window != NULL)
        g_signal_handlers_disconnect_by_func(files->window, focus_changed, files);
    g_set_weak_pointer(&files->window, window);
    g_signal_connect_object(window, "notify::is-active", G_CALLBACK(focus_changed), files, G_CONNECT_SWAPPED);
}

gboolean cp_files_is_of(CpFiles *files, const char *path)
{
    g_autofree char *canonical = g_canonicalize_filename(path, NULL);
    return is_open_file(files, canonical) || g_strcmp0(files->loading, canonical) == 0;
}

gboolean cp_files_has_document(CpFiles *files)
{
    return files->has_document;
}

const char *cp_files_path(CpFiles *files)
{
    return files->origin.path;
}

const char *cp_files_name(CpFiles *files)
{
    return files->origin.name;
}

const char *cp_files_loading(CpFiles *files)
{
    return files->loading;
}

gboolean cp_files_is_saving(CpFiles *files)
{
    return cp_runner_is_busy(files->saver);
}

CpDiskState cp_files_disk_state(CpFiles *files)
{
    return files->disk_state;
}

void cp_files_open(CpFiles *files, const char *path)
{
    char *canonical = g_canonicalize_filename(path, NULL);
    g_free(files->loading);
    files->loading = canonical;
    files->is_reload_wanted = FALSE;
    cp_runner_submit(files->loader, g_strdup(files->loading));
    announce(files);
}

void cp_files_stop_loading(CpFiles *files)
{
    stop_loading(files);
    end_without_file(files);
}

void cp_files_open_document(CpFiles *files, const CpDocument *document, const char *name, gboolean is_work)
{
    intend(files, (Intent){REPLACE, cp_model_compile(document, NULL), {.name = g_strdup(name)}, is_work});
}

void cp_files_recover(CpFiles *files, CpSafetyCopy *copy)
{
    const CpOrigin *origin = cp_safety_copy_origin(copy);
    Intent intent = {
        .departure = REPLACE, .model = cp_model_ref(cp_safety_copy_model(copy)), .is_work = TRUE};
    cp_origin_set(&intent.origin, origin->name, origin->path, origin->digest);
    intend(files, intent);
    cp_recovery_adopt(files->recovery, copy);
}

void cp_files_save(CpFiles *files)
{
    if (files->origin.path == NULL)
        cp_files_save_as(files);
    else
        save_to(files, files->origin.path);
}

static void chosen_to_save(const char *path, gpointer files)
{
    if (path == NULL) {
        forget_intent(files);
        return;
    }
    /* The chooser asked about replacing the name as typed, and about no other. */
    g_autofree char *name = g_path_get_basename(path);
    g_autofree char *with_suffix = g_strconcat(path, SUFFIX, NULL);
    const gboolean lacks_suffix = strchr(name, '.') == NULL && !g_file_test(path, G_FILE_TEST_EXISTS) &&
                                  !g_file_test(with_suffix, G_FILE_TEST_EXISTS);
    save_to(files, lacks_suffix ? with_suffix : path);
}

void cp_files_save_as(CpFiles *files)
{
    g_autofree char *file_name =
        g_strdelimit(g_strconcat(files->origin.name, SUFFIX, NULL), G_DIR_SEPARATOR_S, '-');
    const CpFileType type = {_("Counterpoint models"), (const char *const[]){"ocmdp", NULL}};
    cp_choose_file_to_save(GTK_WIDGET(files->window), _("Save the Model"), &type,
                           files->origin.path != NULL ? files->origin.path : file_name, chosen_to_save, files,
                           NULL);
}

void cp_files_reload(CpFiles *files)
{
    if (files->origin.path == NULL)
        return;
    cp_files_open(files, files->origin.path);
    files->is_reload_wanted = TRUE;
}

void cp_files_keep_own(CpFiles *files)
{
    set_origin(files, files->origin.name, files->origin.path, files->digest_seen);
    cp_session_mark_saved(files->session, NULL);
    announce(files);
}

void cp_files_close_document(CpFiles *files)
{
    intend(files, (Intent){.departure = CLOSE_DOCUMENT});
}

void cp_files_close_window(CpFiles *files)
{
    intend(files, (Intent){.departure = CLOSE_WINDOW});
}
