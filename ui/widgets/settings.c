#include "ui/widgets/settings.h"

#define G_SETTINGS_ENABLE_BACKEND
#include <gio/gsettingsbackend.h>
#include <glib/gi18n.h>

#include "config.h"

static GSettings *settings;

static GSettingsSchema *schema_in(const char *folder)
{
    g_autoptr(GSettingsSchemaSource) source =
        g_settings_schema_source_new_from_directory(folder, NULL, FALSE, NULL);
    return source != NULL ? g_settings_schema_source_lookup(source, CP_APP_ID, FALSE) : NULL;
}

/* The program's own comes first: another version's may lack a key, and a prefix may be unknown to GLib. */
static GSettingsSchema *find_schema(void)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *folder = g_path_get_dirname(program != NULL ? program : "/");
    g_autofree char *built = g_build_filename(folder, "..", "data", NULL);
    g_autofree char *moved = g_build_filename(folder, "..", "share", "counterpoint", NULL);
    const char *const places[] = {g_getenv("GSETTINGS_SCHEMA_DIR"), built, moved, CP_DATADIR "/counterpoint"};
    for (guint i = 0; i < G_N_ELEMENTS(places); i++) {
        GSettingsSchema *schema = places[i] != NULL ? schema_in(places[i]) : NULL;
        if (schema != NULL)
            return schema;
    }
    GSettingsSchemaSource *desktop = g_settings_schema_source_get_default();
    return desktop != NULL ? g_settings_schema_source_lookup(desktop, CP_APP_ID, TRUE) : NULL;
}

/* dconf writes over the session bus, and a container or a remote display has none. */
static GSettingsBackend *choose_backend(GApplication *application)
{
    if (g_getenv("GSETTINGS_BACKEND") != NULL || g_application_get_dbus_connection(application) != NULL)
        return g_settings_backend_get_default();
    g_autofree char *path = g_build_filename(g_get_user_config_dir(), "counterpoint", "settings.ini", NULL);
    return g_keyfile_settings_backend_new(path, "/org/counterpoint/Counterpoint/", "Counterpoint");
}

gboolean cp_settings_open(GApplication *application, GError **error)
{
    g_autoptr(GSettingsSchema) schema = find_schema();
    if (schema == NULL) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND, _("%s is missing: install Counterpoint again"),
                    CP_DATADIR "/counterpoint/gschemas.compiled");
        return FALSE;
    }
    g_autoptr(GSettingsBackend) backend = choose_backend(application);
    settings = g_settings_new_full(schema, backend, NULL);
    return TRUE;
}

GSettings *cp_settings(void)
{
    return settings;
}
