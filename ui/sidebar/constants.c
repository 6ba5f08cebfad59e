#include <glib/gi18n.h>

#include "core/base/decimal.h"
#include "core/edit/lines/question.h"
#include "ui/sidebar/sections.h"
#include "ui/widgets/document-entry.h"
#include "ui/widgets/rows.h"

#define CP_TYPE_CONSTANTS_SECTION (cp_constants_section_get_type())
G_DECLARE_FINAL_TYPE(CpConstantsSection, cp_constants_section, CP, CONSTANTS_SECTION, GtkBox)

enum {
    MOST_LISTED = 100
};

typedef struct {
    GtkWidget *row, *name, *value, *remove;
    CpLineId line_id;
} Row;

struct _CpConstantsSection {
    GtkBox parent_instance;
    CpSession *session;
    GtkListBox *list;
    GtkWidget *more;
    /* Rows are hidden and used again, never destroyed: an entry may commit as the focus passes to another. */
    Row rows[MOST_LISTED];
    guint n_made, n_shown;
};

G_DEFINE_FINAL_TYPE(CpConstantsSection, cp_constants_section, GTK_TYPE_BOX)

static CpDocument *edit_name(const CpDocument *document, const CpLine *line, const char *typed,
                             GError **error)
{
    if (line == NULL || *typed == '\0')
        return cp_document_ref(document);
    return cp_edit_rename_constant(document, line->constant.name.text, typed, error);
}

static CpDocument *edit_value(const CpDocument *document, const CpLine *line, const char *typed,
                              GError **error)
{
    if (line == NULL)
        return cp_document_ref(document);
    return cp_edit_set_constant(document, line->constant.name.text, typed, error);
}

static void remove_constant(GtkWidget *button, CpConstantsSection *section)
{
    const CpDocument *document = cp_session_committed(section->session);
    for (guint i = 0; i < section->n_shown; i++) {
        const CpLine *line = cp_document_find(document, section->rows[i].line_id);
        if (section->rows[i].remove == button && line != NULL) {
            cp_session_take(section->session, cp_edit_remove_constant(document, line->constant.name.text),
                            NULL);
            return;
        }
    }
}

static void make_row(CpConstantsSection *section)
{
    Row *row = &section->rows[section->n_made];
    g_autofree char *name = g_strdup_printf("constant-name-%u", section->n_made);
    g_autofree char *value = g_strdup_printf("constant-value-%u", section->n_made);
    row->name = cp_document_entry_new(section->session, name, NULL, edit_name);
    row->value = cp_document_entry_new(section->session, value, NULL, edit_value);
    row->remove = cp_icon_button_new("list-remove-symbolic", _("Remove the constant"));
    g_object_set(row->name, "xalign", 0.0, "max-width-chars", 9, NULL);
    gtk_widget_set_hexpand(row->value, TRUE);
    gtk_accessible_update_property(GTK_ACCESSIBLE(row->name), GTK_ACCESSIBLE_PROPERTY_LABEL, _("Constant"),
                                   -1);
    g_signal_connect(row->remove, "clicked", G_CALLBACK(remove_constant), section);
    g_signal_connect_swapped(row->name, "activate", G_CALLBACK(gtk_widget_grab_focus), row->value);

    GtkWidget *equals = gtk_label_new("=");
    gtk_widget_add_css_class(equals, "dim-label");
    row->row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "activatable", FALSE, "focusable", FALSE, "child",
                            cp_line_up(2, row->name, equals, row->value, row->remove, NULL), NULL);
    gtk_list_box_insert(section->list, row->row, (int)section->n_made++);
}

static void show_row(Row *row, const CpLine *line, const CpModel *model)
{
    const char *name = line->constant.name.text;
    row->line_id = line->id;
    cp_document_entry_show(row->name, line, name);
    cp_document_entry_show(row->value, line, line->constant.value.text);
    gtk_accessible_update_property(GTK_ACCESSIBLE(row->value), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);

    const fmpq *value = cp_constants_get(model->constants, name);
    g_autofree char *tooltip = NULL;
    if (value != NULL) {
        cp_auto_fmpq(size);
        fmpq_abs(size, value);
        g_autofree char *decimal = cp_decimal_of_fraction(size, 12, CP_ROUND_NEAREST_FROM_BELOW);
        tooltip = g_strdup_printf("%s ≈ %s%s", name, fmpq_sgn(value) < 0 ? "−" : "", decimal);
    }
    cp_tooltip_set(row->value, tooltip);
}

static void show(CpConstantsSection *section)
{
    const CpModel *model = cp_session_model(section->session);
    guint count = 0;
    for (guint i = 0; i < cp_document_n_lines(model->document); i++) {
        const CpLine *line = cp_document_line(model->document, i);
        if (line->kind != CP_LINE_CONST || count++ >= MOST_LISTED)
            continue;
        if (count > section->n_made)
            make_row(section);
        show_row(&section->rows[count - 1], line, model);
    }
    section->n_shown = MIN(count, MOST_LISTED);
    for (guint i = 0; i < section->n_made; i++) {
        if (i >= count) {
            cp_document_entry_show(section->rows[i].name, NULL, NULL);
            cp_document_entry_show(section->rows[i].value, NULL, NULL);
        }
        gtk_widget_set_visible(section->rows[i].row, i < count);
    }
    g_autofree char *more = g_strdup_printf(_("The file has %u more."), count - section->n_shown);
    cp_label_set(section->more, more);
    gtk_widget_set_visible(section->more, count > section->n_shown);
}

static void add_constant(CpConstantsSection *section)
{
    const CpDocument *document = cp_session_committed(section->session);
    g_autofree char *name = g_strdup("c");
    for (guint number = 2; cp_document_declaration(document, CP_LINE_CONST, name) != NULL; number++) {
        g_free(name);
        name = g_strdup_printf("c%u", number);
    }
    g_autoptr(GError) error = NULL;
    if (!cp_session_take(section->session, cp_edit_set_constant(document, name, "1", &error), &error))
        return;
    const CpLine *line = cp_document_declaration(cp_session_committed(section->session), CP_LINE_CONST, name);
    for (guint i = 0; i < section->n_shown; i++) {
        if (section->rows[i].line_id == line->id)
            gtk_widget_grab_focus(section->rows[i].name);
    }
}

static void cp_constants_section_finalize(GObject *object)
{
    g_object_unref(CP_CONSTANTS_SECTION(object)->session);
    G_OBJECT_CLASS(cp_constants_section_parent_class)->finalize(object);
}

static void cp_constants_section_class_init(CpConstantsSectionClass *class)
{
    G_OBJECT_CLASS(class)->finalize = cp_constants_section_finalize;
}

static void cp_constants_section_init(CpConstantsSection *section)
{
    section->list = cp_section_init(GTK_BOX(section), _("Constants"));
    GtkWidget *icon = gtk_image_new_from_icon_name("list-add-symbolic");
    GtkWidget *add = cp_line_up(8, icon, gtk_label_new(_("New constant")), NULL);
    gtk_widget_add_css_class(add, "row-title");
    gtk_list_box_append(section->list, add);
    g_signal_connect_swapped(section->list, "row-activated", G_CALLBACK(add_constant), section);
    section->more = cp_one_liner_new("", "dim-label");
    gtk_box_append(GTK_BOX(section), section->more);
}

GtkWidget *cp_constants_section_new(CpSession *session)
{
    CpConstantsSection *section = g_object_new(CP_TYPE_CONSTANTS_SECTION, NULL);
    section->session = g_object_ref(session);
    g_signal_connect_object(session, "meaning-changed", G_CALLBACK(show), section, G_CONNECT_SWAPPED);
    show(section);
    return GTK_WIDGET(section);
}
