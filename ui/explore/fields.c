#include "ui/explore/fields.h"

#include <glib/gi18n.h>

/* Object data: the page; what a field is called; and what it held when the page last heard of it. */
#define PAGE_KEY "field-page"
#define LABEL_KEY "field-label"
#define KNOWN_KEY "field-known"

static GtkWidget *add(CpExplorePage *page, const char *name, const char *label, GtkWidget *field)
{
    gtk_widget_set_name(field, name);
    g_object_set_data(G_OBJECT(field), PAGE_KEY, page);
    g_object_set_data_full(G_OBJECT(field), LABEL_KEY, g_strdup(label), g_free);
    return cp_explore_page_add_control(page, label, field);
}

static void remember(GtkWidget *field, const char *text)
{
    g_object_set_data_full(G_OBJECT(field), KNOWN_KEY, g_strdup(text), g_free);
}

static void on_entry_done(GtkWidget *entry)
{
    const char *text = gtk_editable_get_text(GTK_EDITABLE(entry));
    if (!gtk_widget_get_mapped(entry) || g_str_equal(text, g_object_get_data(G_OBJECT(entry), KNOWN_KEY)))
        return;
    remember(entry, text);
    cp_explore_page_refresh(g_object_get_data(G_OBJECT(entry), PAGE_KEY));
}

void cp_field_set_text(GtkWidget *entry, const char *text)
{
    remember(entry, text);
    gtk_editable_set_text(GTK_EDITABLE(entry), text);
}

GtkWidget *cp_field_add_entry(CpExplorePage *page, const char *name, const char *label, const char *text,
                              int width)
{
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "width-chars", width, "max-width-chars", width, NULL);
    cp_field_set_text(entry, text);
    g_signal_connect(entry, "activate", G_CALLBACK(on_entry_done), NULL);
    GtkEventController *focus = gtk_event_controller_focus_new();
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(on_entry_done), entry);
    gtk_widget_add_controller(entry, focus);
    return add(page, name, label, entry);
}

gboolean cp_field_number(fmpq_t number, CpExplorePage *page, GtkWidget *entry)
{
    const char *text = gtk_editable_get_text(GTK_EDITABLE(entry));
    const CpModel *model = cp_session_model(cp_explore_page_session(page));
    g_autoptr(GError) error = NULL;
    if (cp_expression_check(text, &error) &&
        cp_expression_evaluate(number, text, model->constants, NULL, &error)) {
        gtk_widget_remove_css_class(entry, "error");
        return TRUE;
    }
    gtk_widget_add_css_class(entry, "error");
    cp_explore_page_refuse(page, "“%s”: %s", (const char *)g_object_get_data(G_OBJECT(entry), LABEL_KEY),
                           error->message);
    return FALSE;
}

gboolean cp_field_integer(guint64 *number, CpExplorePage *page, GtkWidget *entry, guint64 lowest,
                          guint64 highest)
{
    cp_auto_fmpq(value);
    if (!cp_field_number(value, page, entry))
        return FALSE;
    if (fmpz_is_one(fmpq_denref(value)) && fmpq_cmp_ui(value, lowest) >= 0 &&
        fmpq_cmp_ui(value, highest) <= 0) {
        *number = fmpz_get_ui(fmpq_numref(value));
        return TRUE;
    }
    gtk_widget_add_css_class(entry, "error");
    cp_explore_page_refuse(page, _("“%s” takes a whole number from %llu to %llu."),
                           (const char *)g_object_get_data(G_OBJECT(entry), LABEL_KEY),
                           (unsigned long long)lowest, (unsigned long long)highest);
    return FALSE;
}

static void on_selected(GtkWidget *list)
{
    remember(list, gtk_string_object_get_string(gtk_drop_down_get_selected_item(GTK_DROP_DOWN(list))));
    cp_explore_page_refresh(g_object_get_data(G_OBJECT(list), PAGE_KEY));
}

GtkWidget *cp_field_add_list(CpExplorePage *page, const char *name, const char *label)
{
    GtkWidget *list = gtk_drop_down_new(G_LIST_MODEL(gtk_string_list_new(NULL)), NULL);
    g_signal_connect(list, "notify::selected", G_CALLBACK(on_selected), NULL);
    return add(page, name, label, list);
}

guint cp_field_offer(GtkWidget *list, const GPtrArray *items, guint fallback)
{
    GtkStringList *strings = GTK_STRING_LIST(gtk_drop_down_get_model(GTK_DROP_DOWN(list)));
    const guint n_old = g_list_model_get_n_items(G_LIST_MODEL(strings));
    const char *chosen = g_object_get_data(G_OBJECT(list), KNOWN_KEY);
    guint selected = fallback;
    gboolean is_same = n_old == items->len;
    g_autofree const char **texts = g_new0(const char *, items->len + 1);
    for (guint i = 0; i < items->len; i++) {
        texts[i] = items->pdata[i];
        is_same = is_same && g_str_equal(texts[i], gtk_string_list_get_string(strings, i));
        if (g_strcmp0(texts[i], chosen) == 0)
            selected = i;
    }
    g_signal_handlers_block_by_func(list, on_selected, NULL);
    if (!is_same)
        gtk_string_list_splice(strings, 0, n_old, texts);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(list), selected);
    g_signal_handlers_unblock_by_func(list, on_selected, NULL);
    return selected;
}

gboolean cp_field_offer_scales(GtkWidget *list, gboolean prefers_logarithms)
{
    g_autoptr(GPtrArray) scales = g_ptr_array_new();
    g_ptr_array_add(scales, _("Linear"));
    g_ptr_array_add(scales, _("Logarithmic"));
    return cp_field_offer(list, scales, prefers_logarithms ? 1 : 0) == 1;
}

void cp_field_forget(GtkWidget *list)
{
    remember(list, NULL);
}

GtkWidget *cp_field_add_check(CpExplorePage *page, const char *name, const char *text)
{
    GtkWidget *check = gtk_check_button_new_with_label(text);
    g_signal_connect_swapped(check, "toggled", G_CALLBACK(cp_explore_page_refresh), page);
    return add(page, name, NULL, check);
}
