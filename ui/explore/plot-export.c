#include "ui/explore/plot-export.h"

#include <glib/gi18n.h>

#include "core/document/file.h"
#include "ui/draw/export/picture-file.h"
#include "ui/session/job.h"
#include "ui/widgets/dialogs.h"
#include "ui/widgets/host.h"

/* It owns its runner, so that one export does not cancel another. */
typedef struct {
    CpSession *session;
    CpRunner *runner;
    CpPicture *picture; /* or NULL for a table */
    CpPictureFormat format;
    char *csv, *path;
} Export;

static void export_clear(gpointer data)
{
    Export *export = data;
    g_clear_pointer(&export->picture, cp_picture_free);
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
    if (export->picture)
        cp_picture_save(export->picture, export->format, cp_theme_get(FALSE), export->path, &error);
    else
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
    /* A suffix that the user typed wins over the menu's. */
    CpPictureFormat typed = export->format;
    if (cp_picture_format_from_path(&typed, path))
        export->format = typed;
    export->path = g_strdup(path);
    g_object_ref(export->session);
    export->runner = cp_runner_new(&kind, export);
    cp_runner_submit(export->runner, g_atomic_rc_box_acquire(export));
}

static void ask_where(GtkWidget *parent, Export *content, const char *topic, const char *suffix)
{
    g_autofree char *name =
        g_strdup_printf("%s-%s.%s", cp_host_name(CP_HOST(gtk_widget_get_root(parent))), topic, suffix);
    g_autofree char *kind = g_ascii_strup(suffix, -1);
    const CpFileType type = {kind, (const char *const[]){suffix, NULL}};
    cp_choose_file_to_save(parent, _("Export the Plot"), &type, name, on_chosen,
                           g_atomic_rc_box_dup(sizeof *content, content), export_release);
}

void cp_export_plot(GtkWidget *parent, CpSession *session, CpPlot *plot, const char *topic,
                    const char *suffix)
{
    Export export = {.session = session, .picture = cp_plot_to_picture(plot)};
    cp_picture_format_from_name(&export.format, suffix);
    ask_where(parent, &export, topic, suffix);
}

void cp_export_table(GtkWidget *parent, CpSession *session, char *csv, const char *topic)
{
    ask_where(parent, &(Export){.session = session, .csv = csv}, topic, "csv");
}
