#include <glib/gi18n.h>

#include "ui/session/description.h"

#include "core/edit/lines/question.h"
#include "ui/sidebar/sections.h"
#include "ui/widgets/document-entry.h"
#include "ui/widgets/rows.h"

#define CP_TYPE_DESCRIPTION_SECTION (cp_description_section_get_type())
G_DECLARE_FINAL_TYPE(CpDescriptionSection, cp_description_section, CP, DESCRIPTION_SECTION, GtkBox)

struct _CpDescriptionSection {
    GtkBox parent_instance;
    CpSession *session;
    GtkWidget *title, *counter, *offset, *prompt;
    GtkTextBuffer *note;
    gboolean is_showing;
};

G_DEFINE_FINAL_TYPE(CpDescriptionSection, cp_description_section, GTK_TYPE_BOX)

static const char USUAL_COUNTER[] = "counter";

static CpDocument *edit_title(const CpDocument *document, const CpLine *line, const char *typed,
                              GError **error)
{
    g_autofree char *note = cp_document_note(document);
    return cp_edit_set_description(document, typed, note, error);
}

static CpDocument *with_counter(const CpDocument *document, const char *name, const char *offset,
                                GError **error)
{
    if (name == NULL || *name == '\0')
        name = USUAL_COUNTER;
    const gboolean is_usual = g_str_equal(name, USUAL_COUNTER) && (offset == NULL || *offset == '\0');
    return cp_edit_set_counter(document, is_usual ? NULL : name, offset, error);
}

static CpDocument *edit_counter(const CpDocument *document, const CpLine *line, const char *typed,
                                GError **error)
{
    return with_counter(document, typed, line != NULL ? line->counter.offset.text : NULL, error);
}

static CpDocument *edit_offset(const CpDocument *document, const CpLine *line, const char *typed,
                               GError **error)
{
    return with_counter(document, line != NULL ? line->counter.name.text : NULL, typed, error);
}

static char *typed_note(CpDescriptionSection *section)
{
    char *text = NULL;
    g_object_get(section->note, "text", &text, NULL);
    return text;
}

/* As it is typed, so that a long note is as safe as the drawing. A run of typing is one step to undo. */
static void note_typed(CpDescriptionSection *section)
{
    gtk_widget_set_visible(section->prompt, gtk_text_buffer_get_char_count(section->note) == 0);
    if (section->is_showing)
        return;
    const CpDocument *document = cp_session_committed(section->session);
    g_autofree char *note = typed_note(section);
    g_autoptr(GError) error = NULL;
    g_autoptr(CpDocument) edited =
        cp_edit_set_description(document, cp_document_title(document), note, &error);
    section->is_showing = TRUE;
    if (edited != NULL)
        cp_session_commit_run(section->session, edited, "note");
    else
        cp_session_say(section->session, "%s", error->message);
    section->is_showing = FALSE;
}

static void show(CpDescriptionSection *section)
{
    const CpDocument *document = cp_session_document(section->session);
    const CpLine *counter = cp_document_first(document, CP_LINE_COUNTER);
    cp_document_entry_show(section->title, cp_document_first(document, CP_LINE_TITLE),
                           cp_document_title(document));
    cp_document_entry_show(section->counter, counter, counter != NULL ? counter->counter.name.text : NULL);
    cp_document_entry_show(section->offset, counter, counter != NULL ? counter->counter.offset.text : NULL);

    g_autofree char *note = cp_document_note(document);
    g_autofree char *typed = typed_note(section);
    if (section->is_showing || g_str_equal(note, g_strstrip(typed)))
        return;
    section->is_showing = TRUE;
    gtk_text_buffer_set_text(section->note, note, -1);
    section->is_showing = FALSE;
}

static GtkWidget *note_view_new(CpDescriptionSection *section)
{
    GtkWidget *view = g_object_new(GTK_TYPE_TEXT_VIEW, "name", "note", "wrap-mode", GTK_WRAP_WORD_CHAR,
                                   "accepts-tab", FALSE, "left-margin", 8, "right-margin", 8, "top-margin", 8,
                                   "bottom-margin", 8, "pixels-below-lines", 4, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(view), GTK_ACCESSIBLE_PROPERTY_LABEL, _("Note"), -1);
    section->note = gtk_text_view_get_buffer(GTK_TEXT_VIEW(view));
    gtk_text_buffer_set_enable_undo(section->note, FALSE);
    g_signal_connect_object(section->note, "changed", G_CALLBACK(note_typed), section, G_CONNECT_SWAPPED);

    section->prompt =
        g_object_new(GTK_TYPE_LABEL, "label", _("A note on the model"), "halign", GTK_ALIGN_START, "valign",
                     GTK_ALIGN_START, "margin-start", 8, "margin-top", 8, "can-target", FALSE, NULL);
    gtk_widget_add_css_class(section->prompt, "dim-label");
    GtkWidget *scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", view, "hscrollbar-policy",
                                       GTK_POLICY_NEVER, "min-content-height", 130, NULL);
    GtkWidget *overlay = g_object_new(GTK_TYPE_OVERLAY, "child", scroller, NULL);
    gtk_overlay_add_overlay(GTK_OVERLAY(overlay), section->prompt);
    return overlay;
}

static void cp_description_section_finalize(GObject *object)
{
    g_object_unref(CP_DESCRIPTION_SECTION(object)->session);
    G_OBJECT_CLASS(cp_description_section_parent_class)->finalize(object);
}

static void cp_description_section_class_init(CpDescriptionSectionClass *class)
{
    G_OBJECT_CLASS(class)->finalize = cp_description_section_finalize;
}

static void cp_description_section_init(CpDescriptionSection *section)
{
}

GtkWidget *cp_description_section_new(CpSession *session)
{
    CpDescriptionSection *section = g_object_new(CP_TYPE_DESCRIPTION_SECTION, NULL);
    section->session = g_object_ref(session);
    section->title = cp_document_entry_new(session, "model-title", _("none"), edit_title);
    section->counter = cp_document_entry_new(session, "counter-name", USUAL_COUNTER, edit_counter);
    section->offset = cp_document_entry_new(session, "counter-offset", "0", edit_offset);

    GtkListBox *rows = cp_section_init(GTK_BOX(section), _("Description"));
    cp_rows_add_titled(rows, _("Title"), NULL, section->title);
    cp_rows_add_titled(rows, _("Counter name"), _("What axes and read-outs call the counter"),
                       section->counter);
    cp_rows_add_titled(
        rows, _("Counter offset"),
        _("Added to the counter on axes and read-outs only. With −1, a queue at 1 is shown as empty."),
        section->offset);
    cp_rows_add(rows, note_view_new(section));
    g_signal_connect_object(session, "changed", G_CALLBACK(show), section, G_CONNECT_SWAPPED);
    show(section);
    return GTK_WIDGET(section);
}
