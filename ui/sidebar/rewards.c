/* A row for each `reward` line: its name, its amount, and where it applies. */
#include <glib/gi18n.h>

#include "core/edit/lines/asking.h"
#include "core/edit/lines/named-question.h"
#include "core/edit/lines/reward.h"
#include "ui/sidebar/sections.h"
#include "ui/widgets/document-entry.h"
#include "ui/widgets/rows.h"

#define CP_TYPE_REWARDS_SECTION (cp_rewards_section_get_type())
G_DECLARE_FINAL_TYPE(CpRewardsSection, cp_rewards_section, CP, REWARDS_SECTION, GtkBox)

enum {
    MOST_LISTED = 30
};

typedef struct {
    GtkWidget *row, *name, *amount, *scope, *remove;
    CpLineId line_id;
} Row;

struct _CpRewardsSection {
    GtkBox parent_instance;
    CpSession *session;
    GtkListBox *list;
    GtkWidget *more;
    /* Rows are hidden and used again, never destroyed: an entry may commit as the focus passes to another. */
    Row rows[MOST_LISTED];
    guint n_made;
};

G_DEFINE_FINAL_TYPE(CpRewardsSection, cp_rewards_section, GTK_TYPE_BOX)

static CpDocument *edit_name(const CpDocument *document, const CpLine *line, const char *typed,
                             GError **error)
{
    return line ? cp_edit_rename_reward(document, line, typed, error) : cp_document_ref(document);
}

static CpDocument *edit_amount(const CpDocument *document, const CpLine *line, const char *typed,
                               GError **error)
{
    return line ? cp_edit_set_reward_amount(document, line, typed, error) : cp_document_ref(document);
}

static CpDocument *edit_scope(const CpDocument *document, const CpLine *line, const char *typed,
                              GError **error)
{
    return line ? cp_edit_set_reward_scope(document, line, typed, error) : cp_document_ref(document);
}

static void remove_reward(GtkWidget *button, CpRewardsSection *section)
{
    const int index =
        gtk_list_box_row_get_index(GTK_LIST_BOX_ROW(gtk_widget_get_ancestor(button, GTK_TYPE_LIST_BOX_ROW)));
    const CpDocument *document = cp_session_committed(section->session);
    const CpLine *line = cp_document_find(document, section->rows[index].line_id);
    g_autoptr(GError) error = NULL;
    if (line)
        cp_session_take(section->session, cp_edit_remove_reward(document, line, &error), &error);
}

static GtkWidget *entry_new(CpRewardsSection *section, const char *part, const char *label,
                            const char *placeholder, CpEntryEdit edit)
{
    g_autofree char *name = g_strdup_printf("reward-%s-%u", part, section->n_made);
    GtkWidget *entry = cp_document_entry_new(section->session, name, placeholder, edit);
    gtk_accessible_update_property(GTK_ACCESSIBLE(entry), GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
    return entry;
}

static void make_row(CpRewardsSection *section)
{
    Row *row = &section->rows[section->n_made];
    row->name = entry_new(section, "name", _("Reward"), NULL, edit_name);
    row->amount = entry_new(section, "amount", _("Amount"), NULL, edit_amount);
    row->scope =
        entry_new(section, "scope", _("Where it is paid"), _("everywhere, or “in …”, “by …”"), edit_scope);
    row->remove = cp_icon_button_new("list-remove-symbolic", _("Remove this part of the reward"));
    g_object_set(row->name, "xalign", 0.0, "max-width-chars", 7, "tooltip-text", _("Rows of one name add up"),
                 NULL);
    g_object_set(row->amount, "hexpand", TRUE, "tooltip-text",
                 _("For each step, or each unit of time. It may use the counter by its name."), NULL);
    g_object_set(row->scope, "xalign", 0.0, "tooltip-text",
                 _("Any of “in STATES”, “by ACTIONS”, “when RANGE” and “once”, in that order"), NULL);
    g_signal_connect(row->remove, "clicked", G_CALLBACK(remove_reward), section);
    GtkWidget *equals = gtk_label_new("=");
    gtk_widget_add_css_class(equals, "dim-label");
    GtkWidget *entries =
        cp_column_up(0, cp_line_up(2, row->name, equals, row->amount, NULL), row->scope, NULL);
    row->row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "activatable", FALSE, "focusable", FALSE, "child",
                            cp_line_up(2, entries, row->remove, NULL), NULL);
    gtk_list_box_insert(section->list, row->row, (int)section->n_made++);
}

static void show_row(Row *row, const CpLine *line)
{
    g_autofree char *scope = line ? cp_reward_scope_text(line) : NULL;
    row->line_id = line ? line->id : CP_NO_LINE;
    cp_document_entry_show(row->name, line, line ? line->reward.name.text : NULL);
    cp_document_entry_show(row->scope, line, scope);
    cp_document_entry_show(row->amount, line, line ? line->reward.amount.text : NULL);
    gtk_widget_set_visible(row->row, line != NULL);
}

static void show(CpRewardsSection *section)
{
    const CpDocument *document = cp_session_document(section->session);
    guint count = 0;
    for (guint i = 0; i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_line(document, i);
        if (line->kind != CP_LINE_REWARD || count++ >= MOST_LISTED)
            continue;
        if (count > section->n_made)
            make_row(section);
        show_row(&section->rows[count - 1], line);
    }
    for (guint i = count; i < section->n_made; i++)
        show_row(&section->rows[i], NULL);
    g_autofree char *more =
        count > MOST_LISTED ? g_strdup_printf(_("The file has %u more."), count - MOST_LISTED) : NULL;
    cp_label_show(section->more, more);
}

/* The average of time is 1. Whoever asks for it has yet to add the reward that they mean. */
static CpDocument *ask_about(const CpDocument *document, CpLineId reward, GError **error)
{
    const CpLine *asked = cp_document_asked(document);
    if (!asked || asked->question.measure != CP_MEASURE_AVERAGE ||
        g_strcmp0(asked->question.reward.text, "time") != 0)
        return cp_document_ref(document);
    return cp_edit_set_question_part(document, asked, CP_QUESTION_REWARD,
                                     cp_document_find(document, reward)->reward.name.text, error);
}

static void add_reward(CpRewardsSection *section)
{
    CpLineId added = CP_NO_LINE;
    g_autoptr(GError) error = NULL;
    g_autoptr(CpDocument) document =
        cp_edit_add_reward(cp_session_committed(section->session), &added, &error);
    if (!cp_session_take(section->session, document ? ask_about(document, added, &error) : NULL, &error))
        return;
    for (guint i = 0; i < section->n_made; i++)
        if (section->rows[i].line_id == added)
            gtk_widget_grab_focus(section->rows[i].amount);
}

static void cp_rewards_section_finalize(GObject *object)
{
    g_object_unref(CP_REWARDS_SECTION(object)->session);
    G_OBJECT_CLASS(cp_rewards_section_parent_class)->finalize(object);
}

static void cp_rewards_section_class_init(CpRewardsSectionClass *class)
{
    G_OBJECT_CLASS(class)->finalize = cp_rewards_section_finalize;
}

static void cp_rewards_section_init(CpRewardsSection *section)
{
    section->list = cp_section_init(GTK_BOX(section), _("Rewards and costs"));
    GtkWidget *add = cp_line_up(8, gtk_image_new_from_icon_name("list-add-symbolic"),
                                gtk_label_new(_("New reward or cost")), NULL);
    gtk_widget_add_css_class(add, "row-title");
    gtk_list_box_append(section->list, add);
    g_signal_connect_swapped(section->list, "row-activated", G_CALLBACK(add_reward), section);
    section->more = cp_one_liner_new("", "dim-label");
    gtk_box_append(GTK_BOX(section), section->more);
}

GtkWidget *cp_rewards_section_new(CpSession *session)
{
    CpRewardsSection *section = g_object_new(CP_TYPE_REWARDS_SECTION, NULL);
    section->session = g_object_ref(session);
    g_signal_connect_object(session, "meaning-changed", G_CALLBACK(show), section, G_CONNECT_SWAPPED);
    show(section);
    return GTK_WIDGET(section);
}
