/* A button that opens a list to pick from. The list is made when it opens, and can be searched if long. */
#pragma once

#include <adwaita.h>

#include "ui/session/session.h"

#define CP_TYPE_PICKER (cp_picker_get_type())
G_DECLARE_FINAL_TYPE(CpPicker, cp_picker, CP, PICKER, AdwBin)

typedef struct {
    guint (*count)(const CpModel *model);
    const char *(*label)(const CpModel *model, guint item);
    gboolean (*is_picked)(const CpModel *model, guint item);
    /* As the functions of core/edit. */
    CpDocument *(*pick)(const CpModel *model, guint item, GError **error);
    gboolean stays_open; /* for picking several */
} CpPickerKind;

GtkWidget *cp_picker_new(CpSession *session, const char *name, const char *description,
                         const CpPickerKind *kind);

/* With NULL, the button asks for a choice. */
void cp_picker_show(GtkWidget *picker, const char *text);
void cp_picker_open(GtkWidget *picker);
