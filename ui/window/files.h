/* Which file a tab has open, and everything that moves work between the tab and the disk. Whatever would drop
 * unsaved work asks first. Emits "changed" when anything that the getters tell has changed, and "vacated"
 * (gboolean is_closing_window) when the document has been closed, or the first has failed to open. */
#pragma once

#include <adwaita.h>

#include "ui/session/session.h"
#include "ui/window/recovery.h"

#define CP_TYPE_FILES (cp_files_get_type())
G_DECLARE_FINAL_TYPE(CpFiles, cp_files, CP, FILES, GObject)

typedef enum {
    CP_DISK_UNCHANGED,
    CP_DISK_CHANGED, /* another program has written the file */
    CP_DISK_MISSING,
} CpDiskState;

CpFiles *cp_files_new(CpSession *session);
/* The parent of its dialogs. */
void cp_files_set_window(CpFiles *files, GtkWindow *window);

/* FALSE on the start page. */
gboolean cp_files_has_document(CpFiles *files);
/* NULL for work that is in no file. */
const char *cp_files_path(CpFiles *files);
/* Without folder or suffix. */
const char *cp_files_name(CpFiles *files);
/* The path that is being read, or NULL. */
const char *cp_files_loading(CpFiles *files);
/* Whether it has this file open, by any of its names, or is opening it. */
gboolean cp_files_is_of(CpFiles *files, const char *path);
gboolean cp_files_is_saving(CpFiles *files);
CpDiskState cp_files_disk_state(CpFiles *files);

void cp_files_open(CpFiles *files, const char *path);
void cp_files_stop_loading(CpFiles *files);

/* Opens a document that has no file. Unless it `is_work`, it can be closed unasked until it is edited. */
void cp_files_open_document(CpFiles *files, const CpDocument *document, const char *name, gboolean is_work);
/* Takes the copy over, and opens it as unsaved work. There must be no unsaved work already. */
void cp_files_recover(CpFiles *files, CpSafetyCopy *copy);

void cp_files_save(CpFiles *files);
void cp_files_save_as(CpFiles *files);

/* The two answers to CP_DISK_CHANGED. Reloading can be undone. */
void cp_files_reload(CpFiles *files);
void cp_files_keep_own(CpFiles *files);

/* Both close the document. They differ in what "vacated" then says. */
void cp_files_close_document(CpFiles *files);
void cp_files_close_window(CpFiles *files);
