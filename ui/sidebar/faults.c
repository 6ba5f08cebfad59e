#include <glib/gi18n.h>

#include "core/document/draft.h"
#include "ui/sidebar/sections.h"
#include "ui/widgets/dialogs.h"
#include "ui/widgets/rows.h"

#define CP_TYPE_FAULT_LIST (cp_fault_list_get_type())
G_DECLARE_FINAL_TYPE(CpFaultList, cp_fault_list, CP, FAULT_LIST, GtkBox)

enum {
    MOST_SHOWN = 3, /* so that the question stays in sight */
    MOST_UNFOLDED = 100,
    MOST_QUOTED = 200, /* bytes of the line at fault */
};

typedef struct {
    GtkWidget *row, *icon, *message, *line, *edit;
    CpLineId line_id;
    guint column;
} Row;

struct _CpFaultList {
    GtkBox parent_instance;
    CpSession *session;
    GtkListBox *list;
    GtkWidget *fold;
    gboolean is_unfolded;
    Row rows[MOST_UNFOLDED];
    guint n_made;

    /* The line that is being edited as text. */
    CpLineId edited_line;
    GtkWidget *line_entry;
};

G_DEFINE_FINAL_TYPE(CpFaultList, cp_fault_list, GTK_TYPE_BOX)

static void ask_for_line(CpFaultList *faults, const char *text, guint column, const char *problem);

static void line_answered(guint answer, gpointer data)
{
    CpFaultList *faults = data;
    const CpDocument *document = cp_session_committed(faults->session);
    if (answer == 0 || cp_document_find(document, faults->edited_line) == NULL)
        return;
    g_autofree char *typed = g_strdup(gtk_editable_get_text(GTK_EDITABLE(faults->line_entry)));
    g_autoptr(CpDraft) draft = cp_draft_new(document);
    if (answer == 1 || *g_strstrip(typed) == '\0')
        cp_draft_remove(draft, faults->edited_line);
    else
        cp_draft_replace(draft, faults->edited_line, typed);

    g_autoptr(GError) error = NULL;
    g_autoptr(CpDocument) edited = cp_draft_finish(draft, &error);
    /* Lines that are each sound can still be in an order that would not open again. */
    g_autoptr(CpFaults) syntax = cp_faults_new();
    g_autofree char *text = edited != NULL ? cp_document_text(edited) : NULL;
    g_autoptr(CpDocument) reopened =
        text != NULL ? cp_document_parse(text, strlen(text), NULL, syntax) : NULL;
    if (reopened != NULL)
        cp_session_commit(faults->session, edited);
    else
        ask_for_line(faults, typed, 1, error != NULL ? error->message : cp_faults_get(syntax, 0)->message);
}

static void ask_for_line(CpFaultList *faults, const char *text, guint column, const char *problem)
{
    g_autofree char *body = cp_sentence(problem);
    faults->line_entry = g_object_new(GTK_TYPE_ENTRY, "name", "line-text", "text", text, "width-chars", 48,
                                      "activates-default", TRUE, "truncate-multiline", TRUE, NULL);
    gtk_widget_add_css_class(faults->line_entry, "monospace");
    const CpInquiry question = {
        .heading = _("Edit the line"),
        .body = body,
        .extra = faults->line_entry,
        .answers = {{_("_Cancel"), ADW_RESPONSE_DEFAULT},
                    {_("_Delete Line"), ADW_RESPONSE_DESTRUCTIVE},
                    {_("_Apply"), ADW_RESPONSE_SUGGESTED}},
    };
    cp_ask(GTK_WIDGET(faults), &question, line_answered, faults, NULL);
    gtk_widget_grab_focus(faults->line_entry);
    gtk_editable_set_position(GTK_EDITABLE(faults->line_entry), (int)column - 1);
}

static void edit_line(GtkWidget *button, CpFaultList *faults)
{
    GtkWidget *list_row = gtk_widget_get_ancestor(button, GTK_TYPE_LIST_BOX_ROW);
    const Row *row = &faults->rows[gtk_list_box_row_get_index(GTK_LIST_BOX_ROW(list_row))];
    const CpLine *line = cp_document_find(cp_session_committed(faults->session), row->line_id);
    if (line == NULL)
        return;
    const guint indent = strspn(line->text, " \t");
    g_autofree char *code = g_strndup(line->text + indent, line->code_end - indent);
    faults->edited_line = line->id;
    ask_for_line(faults, code, MAX(row->column, indent + 1) - indent,
                 gtk_label_get_text(GTK_LABEL(row->message)));
}

static void activated(CpFaultList *faults, GtkListBoxRow *row)
{
    cp_session_reveal(faults->session, faults->rows[gtk_list_box_row_get_index(row)].line_id);
}

static void make_row(CpFaultList *faults)
{
    Row *row = &faults->rows[faults->n_made++];
    row->icon = gtk_image_new();
    row->message = cp_paragraph_new("", NULL);
    row->line = cp_one_liner_new("", "remark");
    row->edit = cp_icon_button_new("document-edit-symbolic", _("Edit the line as text"));
    g_signal_connect(row->edit, "clicked", G_CALLBACK(edit_line), faults);
    row->row = g_object_new(
        GTK_TYPE_LIST_BOX_ROW, "child",
        cp_line_up(8, row->icon, cp_column_up(0, row->message, row->line, NULL), row->edit, NULL), NULL);
    gtk_widget_add_css_class(row->row, "fault");
    gtk_list_box_append(faults->list, row->row);
}

static void show_fault(CpFaultList *faults, guint index, const CpFault *fault)
{
    if (index == faults->n_made)
        make_row(faults);
    Row *row = &faults->rows[index];
    row->line_id = fault->line_id;
    row->column = fault->column;
    const gboolean is_warning = fault->severity == CP_FAULT_WARNING;
    g_autofree char *message = cp_sentence(fault->message);
    cp_label_set(row->message, message);
    gtk_image_set_from_icon_name(GTK_IMAGE(row->icon),
                                 is_warning ? "dialog-warning-symbolic" : "dialog-error-symbolic");
    gtk_widget_set_css_classes(row->icon, (const char *[]){is_warning ? "warning" : "error", NULL});
    const CpLine *line = cp_document_find(cp_session_document(faults->session), fault->line_id);
    g_autofree char *text =
        line != NULL ? g_utf8_make_valid(line->text, MIN(line->code_end, MOST_QUOTED)) : NULL;
    cp_label_set(row->line, text != NULL ? g_strstrip(text) : "");
    gtk_widget_set_visible(row->line, line != NULL);
    gtk_widget_set_visible(row->edit, line != NULL);
}

static void show(CpFaultList *faults)
{
    /* In a drag, the list would come and go under the user's eyes. */
    if (cp_session_is_previewing(faults->session) || cp_session_is_compiling(faults->session))
        return;
    const CpModel *model = cp_session_model(faults->session);
    const guint count = cp_faults_count(model->faults);
    const guint most = faults->is_unfolded ? MOST_UNFOLDED : MOST_SHOWN;
    guint n_shown = 0, n_faults = 0;
    for (CpSeverity severity = CP_FAULT_ERROR; severity <= CP_FAULT_WARNING; severity++) {
        for (guint i = 0; i < count; i++) {
            const CpFault *fault = cp_faults_get(model->faults, i);
            /* An empty canvas lacks everything, and needs no list to say so. */
            if (fault->severity != severity || (model->n_states == 0 && fault->line_id == CP_NO_LINE))
                continue;
            if (n_faults++ < most)
                show_fault(faults, n_shown++, fault);
        }
    }
    for (guint i = 0; i < faults->n_made; i++)
        gtk_widget_set_visible(faults->rows[i].row, i < n_shown);

    g_autofree char *more = g_strdup_printf(_("Show %u more"), MIN(n_faults, MOST_UNFOLDED) - n_shown);
    gtk_button_set_label(GTK_BUTTON(faults->fold), faults->is_unfolded ? _("Show fewer") : more);
    gtk_widget_set_visible(faults->fold, n_faults > MOST_SHOWN);
    gtk_widget_set_visible(GTK_WIDGET(faults), n_faults > 0);
}

static void toggle_fold(CpFaultList *faults)
{
    faults->is_unfolded = !faults->is_unfolded;
    show(faults);
}

static void cp_fault_list_finalize(GObject *object)
{
    g_object_unref(CP_FAULT_LIST(object)->session);
    G_OBJECT_CLASS(cp_fault_list_parent_class)->finalize(object);
}

static void cp_fault_list_class_init(CpFaultListClass *class)
{
    G_OBJECT_CLASS(class)->finalize = cp_fault_list_finalize;
}

static void cp_fault_list_init(CpFaultList *faults)
{
    faults->list = cp_section_init(GTK_BOX(faults), _("Faults"));
    faults->fold = g_object_new(GTK_TYPE_BUTTON, "has-frame", FALSE, NULL);
    gtk_box_append(GTK_BOX(faults), faults->fold);
    g_signal_connect_swapped(faults->list, "row-activated", G_CALLBACK(activated), faults);
    g_signal_connect_swapped(faults->fold, "clicked", G_CALLBACK(toggle_fold), faults);
}

GtkWidget *cp_fault_list_new(CpSession *session)
{
    CpFaultList *faults = g_object_new(CP_TYPE_FAULT_LIST, "name", "faults", NULL);
    faults->session = g_object_ref(session);
    g_signal_connect_object(session, "changed", G_CALLBACK(show), faults, G_CONNECT_SWAPPED);
    show(faults);
    return GTK_WIDGET(faults);
}
