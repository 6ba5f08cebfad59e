#include "ui/exchange/exchange.h"

#include <glib/gi18n.h>
#include <string.h>

#include "ui/exchange/dialogs.h"
#include "ui/widgets/dialogs.h"

static const char *const PRISM_SUFFIXES[] = {"prism", "pm", "nm", "sm", NULL};

gboolean cp_exchange_is_prism(const char *path)
{
    const char *dot = strrchr(path, '.');
    g_autofree char *suffix = g_ascii_strdown(dot != NULL ? dot + 1 : "", -1);
    return g_strv_contains(PRISM_SUFFIXES, suffix);
}

static void import_chosen(const char *path, gpointer host)
{
    if (path != NULL)
        cp_import_dialog_open(host, path);
}

static void import_action(GSimpleAction *action, GVariant *parameter, gpointer host)
{
    const CpFileType type = {_("PRISM models"), PRISM_SUFFIXES};
    cp_choose_file_to_open(host, _("Import a PRISM Model"), &type, import_chosen, host, NULL);
}

static void import_path_action(GSimpleAction *action, GVariant *path, gpointer host)
{
    cp_import_dialog_open(host, g_variant_get_bytestring(path));
}

static void generate_action(GSimpleAction *action, GVariant *parameter, gpointer host)
{
    cp_generate_dialog_open(host);
}

static void export_action(GSimpleAction *action, GVariant *name, gpointer host)
{
    for (guint i = 0; i < cp_exports_count(); i++) {
        const CpExportSubject *subject = cp_exports_get(i)->subject;
        if (g_str_equal(subject->name, g_variant_get_string(name, NULL))) {
            cp_export_dialog_open(host, subject);
            return;
        }
    }
}

void cp_exchange_attach(CpHost *host)
{
    static const GActionEntry actions[] = {
        {.name = "import", .activate = import_action},
        {.name = "import-path", .activate = import_path_action, .parameter_type = "ay"},
        {.name = "generate", .activate = generate_action},
        {.name = "export", .activate = export_action, .parameter_type = "s"},
    };
    g_action_map_add_action_entries(G_ACTION_MAP(host), actions, G_N_ELEMENTS(actions), host);

    g_autoptr(GMenu) sources = g_menu_new();
    g_menu_append(sources, _("_Import from PRISM…"), "win.import");
    g_menu_append(sources, _("_Generate…"), "win.generate");
    g_menu_append_section(cp_host_menu(host, CP_MENU_OPEN), NULL, G_MENU_MODEL(sources));

    for (guint i = 0; i < cp_exports_count(); i++) {
        const CpExportSubject *subject = cp_exports_get(i)->subject;
        if (i > 0 && subject == cp_exports_get(i - 1)->subject)
            continue;
        g_autofree char *label = g_strconcat(_(subject->label), "…", NULL);
        g_autofree char *action = g_strconcat("win.export::", subject->name, NULL);
        g_menu_append(cp_host_menu(host, CP_MENU_EXPORT), label, action);
    }
}
