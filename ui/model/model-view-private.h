/* What the view shares with its commands and its menu. */
#pragma once

#include <adwaita.h>

#include "ui/model/label-editor.h"
#include "ui/session/job.h"

#define CP_TYPE_MODEL_VIEW (cp_model_view_get_type())
G_DECLARE_FINAL_TYPE(CpModelView, cp_model_view, CP, MODEL_VIEW, GtkBox)

struct _CpModelView {
    GtkBox parent;
    CpSession *session;
    CpBoard *board;
    CpCanvas *canvas;
    CpLabelEditor *editor;
    GtkWidget *outline, *progress;
    GtkLabel *hint;
    GtkInscription *zoom;
    GSimpleActionGroup *actions; /* "model" */
    CpRunner *layout;
    gboolean is_opening; /* the document has not been shown yet */
};

/* Adds the actions, and gives their keys to the canvas and the outline. */
void cp_model_view_add_commands(CpModelView *view);
/* Enables those that suit the selection. */
void cp_model_view_update_commands(CpModelView *view);

/* Opens the context menu of the selection. */
void cp_model_view_show_menu(CpModelView *view);
void cp_model_view_lay_out_afresh(CpModelView *view);
gboolean cp_model_view_outline_has_focus(CpModelView *view);
