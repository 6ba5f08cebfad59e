#include "ui/widgets/picker.h"

#include <glib/gi18n.h>

#include "ui/widgets/rows.h"

enum {
    MOST_UNSEARCHED = 10,
    MOST_LISTED = 100,
};

struct _CpPicker {
    AdwBin parent_instance;
    CpSession *session;
    const CpPickerKind *kind;
    GtkWidget *button, *label, *search, *list, *more;
    GArray *listed; /* of guint: the item in each row */
};

G_DEFINE_FINAL_TYPE(CpPicker, cp_picker, ADW_TYPE_BIN)

static void show_ticks(CpPicker *picker)
{
    const CpModel *model = cp_session_model(picker->session);
    for (guint i = 0; i < picker->listed->len; i++) {
        GtkListBoxRow *row = gtk_list_box_get_row_at_index(GTK_LIST_BOX(picker->list), (int)i);
        const gboolean is_picked = picker->kind->is_picked(model, g_array_index(picker->listed, guint, i));
        gtk_widget_set_opacity(gtk_widget_get_first_child(gtk_list_box_row_get_child(row)),
                               is_picked ? 1 : 0);
        gtk_accessible_update_state(GTK_ACCESSIBLE(row), GTK_ACCESSIBLE_STATE_SELECTED, is_picked, -1);
    }
}

static void fill(CpPicker *picker)
{
    for (GtkWidget *row; (row = gtk_widget_get_first_child(picker->list)) != NULL;)
        gtk_list_box_remove(GTK_LIST_BOX(picker->list), row);
    g_array_set_size(picker->listed, 0);

    const CpModel *model = cp_session_model(picker->session);
    const guint count = picker->kind->count(model);
    const char *sought = gtk_editable_get_text(GTK_EDITABLE(picker->search));
    guint item = 0;
    for (; item < count && picker->listed->len < MOST_LISTED; item++) {
        const char *text = picker->kind->label(model, item);
        if (strstr(text, sought) == NULL)
            continue;
        GtkWidget *label = cp_one_liner_new(text, NULL);
        gtk_label_set_max_width_chars(GTK_LABEL(label), 36);
        gtk_list_box_append(
            GTK_LIST_BOX(picker->list),
            cp_line_up(8, gtk_image_new_from_icon_name("object-select-symbolic"), label, NULL));
        g_array_append_val(picker->listed, item);
    }
    gtk_widget_set_visible(picker->search, count > MOST_UNSEARCHED);
    gtk_widget_set_visible(picker->more, item < count);
    show_ticks(picker);
}

static void opening(GtkMenuButton *button, gpointer data)
{
    CpPicker *picker = data;
    gtk_editable_set_text(GTK_EDITABLE(picker->search), "");
    fill(picker);
}

static void picked(CpPicker *picker, GtkListBoxRow *row)
{
    const CpModel *model = cp_session_model(picker->session);
    const guint item = g_array_index(picker->listed, guint, gtk_list_box_row_get_index(row));
    g_autoptr(GError) error = NULL;
    if (item < picker->kind->count(model))
        cp_session_take(picker->session, picker->kind->pick(model, item, &error), &error);
    /* The model can change under an open list, by undo. */
    const guint last = g_array_index(picker->listed, guint, picker->listed->len - 1);
    if (picker->kind->stays_open && last < picker->kind->count(cp_session_model(picker->session)))
        show_ticks(picker);
    else
        gtk_menu_button_popdown(GTK_MENU_BUTTON(picker->button));
}

static void pick_first(CpPicker *picker)
{
    if (picker->listed->len > 0)
        picked(picker, gtk_list_box_get_row_at_index(GTK_LIST_BOX(picker->list), 0));
}

static GtkWidget *popover_new(CpPicker *picker)
{
    picker->search = gtk_search_entry_new();
    picker->list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
    picker->more = g_object_new(GTK_TYPE_LABEL, "label", _("Search to see the others"), NULL);
    gtk_widget_add_css_class(picker->more, "dim-label");
    g_signal_connect_swapped(picker->search, "changed", G_CALLBACK(fill), picker);
    g_signal_connect_swapped(picker->search, "activate", G_CALLBACK(pick_first), picker);
    g_signal_connect_swapped(picker->search, "stop-search", G_CALLBACK(gtk_menu_button_popdown),
                             picker->button);
    g_signal_connect_swapped(picker->list, "row-activated", G_CALLBACK(picked), picker);

    GtkWidget *scroller =
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", picker->list, "hscrollbar-policy", GTK_POLICY_NEVER,
                     "max-content-height", 340, "propagate-natural-height", TRUE, "propagate-natural-width",
                     TRUE, "width-request", 140, NULL);
    GtkWidget *box = cp_column_up(6, picker->search, scroller, picker->more, NULL);
    GtkWidget *popover =
        g_object_new(GTK_TYPE_POPOVER, "child", box, "has-arrow", FALSE, "halign", GTK_ALIGN_END, NULL);
    gtk_widget_add_css_class(popover, "picker");
    return popover;
}

static void cp_picker_finalize(GObject *object)
{
    g_object_unref(CP_PICKER(object)->session);
    g_array_unref(CP_PICKER(object)->listed);
    G_OBJECT_CLASS(cp_picker_parent_class)->finalize(object);
}

static void cp_picker_class_init(CpPickerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = cp_picker_finalize;
}

/* The row's tooltip would come up over the open list. */
static void mute_row_while_open(GtkMenuButton *button)
{
    GtkWidget *row = gtk_widget_get_ancestor(GTK_WIDGET(button), GTK_TYPE_LIST_BOX_ROW);
    const gboolean is_open = gtk_widget_get_visible(GTK_WIDGET(gtk_menu_button_get_popover(button)));
    if (row != NULL)
        gtk_widget_set_has_tooltip(row, !is_open && gtk_widget_get_tooltip_text(row) != NULL);
}

static void cp_picker_init(CpPicker *picker)
{
    picker->listed = g_array_new(FALSE, FALSE, sizeof(guint));
    picker->label =
        g_object_new(GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 22, NULL);
    picker->button = g_object_new(GTK_TYPE_MENU_BUTTON, "child", picker->label, "always-show-arrow", TRUE,
                                  "has-frame", FALSE, NULL);
    GtkWidget *popover = popover_new(picker);
    gtk_menu_button_set_popover(GTK_MENU_BUTTON(picker->button), popover);
    g_signal_connect_object(popover, "notify::visible", G_CALLBACK(mute_row_while_open), picker->button,
                            G_CONNECT_SWAPPED);
    gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(picker->button), opening, picker, NULL);
    adw_bin_set_child(ADW_BIN(picker), picker->button);
}

GtkWidget *cp_picker_new(CpSession *session, const char *name, const char *description,
                         const CpPickerKind *kind)
{
    CpPicker *picker = g_object_new(CP_TYPE_PICKER, "name", name, "halign", GTK_ALIGN_END, NULL);
    picker->session = g_object_ref(session);
    picker->kind = kind;
    gtk_accessible_update_property(GTK_ACCESSIBLE(picker->button), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   description, -1);
    return GTK_WIDGET(picker);
}

void cp_picker_show(GtkWidget *picker, const char *text)
{
    GtkWidget *label = CP_PICKER(picker)->label;
    cp_label_set(label, text != NULL ? text : _("choose"));
    gtk_widget_set_css_classes(label, (const char *[]){text != NULL ? NULL : "dim-label", NULL});
}

void cp_picker_open(GtkWidget *picker)
{
    gtk_widget_grab_focus(CP_PICKER(picker)->button);
    gtk_menu_button_popup(GTK_MENU_BUTTON(CP_PICKER(picker)->button));
}
