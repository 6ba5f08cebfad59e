#include "ui/window/recent.h"

#include <glib/gstdio.h>
#include <string.h>

enum {
    MOST_KEPT = 8
};

/* A URI on each line, since a path may hold a line break. */
static char *list_path(void)
{
    return g_build_filename(g_get_user_state_dir(), "counterpoint", "recent", NULL);
}

GStrv cp_recent_list(void)
{
    g_autofree char *list = list_path();
    g_autofree char *text = NULL;
    g_auto(GStrv) uris = g_uri_list_extract_uris(g_file_get_contents(list, &text, NULL, NULL) ? text : "");
    g_autoptr(GStrvBuilder) paths = g_strv_builder_new();
    for (guint i = 0; uris[i] != NULL && i < MOST_KEPT; i++) {
        g_autofree char *path = g_filename_from_uri(uris[i], NULL, NULL);
        if (path != NULL && g_file_test(path, G_FILE_TEST_IS_REGULAR))
            g_strv_builder_add(paths, path);
    }
    return g_strv_builder_end(paths);
}

static void append_uri(GString *text, const char *path)
{
    g_autofree char *uri = g_filename_to_uri(path, NULL, NULL);
    if (uri != NULL)
        g_string_append_printf(text, "%s\n", uri);
}

void cp_recent_add(const char *path)
{
    g_autoptr(GString) text = g_string_new(NULL);
    append_uri(text, path);
    g_auto(GStrv) earlier = cp_recent_list();
    for (guint i = 0; earlier[i] != NULL; i++) {
        if (!g_str_equal(earlier[i], path))
            append_uri(text, earlier[i]);
    }

    /* The list is a convenience: it is not worth waiting for the disk, nor a message if it fails. */
    g_autofree char *list = list_path();
    g_autofree char *folder = g_path_get_dirname(list);
    g_mkdir_with_parents(folder, 0700);
    g_unlink(list); /* in this mode, GLib 2.74 does not shorten an existing file */
    g_file_set_contents_full(list, text->str, (gssize)text->len, G_FILE_SET_CONTENTS_NONE, 0600, NULL);
}

char *cp_path_display_name(const char *path)
{
    char *name = g_filename_display_basename(path);
    char *suffix = strrchr(name, '.');
    if (suffix != NULL && suffix != name && g_ascii_strcasecmp(suffix, ".ocmdp") == 0)
        *suffix = '\0';
    return name;
}

char *cp_path_display_folder(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    const char *home = g_get_home_dir();
    const gsize length = strlen(home);
    if (!g_str_has_prefix(folder, home) || (folder[length] != '\0' && folder[length] != G_DIR_SEPARATOR))
        return g_filename_display_name(folder);
    g_autofree char *rest = g_filename_display_name(folder + length);
    return g_strconcat("~", rest, NULL);
}
