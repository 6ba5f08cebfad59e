#include "ui/synthesis/form.h"

#include "ui/synthesis/search.h"

struct _CpSearchForm {
    AdwBin parent;
    CpSession *session;
    GtkWidget *cuts, *intervals, *size, *repeat, *choices, *goal;
    gboolean is_showing; /* the widgets are being set from the document */
};

G_DEFINE_FINAL_TYPE(CpSearchForm, cp_search_form, ADW_TYPE_BIN)

static gboolean is_second(GtkWidget *drop_down)
{
    return gtk_drop_down_get_selected(GTK_DROP_DOWN(drop_down)) == 1;
}

static void show_row(GtkWidget *control, gboolean visible)
{
    gtk_widget_set_visible(gtk_widget_get_ancestor(control, GTK_TYPE_LIST_BOX_ROW), visible);
}

static void show_text(GtkWidget *entry, const char *text)
{
    if (!g_str_equal(gtk_editable_get_text(GTK_EDITABLE(entry)), text))
        gtk_editable_set_text(GTK_EDITABLE(entry), text);
}

static void show_settings(CpSearchForm *self)
{
    const CpModel *model = cp_session_model(self->session);
    const CpSearchSettings settings = cp_search_settings_read(model->document);
    self->is_showing = TRUE;
    gtk_drop_down_set_selected(GTK_DROP_DOWN(self->cuts), settings.has_free_cuts);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(self->repeat), settings.cyclic);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(self->choices), settings.randomised);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(self->goal), settings.decides);
    show_text(self->intervals, settings.intervals);
    show_text(self->size, settings.size ? settings.size : "");
    show_row(self->intervals, settings.has_free_cuts);
    show_row(self->size, settings.has_free_cuts);
    show_row(self->repeat, settings.has_free_cuts && !model->is_bounded);
    show_row(self->goal, model->has_threshold);
    self->is_showing = FALSE;
}

/* What the user has changed must be an expression; what the document says is judged when a search starts. */
static gboolean check_typed(const char *typed, const char *stored, GError **error)
{
    return typed == NULL || g_strcmp0(typed, stored) == 0 || cp_expression_check(typed, error);
}

gboolean cp_search_form_commit(CpSearchForm *self)
{
    if (self->is_showing || self->session == NULL)
        return TRUE;
    const CpDocument *document = cp_session_committed(self->session);
    const CpSearchSettings stored = cp_search_settings_read(document);
    g_autofree char *intervals = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->intervals))));
    g_autofree char *size = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->size))));
    const CpSearchSettings settings = {.has_free_cuts = is_second(self->cuts),
                                       .intervals = intervals[0] ? intervals : stored.intervals,
                                       .size = size[0] ? size : NULL,
                                       .cyclic = is_second(self->repeat),
                                       .randomised = is_second(self->choices),
                                       .decides = is_second(self->goal)};
    g_autoptr(GError) error = NULL;
    g_autoptr(CpDocument) edited = NULL;
    if (check_typed(settings.intervals, stored.intervals, &error) &&
        check_typed(settings.size, stored.size, &error))
        edited = cp_search_settings_write(document, &settings, &error);
    const gboolean is_taken =
        edited == document || cp_session_take(self->session, g_steal_pointer(&edited), &error);
    show_settings(self);
    return is_taken;
}

static void on_edited(CpSearchForm *self)
{
    cp_search_form_commit(self);
}

static GtkWidget *add_row(GtkWidget *list, const char *title, const char *name, const char *tooltip,
                          GtkWidget *control)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", title, "xalign", 0.0, "hexpand", TRUE, NULL);
    GtkWidget *box = g_object_new(GTK_TYPE_BOX, "spacing", 6, "margin-start", 12, "margin-end", 4,
                                  "margin-top", 1, "margin-bottom", 1, NULL);
    gtk_box_append(GTK_BOX(box), label);
    gtk_box_append(GTK_BOX(box), control);
    gtk_widget_set_name(control, name);
    gtk_accessible_update_relation(GTK_ACCESSIBLE(control), GTK_ACCESSIBLE_RELATION_LABELLED_BY, label, NULL,
                                   -1);
    gtk_list_box_append(GTK_LIST_BOX(list),
                        g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, "activatable", FALSE, "focusable",
                                     FALSE, "tooltip-text", tooltip, NULL));
    return control;
}

static GtkWidget *choice_new(CpSearchForm *self, const char *first, const char *second)
{
    GtkWidget *drop_down = gtk_drop_down_new_from_strings((const char *const[]){first, second, NULL});
    gtk_widget_add_css_class(gtk_widget_get_first_child(drop_down), "flat");
    g_signal_connect_swapped(drop_down, "notify::selected", G_CALLBACK(on_edited), self);
    return drop_down;
}

static GtkWidget *entry_new(CpSearchForm *self, const char *placeholder)
{
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "width-chars", 8, "max-width-chars", 10, "xalign", 1.0,
                                    "has-frame", FALSE, "placeholder-text", placeholder, NULL);
    g_signal_connect_swapped(entry, "activate", G_CALLBACK(on_edited), self);
    GtkEventController *focus = gtk_event_controller_focus_new();
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(on_edited), self);
    gtk_widget_add_controller(entry, focus);
    return entry;
}

static void cp_search_form_init(CpSearchForm *self)
{
    GtkWidget *list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
    gtk_widget_add_css_class(list, "boxed-list");
    self->cuts = add_row(list, "Intervals", "synthesis-cuts",
                         "Keep the cuts of the counter strip, or let the search place them",
                         choice_new(self, "as drawn", "free cuts"));
    self->intervals =
        add_row(list, "How many, at most", "synthesis-intervals",
                "The most intervals that a strategy, or its period, may have", entry_new(self, NULL));
    self->size = add_row(list, "How long, at most", "synthesis-size",
                         "The most counter values that a finite interval may hold", entry_new(self, "any"));
    self->repeat = add_row(list, "Repeat", "synthesis-repeat",
                           "Whether the last interval has no end, or the intervals repeat for ever",
                           choice_new(self, "open-ended", "cyclic"));
    self->choices =
        add_row(list, "Choices", "synthesis-choices", "Whether a cell holds one action, or may mix several",
                choice_new(self, "pure", "randomised"));
    self->goal = add_row(list, "Find", "synthesis-goal",
                         "Look for the best strategy, or stop at the first that meets the threshold",
                         choice_new(self, "the best", "any good enough"));
    adw_bin_set_child(ADW_BIN(self), list);
}

static void cp_search_form_dispose(GObject *object)
{
    CpSearchForm *self = CP_SEARCH_FORM(object);
    if (self->session)
        g_signal_handlers_disconnect_by_data(self->session, self);
    g_clear_object(&self->session);
    G_OBJECT_CLASS(cp_search_form_parent_class)->dispose(object);
}

static void cp_search_form_class_init(CpSearchFormClass *class)
{
    G_OBJECT_CLASS(class)->dispose = cp_search_form_dispose;
}

GtkWidget *cp_search_form_new(CpSession *session)
{
    CpSearchForm *self = g_object_new(CP_TYPE_SEARCH_FORM, NULL);
    self->session = g_object_ref(session);
    g_signal_connect_swapped(session, "changed", G_CALLBACK(show_settings), self);
    show_settings(self);
    return GTK_WIDGET(self);
}
