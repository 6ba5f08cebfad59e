#include "ui/help/manual.h"

#include <glib/gi18n.h>

#include "ui/help/markdown.h"
#include "ui/widgets/built-in.h"
#include "ui/widgets/rows.h"

#define CP_TYPE_MANUAL (cp_manual_get_type())
G_DECLARE_FINAL_TYPE(CpManual, cp_manual, CP, MANUAL, AdwWindow)

struct _CpManual {
    AdwWindow parent_instance;
    GtkListBox *contents;
    GtkScrolledWindow *scroller;
    AdwClamp *holder;
    GtkWidget *heading; /* to scroll to once the page is laid out; weak */
};

G_DEFINE_FINAL_TYPE(CpManual, cp_manual, ADW_TYPE_WINDOW)

/* Each is in data/resources.xml. */
static const struct {
    const char *file, *title;
} PAGES[] = {
    {"tutorial.md", N_("Tutorial")},
    {"cookbook.md", N_("Cookbook")},
    {"editor.md", N_("Drawing a model")},
    {"explore.md", N_("Strategies and Explore")},
    {"chain.md", N_("The compressed chain")},
    {"synthesis-panel.md", N_("The synthesis panel")},
    {"synthesis.md", N_("Synthesis")},
    {"exchange.md", N_("Import and export")},
    {"generate.md", N_("Generated models")},
    {"format.md", N_("The file format")},
    {"files.md", N_("Files")},
    {"glossary.md", N_("Glossary")},
};

static gboolean scroll_to_heading(GtkWidget *widget, GdkFrameClock *clock, gpointer unused)
{
    CpManual *manual = CP_MANUAL(widget);
    graphene_rect_t bounds;
    if (manual->heading == NULL)
        return G_SOURCE_REMOVE;
    if (gtk_widget_get_height(manual->heading) == 0 ||
        !gtk_widget_compute_bounds(manual->heading, GTK_WIDGET(manual->holder), &bounds))
        return G_SOURCE_CONTINUE;
    gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(manual->scroller), bounds.origin.y);
    return G_SOURCE_REMOVE;
}

static void turn_to(CpManual *manual, const char *target)
{
    for (guint i = 0; i < G_N_ELEMENTS(PAGES); i++)
        if (g_str_has_prefix(target, PAGES[i].file))
            gtk_list_box_select_row(manual->contents,
                                    gtk_list_box_get_row_at_index(manual->contents, (int)i));
    gtk_widget_grab_focus(GTK_WIDGET(manual->scroller));

    const char *anchor = strchr(target, '#');
    for (GtkWidget *child = gtk_widget_get_first_child(adw_clamp_get_child(manual->holder));
         anchor != NULL && child != NULL; child = gtk_widget_get_next_sibling(child)) {
        if (g_str_equal(gtk_widget_get_name(child), anchor + 1)) {
            g_set_weak_pointer(&manual->heading, child);
            gtk_widget_add_tick_callback(GTK_WIDGET(manual), scroll_to_heading, NULL, NULL);
        }
    }
}

typedef struct {
    GWeakRef manual;
    char *target;
} Visit;

static void visit(gpointer data)
{
    g_autofree Visit *wanted = data;
    g_autofree char *target = wanted->target;
    g_autoptr(CpManual) manual = g_weak_ref_get(&wanted->manual);
    g_weak_ref_clear(&wanted->manual);
    if (manual != NULL && gtk_widget_get_mapped(GTK_WIDGET(manual)))
        turn_to(manual, target);
}

/* The label that was clicked must outlive its click. */
static gboolean follow_link(const char *target, gpointer manual)
{
    Visit *wanted = g_new0(Visit, 1);
    g_weak_ref_init(&wanted->manual, manual);
    wanted->target = g_strdup(target);
    g_idle_add_once(visit, wanted);
    return TRUE;
}

static void page_selected(CpManual *manual, GtkListBoxRow *row)
{
    if (row == NULL)
        return;
    const char *file = PAGES[gtk_list_box_row_get_index(row)].file;
    adw_clamp_set_child(manual->holder, cp_markdown_new(CP_RESOURCES "/docs", file, follow_link, manual));
    gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(manual->scroller), 0);
}

static void cp_manual_dispose(GObject *object)
{
    g_clear_weak_pointer(&CP_MANUAL(object)->heading);
    G_OBJECT_CLASS(cp_manual_parent_class)->dispose(object);
}

static void cp_manual_class_init(CpManualClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = cp_manual_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, CP_RESOURCES "/manual.ui");
    gtk_widget_class_bind_template_child(widget_class, CpManual, contents);
    gtk_widget_class_bind_template_child(widget_class, CpManual, scroller);
    gtk_widget_class_bind_template_child(widget_class, CpManual, holder);
    gtk_widget_class_bind_template_callback(widget_class, page_selected);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_w, GDK_CONTROL_MASK, "window.close", NULL);
}

static void cp_manual_init(CpManual *manual)
{
    gtk_widget_init_template(GTK_WIDGET(manual));
    for (guint i = 0; i < G_N_ELEMENTS(PAGES); i++)
        gtk_list_box_append(manual->contents, cp_one_liner_new(_(PAGES[i].title), NULL));
}

void cp_manual_show(GtkWindow *parent, const char *target)
{
    g_autoptr(GList) windows = gtk_window_list_toplevels();
    CpManual *manual = NULL;
    for (const GList *window = windows; window != NULL; window = window->next)
        if (CP_IS_MANUAL(window->data))
            manual = window->data;
    if (manual == NULL)
        manual = g_object_new(CP_TYPE_MANUAL, "transient-for", parent, NULL);
    turn_to(manual, target);
    gtk_window_present(GTK_WINDOW(manual));
}
