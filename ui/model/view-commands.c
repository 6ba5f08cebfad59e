/* The commands that change what is in sight, and not the document. */
#include "ui/model/model-view-private.h"

#define ZOOM_STEP 1.25

void cp_model_view_fit(CpModelView *view)
{
    cp_canvas_fit(view->canvas);
}

void cp_model_view_zoom_in(CpModelView *view)
{
    cp_canvas_zoom(view->canvas, ZOOM_STEP);
}

void cp_model_view_zoom_out(CpModelView *view)
{
    cp_canvas_zoom(view->canvas, 1 / ZOOM_STEP);
}

void cp_model_view_actual_size(CpModelView *view)
{
    cp_canvas_zoom(view->canvas, 1 / cp_canvas_viewport(view->canvas)->scale);
}

/* A part that is open but lacks the focus gets that, and only then is closed. */
static void toggle_part(CpModelView *view, GtkWidget *part, gboolean by_key)
{
    const gboolean has_focus = gtk_widget_get_state_flags(part) & GTK_STATE_FLAG_FOCUS_WITHIN;
    const gboolean shows = !gtk_widget_get_visible(part) || (by_key && !has_focus);
    if (!shows)
        gtk_widget_grab_focus(GTK_WIDGET(view->canvas));
    gtk_widget_set_visible(part, shows);
    if (shows)
        gtk_widget_grab_focus(part);
    cp_model_view_update_commands(view);
}

void cp_model_view_toggle_outline(CpModelView *view)
{
    toggle_part(view, view->outline, FALSE);
}

void cp_model_view_visit_outline(CpModelView *view)
{
    toggle_part(view, view->outline, TRUE);
}

void cp_model_view_toggle_text(CpModelView *view)
{
    toggle_part(view, GTK_WIDGET(view->text), FALSE);
}

void cp_model_view_visit_text(CpModelView *view)
{
    toggle_part(view, GTK_WIDGET(view->text), TRUE);
}

gboolean cp_model_view_shows_text(CpModelView *view)
{
    return gtk_widget_get_visible(GTK_WIDGET(view->text));
}

void cp_model_view_find_state(CpModelView *view)
{
    gtk_widget_show(view->finder);
    gtk_widget_grab_focus(view->finder);
    gtk_editable_select_region(GTK_EDITABLE(view->finder), 0, -1);
}

gboolean cp_model_view_shows_outline(CpModelView *view)
{
    return gtk_widget_get_visible(view->outline);
}
