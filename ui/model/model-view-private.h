/* What the view shares with its commands and its menu. */
#pragma once

#include <adwaita.h>

#include "ui/model/label-editor.h"
#include "ui/session/job.h"
#include "ui/text/pane.h"

#define CP_TYPE_MODEL_VIEW (cp_model_view_get_type())
G_DECLARE_FINAL_TYPE(CpModelView, cp_model_view, CP, MODEL_VIEW, GtkBox)

struct _CpModelView {
    GtkBox parent;
    CpSession *session;
    CpBoard *board;
    CpCanvas *canvas;
    CpLabelEditor *editor;
    CpTextPane *text;
    GtkWidget *outline, *progress, *finder;
    GtkPaned *panes;
    GtkOverlay *overlay;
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

/* A search entry that floats over the drawing while it has the focus, and goes to the states it matches. */
GtkWidget *cp_model_view_new_finder(CpModelView *view);

/* Selects a state or an action, and brings it into view at a size that can be read. */
void cp_model_view_go_to(CpModelView *view, CpLineId line_id);

/* Commands that change what is in sight. A visit moves the focus to a part, and only from there closes it. */
void cp_model_view_fit(CpModelView *view);
void cp_model_view_zoom_in(CpModelView *view);
void cp_model_view_zoom_out(CpModelView *view);
void cp_model_view_actual_size(CpModelView *view);
void cp_model_view_toggle_outline(CpModelView *view);
void cp_model_view_visit_outline(CpModelView *view);
void cp_model_view_toggle_text(CpModelView *view);
void cp_model_view_visit_text(CpModelView *view);
void cp_model_view_find_state(CpModelView *view);
gboolean cp_model_view_shows_text(CpModelView *view);
gboolean cp_model_view_shows_outline(CpModelView *view);
