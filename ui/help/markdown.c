#include "ui/help/markdown.h"

#include <md4c.h>

#include "ui/widgets/rows.h"

enum {
    PICTURE_HEIGHT = 420
};

typedef struct {
    const char *folder;
    CpLinkFunc follow;
    gpointer user_data;
    GtkBox *page;
    GString *markup; /* of the block being read */
    GtkGrid *table;
    int row, column;
    gboolean is_ordered, is_in_link;
    guint item; /* the next number of an ordered list */
} Reader;

static gboolean link_activated(GtkLabel *label, const char *target, gpointer data)
{
    const Reader *reader = data;
    return reader->follow(target, reader->user_data);
}

static GtkWidget *take_label(Reader *reader, const char *css_class)
{
    GtkWidget *label = cp_paragraph_new("", css_class);
    gtk_label_set_markup(GTK_LABEL(label), g_strchomp(reader->markup->str));
    gtk_label_set_yalign(GTK_LABEL(label), 0);
    g_signal_connect(label, "activate-link", G_CALLBACK(link_activated), reader);
    g_string_truncate(reader->markup, 0);
    return label;
}

static void add_heading(Reader *reader, guint level)
{
    GtkWidget *label = take_label(reader, level == 1 ? "title-1" : level == 2 ? "title-3" : "heading");
    g_autofree char *anchor = g_ascii_strdown(gtk_label_get_text(GTK_LABEL(label)), -1);
    gtk_widget_set_name(label, g_strdelimit(anchor, " ", '-'));
    gtk_widget_set_margin_top(label, level > 1 ? 14 : 0);
    gtk_box_append(reader->page, label);
}

static void add_item(Reader *reader)
{
    g_autofree char *text = reader->is_ordered ? g_strdup_printf("%u.", reader->item++) : g_strdup("•");
    GtkWidget *mark =
        g_object_new(GTK_TYPE_LABEL, "label", text, "width-chars", 2, "valign", GTK_ALIGN_START, NULL);
    gtk_box_append(reader->page, cp_line_up(6, mark, take_label(reader, NULL), NULL));
}

static void add_code(Reader *reader)
{
    GtkWidget *label = take_label(reader, NULL);
    gtk_widget_set_css_classes(label, (const char *[]){"monospace", "card", "excerpt", NULL});
    gtk_label_set_selectable(GTK_LABEL(label), TRUE);
    gtk_box_append(reader->page, label);
}

/* The first column names a thing, and takes no more room than that needs. */
static void add_cell(Reader *reader, gboolean is_heading)
{
    GtkWidget *label = take_label(reader, is_heading ? "heading" : NULL);
    if (reader->column == 0) {
        const int length = (int)g_utf8_strlen(gtk_label_get_text(GTK_LABEL(label)), -1);
        g_object_set(label, "hexpand", FALSE, "width-chars", MIN(length + 2, 22), NULL);
    }
    gtk_grid_attach(reader->table, label, reader->column++, reader->row, 1, 1);
}

static int enter_block(MD_BLOCKTYPE type, void *detail, void *data)
{
    Reader *reader = data;
    if (type == MD_BLOCK_UL || type == MD_BLOCK_OL) {
        reader->is_ordered = type == MD_BLOCK_OL;
        reader->item = reader->is_ordered ? ((const MD_BLOCK_OL_DETAIL *)detail)->start : 0;
    } else if (type == MD_BLOCK_TABLE) {
        reader->table = GTK_GRID(gtk_grid_new());
        reader->row = -1;
        gtk_box_append(reader->page, GTK_WIDGET(reader->table));
    } else if (type == MD_BLOCK_TR) {
        reader->row++;
        reader->column = 0;
    }
    return 0;
}

static int leave_block(MD_BLOCKTYPE type, void *detail, void *data)
{
    Reader *reader = data;
    if (type == MD_BLOCK_TH || type == MD_BLOCK_TD)
        add_cell(reader, type == MD_BLOCK_TH);
    else if (reader->markup->len == 0)
        return 0;
    else if (type == MD_BLOCK_H)
        add_heading(reader, ((const MD_BLOCK_H_DETAIL *)detail)->level);
    else if (type == MD_BLOCK_LI)
        add_item(reader);
    else if (type == MD_BLOCK_CODE)
        add_code(reader);
    else
        gtk_box_append(reader->page, take_label(reader, NULL));
    return 0;
}

/* NULL if there is no such resource. */
static char *resource_of(const Reader *reader, const MD_ATTRIBUTE *target)
{
    g_autofree char *name = g_strndup(target->text, target->size);
    g_autofree char *path = g_strconcat(reader->folder, "/", g_strdelimit(name, "#", '\0'), NULL);
    return g_resources_get_info(path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL, NULL, NULL) ? g_steal_pointer(&path)
                                                                                      : NULL;
}

static void begin_link(Reader *reader, const MD_ATTRIBUTE *target)
{
    g_autofree char *path = resource_of(reader, target);
    g_autofree char *escaped = g_markup_escape_text(target->text, target->size);
    reader->is_in_link = path != NULL;
    if (reader->is_in_link)
        g_string_append_printf(reader->markup, "<a href=\"%s\">", escaped);
}

/* A picture stands alone in its paragraph, so what was read is its description. */
static void add_picture(Reader *reader, const MD_ATTRIBUTE *source)
{
    g_autofree char *path = resource_of(reader, source);
    if (path != NULL) {
        GtkWidget *picture = gtk_picture_new_for_resource(path);
        gtk_picture_set_alternative_text(GTK_PICTURE(picture), reader->markup->str);
        gtk_widget_set_size_request(picture, -1, PICTURE_HEIGHT);
        gtk_box_append(reader->page, picture);
    }
    g_string_truncate(reader->markup, 0);
}

static const char *tag_of(MD_SPANTYPE type)
{
    return type == MD_SPAN_EM ? "i" : type == MD_SPAN_STRONG ? "b" : type == MD_SPAN_CODE ? "tt" : NULL;
}

static int enter_span(MD_SPANTYPE type, void *detail, void *data)
{
    Reader *reader = data;
    if (type == MD_SPAN_A)
        begin_link(reader, &((const MD_SPAN_A_DETAIL *)detail)->href);
    else if (tag_of(type) != NULL)
        g_string_append_printf(reader->markup, "<%s>", tag_of(type));
    return 0;
}

static int leave_span(MD_SPANTYPE type, void *detail, void *data)
{
    Reader *reader = data;
    if (type == MD_SPAN_IMG)
        add_picture(reader, &((const MD_SPAN_IMG_DETAIL *)detail)->src);
    else if (type == MD_SPAN_A && reader->is_in_link)
        g_string_append(reader->markup, "</a>");
    else if (tag_of(type) != NULL)
        g_string_append_printf(reader->markup, "</%s>", tag_of(type));
    return 0;
}

static int read_text(MD_TEXTTYPE type, const char *text, MD_SIZE length, void *data)
{
    Reader *reader = data;
    g_autofree char *escaped = g_markup_escape_text(text, length);
    /* The parser leaves the bar in a table's code escaped. */
    g_autoptr(GString) shown = g_string_new(type == MD_TEXT_SOFTBR ? " " : escaped);
    g_string_replace(shown, "\\|", "|", 0);
    g_string_append(reader->markup, shown->str);
    return 0;
}

GtkWidget *cp_markdown_new(const char *folder, const char *page, CpLinkFunc follow, gpointer user_data)
{
    static const MD_PARSER parser = {.flags = MD_FLAG_TABLES | MD_FLAG_NOHTML,
                                     .enter_block = enter_block,
                                     .leave_block = leave_block,
                                     .enter_span = enter_span,
                                     .leave_span = leave_span,
                                     .text = read_text};
    g_autofree char *path = g_strconcat(folder, "/", page, NULL);
    g_autoptr(GBytes) bytes = g_resources_lookup_data(path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
    g_autoptr(GString) markup = g_string_new(NULL);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 10);
    gtk_widget_add_css_class(box, "markdown");
    /* The links need it for as long as the page lives. */
    Reader *reader = g_new(Reader, 1);
    *reader = (Reader){folder, follow, user_data, GTK_BOX(box), markup, .table = NULL};
    g_object_set_data_full(G_OBJECT(box), "reader", reader, g_free);
    md_parse(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), &parser, reader);
    return box;
}
