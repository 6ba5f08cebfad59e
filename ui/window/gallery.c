#include "ui/window/gallery.h"

#include <stdlib.h>

#include "ui/draw/model/picture.h"
#include "ui/session/description.h"
#include "ui/session/job.h"
#include "ui/widgets/built-in.h"
#include "ui/widgets/rows.h"
#include "ui/widgets/style.h"

#define EXAMPLES CP_RESOURCES "/examples/"

#define CP_TYPE_GALLERY (cp_gallery_get_type())
G_DECLARE_FINAL_TYPE(CpGallery, cp_gallery, CP, GALLERY, AdwBin)

enum {
    THUMBNAIL_WIDTH = 210,
    THUMBNAIL_HEIGHT = 140,
    THUMBNAIL_MARGIN = 6,
};

static const double LARGEST_SCALE = 0.7;

typedef struct {
    char *name;
    CpDocument *document;
    GtkWidget *thumbnail;
    CpPicture *picture; /* NULL until the worker has made it */
} Example;

struct _CpGallery {
    AdwBin parent_instance;
    CpTabs *tabs;
    GPtrArray *examples;
    guint n_pictures;
    CpRunner *painter;
};

G_DEFINE_FINAL_TYPE(CpGallery, cp_gallery, ADW_TYPE_BIN)

static void example_free(gpointer data)
{
    Example *example = data;
    g_free(example->name);
    cp_document_unref(example->document);
    g_clear_pointer(&example->picture, cp_picture_free);
    g_free(example);
}

/* A resource is named like "03-ruin". */
static Example *example_new(const char *resource)
{
    g_autofree char *path = g_strconcat(EXAMPLES, resource, NULL);
    g_autoptr(GBytes) bytes = g_resources_lookup_data(path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
    g_autoptr(CpFaults) faults = cp_faults_new();
    Example *example = g_new0(Example, 1);
    example->name = g_strdup(resource + strlen("00-"));
    example->document =
        cp_document_parse(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), NULL, faults);
    return example;
}

static gpointer make_picture(CpJob *job, gconstpointer document)
{
    g_autoptr(CpModel) model = cp_model_compile(document, NULL);
    return cp_model_picture_new(model, cp_job_control(job));
}

static void ask_for_picture(CpGallery *gallery)
{
    if (gallery->n_pictures == gallery->examples->len || !gtk_widget_get_mapped(GTK_WIDGET(gallery)))
        return;
    const Example *example = gallery->examples->pdata[gallery->n_pictures];
    cp_runner_submit(gallery->painter, cp_document_ref(example->document));
}

static void picture_made(gpointer owner, gpointer picture, gconstpointer request)
{
    CpGallery *gallery = owner;
    Example *example = gallery->examples->pdata[gallery->n_pictures++];
    example->picture = picture;
    gtk_widget_queue_draw(example->thumbnail);
    ask_for_picture(gallery);
}

static const CpJobKind PAINT = {
    .work = make_picture,
    .done = picture_made,
    .free_request = (GDestroyNotify)cp_document_unref,
    .free_result = (GDestroyNotify)cp_picture_free,
};

static void draw_thumbnail(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    const CpPicture *picture = ((const Example *)data)->picture;
    const CpTheme *theme = cp_current_theme();
    cp_colour_use(cr, theme->paper);
    cairo_paint(cr);
    if (picture == NULL)
        return;
    const double fitting = MIN((width - 2 * THUMBNAIL_MARGIN) / picture->width,
                               (height - 2 * THUMBNAIL_MARGIN) / picture->height);
    const double scale = MIN(fitting, LARGEST_SCALE);
    cairo_translate(cr, (width - scale * picture->width) / 2, (height - scale * picture->height) / 2);
    cairo_scale(cr, scale, scale);
    picture->paint(picture, cr, theme);
}

static GtkWidget *card_new(Example *example)
{
    example->thumbnail = g_object_new(GTK_TYPE_DRAWING_AREA, "content-width", THUMBNAIL_WIDTH,
                                      "content-height", THUMBNAIL_HEIGHT, NULL);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(example->thumbnail), draw_thumbnail, example, NULL);
    cp_follow_theme(example->thumbnail);

    /* The note's first line says what the example is about. */
    const char *title = cp_document_title(example->document);
    const CpLine *note = cp_document_first(example->document, CP_LINE_NOTE);
    GtkWidget *words = cp_column_up(2, cp_one_liner_new(title, "heading"),
                                    cp_paragraph_new(note->words.text, "remark"), NULL);
    gtk_widget_add_css_class(words, "words");
    GtkWidget *card =
        g_object_new(GTK_TYPE_FLOW_BOX_CHILD, "name", example->name, "overflow", GTK_OVERFLOW_HIDDEN, "child",
                     cp_column_up(0, example->thumbnail, words, NULL), NULL);
    gtk_widget_set_css_classes(card, (const char *[]){"card", "activatable", NULL});
    gtk_accessible_update_property(GTK_ACCESSIBLE(card), GTK_ACCESSIBLE_PROPERTY_LABEL, title, -1);
    return card;
}

static void chosen(CpGallery *gallery, GtkFlowBoxChild *card)
{
    const Example *example = gallery->examples->pdata[gtk_flow_box_child_get_index(card)];
    cp_files_open_document(cp_tab_files(cp_tabs_find_room(gallery->tabs)), example->document, example->name,
                           FALSE);
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void cp_gallery_dispose(GObject *object)
{
    g_clear_pointer(&CP_GALLERY(object)->painter, cp_runner_free);
    G_OBJECT_CLASS(cp_gallery_parent_class)->dispose(object);
    g_clear_pointer(&CP_GALLERY(object)->examples, g_ptr_array_unref);
}

static void cp_gallery_class_init(CpGalleryClass *class)
{
    G_OBJECT_CLASS(class)->dispose = cp_gallery_dispose;
}

static void cp_gallery_init(CpGallery *gallery)
{
    gallery->painter = cp_runner_new(&PAINT, gallery);
    gallery->examples = g_ptr_array_new_with_free_func(example_free);
    GtkWidget *cards = g_object_new(GTK_TYPE_FLOW_BOX, "selection-mode", GTK_SELECTION_NONE, "homogeneous",
                                    TRUE, "column-spacing", 16, "row-spacing", 16, "max-children-per-line", 4,
                                    "valign", GTK_ALIGN_START, NULL);
    g_auto(GStrv) resources = g_resources_enumerate_children(EXAMPLES, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
    qsort(resources, g_strv_length(resources), sizeof *resources, compare_names);
    for (guint i = 0; resources[i] != NULL; i++) {
        Example *example = example_new(resources[i]);
        g_ptr_array_add(gallery->examples, example);
        gtk_flow_box_append(GTK_FLOW_BOX(cards), card_new(example));
    }
    adw_bin_set_child(ADW_BIN(gallery), cards);
    g_signal_connect_swapped(cards, "child-activated", G_CALLBACK(chosen), gallery);
    g_signal_connect_after(gallery, "map", G_CALLBACK(ask_for_picture), NULL);
}

GtkWidget *cp_gallery_new(CpTabs *tabs)
{
    CpGallery *gallery = g_object_new(CP_TYPE_GALLERY, "name", "gallery", NULL);
    gallery->tabs = tabs;
    return GTK_WIDGET(gallery);
}
