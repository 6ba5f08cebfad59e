#include "ui/explore/table-export.h"

#include <glib/gi18n.h>

#include "core/document/file.h"
#include "ui/session/job.h"
#include "ui/widgets/dialogs.h"
#include "ui/widgets/host.h"

/* It owns its runner, so that one export does not cancel another. */
typedef struct {
    CpSession *session;
    CpRunner *runner;
    char *csv, *path;
} Export;

static void export_clear(gpointer data)
{
    Export *export = data;
    g_free(export->csv);
    g_free(export->path);
}

static void export_release(gpointer export)
{
    g_atomic_rc_box_release_full(export, export_clear);
}

static gpointer write_file(CpJob *job, gconstpointer data)
{
    const Export *export = data;
    GError *error = NULL;
    cp_file_save(export->path, export->csv, strlen(export->csv), &error);
    return error;
}

static void on_written(gpointer owner, gpointer result, gconstpointer request)
{
    Export *export = owner;
    g_autoptr(GError) error = result;
    g_autoptr(CpSession) session = export->session;
    g_autofree char *name = g_filename_display_basename(export->path);
    if (error)
        cp_session_say(session, _("Cannot export “%s”: %s"), name, error->message);
    else
        cp_session_say(session, _("Exported %s"), name);
    cp_runner_free(export->runner);
}

static void on_chosen(const char *path, gpointer data)
{
    static const CpJobKind kind = {.work = write_file,
                                   .done = on_written,
                                   .free_request = export_release,
                                   .free_result = (GDestroyNotify)g_error_free};
    Export *export = data;
    if (!path)
        return;
    export->path = g_strdup(path);
    g_object_ref(export->session);
    export->runner = cp_runner_new(&kind, export);
    cp_runner_submit(export->runner, g_atomic_rc_box_acquire(export));
}

void cp_export_table(GtkWidget *parent, CpSession *session, char *csv, const char *topic)
{
    g_autofree char *name =
        g_strdup_printf("%s-%s.csv", cp_host_name(CP_HOST(gtk_widget_get_root(parent))), topic);
    const CpFileType type = {"CSV", (const char *const[]){"csv", NULL}};
    Export *export = g_atomic_rc_box_new0(Export);
    export->session = session;
    export->csv = csv;
    cp_choose_file_to_save(parent, _("Export the Numbers"), &type, name, on_chosen, export, export_release);
}
