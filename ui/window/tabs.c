#include "ui/window/tabs.h"

#include "ui/draw/common/reading-order.h"

struct _CpTabs {
    GObject parent_instance;
    AdwTabView *view;
};

G_DEFINE_FINAL_TYPE(CpTabs, cp_tabs, G_TYPE_OBJECT)

static guint changed_signal, files_signal, message_signal, emptied_signal;

static CpTab *tab_of(AdwTabPage *page)
{
    return CP_TAB(adw_tab_page_get_child(page));
}

static AdwTabPage *page_with(CpTabs *tabs, gboolean (*suits)(CpTab *tab, gconstpointer data),
                             gconstpointer data)
{
    for (int i = 0; i < adw_tab_view_get_n_pages(tabs->view); i++) {
        AdwTabPage *page = adw_tab_view_get_nth_page(tabs->view, i);
        if (suits(tab_of(page), data))
            return page;
    }
    return NULL;
}

static gboolean has_files(CpTab *tab, gconstpointer files)
{
    return cp_tab_files(tab) == files;
}

static gboolean has_path(CpTab *tab, gconstpointer path)
{
    return cp_files_is_of(cp_tab_files(tab), path);
}

static gboolean has_name(CpTab *tab, gconstpointer name)
{
    return cp_files_has_document(cp_tab_files(tab)) && g_str_equal(cp_files_name(cp_tab_files(tab)), name);
}

static gboolean has_work(CpTab *tab, gconstpointer unused)
{
    return cp_session_is_dirty(cp_tab_session(tab)) || cp_files_is_saving(cp_tab_files(tab));
}

static void announce(CpTabs *tabs)
{
    if (adw_tab_view_get_selected_page(tabs->view) != NULL)
        g_signal_emit(tabs, changed_signal, 0);
}

static void tab_changed(CpTabs *tabs, CpTab *tab)
{
    AdwTabPage *page = adw_tab_view_get_page(tabs->view, GTK_WIDGET(tab));
    g_autofree char *title = cp_tab_title(tab), *place = cp_tab_place(tab);
    g_autofree char *ordered = cp_reading_order(title), *tooltip = g_markup_escape_text(place, -1);
    adw_tab_page_set_title(page, ordered);
    adw_tab_page_set_tooltip(page, cp_files_has_document(cp_tab_files(tab)) ? tooltip : "");
    adw_tab_page_set_needs_attention(page, cp_files_disk_state(cp_tab_files(tab)) != CP_DISK_UNCHANGED);
    if (adw_tab_page_get_selected(page))
        announce(tabs);
}

static void pass_message(CpTabs *tabs, const char *text)
{
    g_signal_emit(tabs, message_signal, 0, text);
}

static void pass_files_change(CpTabs *tabs)
{
    g_signal_emit(tabs, files_signal, 0);
}

static void vacated(CpTabs *tabs, gboolean is_closing_window, CpFiles *files)
{
    if (adw_tab_view_get_n_pages(tabs->view) > 1)
        adw_tab_view_close_page(tabs->view, page_with(tabs, has_files, files));
    if (is_closing_window)
        cp_tabs_close_all(tabs);
}

static gboolean close_page(CpTabs *tabs, AdwTabPage *page)
{
    CpTab *tab = tab_of(page);
    const gboolean goes = !has_work(tab, NULL) && adw_tab_view_get_n_pages(tabs->view) > 1;
    adw_tab_view_close_page_finish(tabs->view, page, goes);
    if (!goes) {
        adw_tab_view_set_selected_page(tabs->view, page);
        cp_files_close_document(cp_tab_files(tab));
    }
    return GDK_EVENT_STOP;
}

static void attached(CpTabs *tabs, AdwTabPage *page)
{
    CpTab *tab = tab_of(page);
    g_signal_connect_object(tab, "changed", G_CALLBACK(tab_changed), tabs, G_CONNECT_SWAPPED);
    g_signal_connect_object(cp_tab_files(tab), "vacated", G_CALLBACK(vacated), tabs, G_CONNECT_SWAPPED);
    g_signal_connect_object(cp_tab_session(tab), "message", G_CALLBACK(pass_message), tabs,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(cp_tab_files(tab), "changed", G_CALLBACK(pass_files_change), tabs,
                            G_CONNECT_SWAPPED);
    tab_changed(tabs, tab);
}

static void detached(CpTabs *tabs, AdwTabPage *page)
{
    CpTab *tab = tab_of(page);
    g_signal_handlers_disconnect_by_data(tab, tabs);
    g_signal_handlers_disconnect_by_data(cp_tab_files(tab), tabs);
    g_signal_handlers_disconnect_by_data(cp_tab_session(tab), tabs);
}

static void cp_tabs_class_init(CpTabsClass *class)
{
    changed_signal =
        g_signal_new("changed", CP_TYPE_TABS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    files_signal =
        g_signal_new("files-changed", CP_TYPE_TABS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    emptied_signal =
        g_signal_new("emptied", CP_TYPE_TABS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    message_signal = g_signal_new("message", CP_TYPE_TABS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void cp_tabs_init(CpTabs *tabs)
{
}

CpTabs *cp_tabs_new(AdwTabView *view)
{
    CpTabs *tabs = g_object_new(CP_TYPE_TABS, NULL);
    tabs->view = view;
    g_signal_connect_object(view, "page-attached", G_CALLBACK(attached), tabs, G_CONNECT_SWAPPED);
    g_signal_connect_object(view, "page-detached", G_CALLBACK(detached), tabs, G_CONNECT_SWAPPED);
    g_signal_connect_object(view, "close-page", G_CALLBACK(close_page), tabs, G_CONNECT_SWAPPED);
    g_signal_connect_object(view, "notify::selected-page", G_CALLBACK(announce), tabs, G_CONNECT_SWAPPED);
    return tabs;
}

CpTab *cp_tabs_selected(CpTabs *tabs)
{
    AdwTabPage *page = adw_tab_view_get_selected_page(tabs->view);
    return page != NULL ? tab_of(page) : NULL;
}

CpTab *cp_tabs_add(CpTabs *tabs)
{
    CpTab *tab = cp_tab_new();
    /* Closing a tab goes back to its parent. */
    adw_tab_view_set_selected_page(
        tabs->view,
        adw_tab_view_add_page(tabs->view, GTK_WIDGET(tab), adw_tab_view_get_selected_page(tabs->view)));
    return tab;
}

CpTab *cp_tabs_find_room(CpTabs *tabs)
{
    CpTab *tab = cp_tabs_selected(tabs);
    return cp_tab_is_free(tab) ? tab : cp_tabs_add(tabs);
}

gboolean cp_tabs_have_name(CpTabs *tabs, const char *name)
{
    return page_with(tabs, has_name, name) != NULL;
}

CpTab *cp_tabs_select_file(CpTabs *tabs, const char *path)
{
    AdwTabPage *page = page_with(tabs, has_path, path);
    if (page == NULL)
        return NULL;
    adw_tab_view_set_selected_page(tabs->view, page);
    return tab_of(page);
}

void cp_tabs_open(CpTabs *tabs, const char *path)
{
    CpTab *tab = cp_tabs_select_file(tabs, path);
    cp_files_open(cp_tab_files(tab != NULL ? tab : cp_tabs_find_room(tabs)), path);
}

void cp_tabs_close_selected(CpTabs *tabs)
{
    adw_tab_view_close_page(tabs->view, adw_tab_view_get_selected_page(tabs->view));
}

void cp_tabs_close_all(CpTabs *tabs)
{
    AdwTabPage *page = page_with(tabs, has_work, NULL);
    if (page == NULL) {
        g_signal_emit(tabs, emptied_signal, 0);
        return;
    }
    adw_tab_view_set_selected_page(tabs->view, page);
    cp_files_close_window(cp_tab_files(tab_of(page)));
}
