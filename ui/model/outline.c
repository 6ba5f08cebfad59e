#include "ui/model/outline.h"

#include <glib/gi18n.h>

#include "core/edit/lines/spelling.h"
#include "ui/draw/common/reading-order.h"
#include "ui/draw/model/hit.h"
#include "ui/widgets/rows.h"
#include "ui/widgets/style.h"

enum {
    MAX_ROWS = 60, /* a longer outline lists the parts around the selected one */
    INDENT = 16,
};

struct _CpOutline {
    GtkBox parent;
    CpCanvas *canvas;
    CpBoard *board;
    GtkListBox *list;
    GArray *parts; /* of each row */
    guint first;   /* among all the parts, that of the first row */

    gboolean is_syncing;
};

G_DEFINE_FINAL_TYPE(CpOutline, cp_outline, GTK_TYPE_BOX)

/* What a row shows, and the sentence that a screen reader says for it. */
typedef struct {
    CpPart part;
    int depth;
    GString *shown, *spoken;
} Row;

static Row row_begin(CpPart part, int depth, const char *kind, const char *name)
{
    const Row row = {part, depth, g_string_new(name), g_string_new(kind)};
    g_string_append_printf(row.spoken, " %s", name);
    return row;
}

/* On screen the value stands between `open` and `close`. */
static void row_detail(const Row *row, const char *open, const char *close, const char *spoken,
                       const char *value)
{
    if (!value)
        return;
    g_string_append_printf(row->shown, " %s%s%s", open, value, close);
    g_string_append_printf(row->spoken, ", %s%s", spoken, value);
}

/* Rows are used again where they stand, so that the focus survives an edit. */
static void row_end(CpOutline *self, const Row *row, const CpFault *fault)
{
    GtkListBoxRow *widget = gtk_list_box_get_row_at_index(self->list, (int)self->parts->len);
    if (!widget) {
        widget = GTK_LIST_BOX_ROW(gtk_list_box_row_new());
        gtk_list_box_row_set_child(
            widget, g_object_new(GTK_TYPE_LABEL, "xalign", 0.0F, "ellipsize", PANGO_ELLIPSIZE_END, NULL));
        gtk_list_box_append(self->list, GTK_WIDGET(widget));
    }
    const gboolean is_warning = fault && fault->severity == CP_FAULT_WARNING;
    if (fault) {
        g_string_prepend(row->shown, "⚠ ");
        g_string_append_printf(row->spoken, ". %s: %s", is_warning ? _("Warning") : _("Error"),
                               fault->message);
    }
    GtkWidget *label = gtk_list_box_row_get_child(widget);
    g_autoptr(GString) shown = row->shown, said = row->spoken;
    g_autofree char *spoken = cp_reading_order(said->str);
    g_autofree char *old = g_strdup(gtk_widget_get_tooltip_text(label));
    g_array_append_val(self->parts, row->part);
    if (g_strcmp0(old, spoken) == 0)
        return;
    const char *weight = row->depth == 0 ? "heading" : "body", *alarm = is_warning ? "warning" : "error";
    cp_label_set(label, shown->str);
    gtk_widget_set_tooltip_text(label, spoken);
    gtk_widget_set_margin_start(label, row->depth * INDENT);
    gtk_widget_set_css_classes(label, (const char *[]){weight, fault ? alarm : NULL, NULL});
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, spoken,
                                   GTK_ACCESSIBLE_PROPERTY_LEVEL, row->depth + 1, -1);
}

static void detail_update(const Row *row, CpField update, gboolean is_reset)
{
    row_detail(row, is_reset ? "[=" : "[", "]", is_reset ? _("counter set to ") : _("counter "), update.text);
}

static void detail_family(const Row *row, const CpLine *line, int outcome)
{
    g_autofree char *family = cp_action_family_text(line, outcome);
    row_detail(row, _("for "), "", _("for each "), *family ? family : NULL);
}

static void list_action(CpOutline *self, const CpSceneAction *action)
{
    const CpLine *line = action->line;
    g_autofree char *guard = cp_action_guard_text(line);
    g_autofree char *outcomes = action->form == CP_FORM_BRANCH ? NULL : cp_action_outcomes_text(line);
    const Row row = row_begin(CP_PART(line->id), 1, _("Action"), line->action.name.text);
    detail_family(&row, line, CP_WHOLE_LINE);
    detail_update(&row, line->action.update, line->action.is_reset);
    row_detail(&row, _("when "), "", _("when "), *guard ? guard : NULL);
    row_detail(&row, "→ ", "", _("leads to "), outcomes);
    row_end(self, &row, action->fault);
}

static void list_outcome(CpOutline *self, const CpLine *line, int index, gboolean has_rates)
{
    const CpOutcomeSyntax *outcome = &line->action.outcomes[index];
    const Row row = row_begin((CpPart){line->id, index}, 2, _("Outcome, leads to"), outcome->target.text);
    g_string_prepend(row.shown, "→ ");
    row_detail(&row, has_rates ? _("at rate ") : _("with "), "", has_rates ? _("rate ") : _("probability "),
               outcome->probability.text ? outcome->probability.text : _("a share of the rest"));
    detail_update(&row, outcome->update, outcome->is_reset);
    detail_family(&row, line, index);
    row_end(self, &row, NULL);
}

static void list_state(CpOutline *self, const CpScene *scene, const CpSceneState *state)
{
    const Row row = row_begin(CP_PART(state->line), 0, _("State"), state->name);
    row_detail(&row, "· ", "", "", scene->start.state == (guint)(state - scene->states) ? _("start") : NULL);
    row_detail(&row, "· ", "", "", state->is_target ? _("target") : NULL);
    g_string_append_printf(row.spoken, ngettext(", %u action", ", %u actions", state->n_actions),
                           state->n_actions);
    row_end(self, &row, state->fault);
}

/* It stands for the nearest part that is left out, so that going there turns the page. */
static void list_rest(CpOutline *self, CpPart nearest, guint count, gboolean is_above)
{
    g_autofree char *text = g_strdup_printf(is_above ? _("%u more above") : _("%u more below"), count);
    const Row row = {nearest, 1, g_string_new("… "), g_string_new(text)};
    g_string_append(row.shown, text);
    row_end(self, &row, NULL);
}

static void list_parts(CpOutline *self, const CpScene *scene, CpPart current)
{
    g_autoptr(GArray) parts = cp_scene_parts_in_order(scene);
    for (guint i = 0; i < parts->len; i++)
        if (cp_part_equal(g_array_index(parts, CpPart, i), current) &&
            (i < self->first || i >= self->first + MAX_ROWS))
            self->first = i - MIN(i, MAX_ROWS / 2);
    self->first = MIN(self->first, parts->len - MIN(parts->len, MAX_ROWS));
    const gboolean has_rates = cp_document_is_continuous(scene->document);
    const guint end = MIN(self->first + MAX_ROWS, parts->len);
    g_array_set_size(self->parts, 0);
    if (self->first > 0)
        list_rest(self, g_array_index(parts, CpPart, self->first - 1), self->first, TRUE);
    for (guint i = self->first; i < end; i++) {
        const CpPart part = g_array_index(parts, CpPart, i);
        const CpSceneAction *action = cp_scene_action(scene, part.line);
        if (!action)
            list_state(self, scene, cp_scene_state(scene, part.line));
        else if (part.outcome == CP_WHOLE_LINE)
            list_action(self, action);
        else
            list_outcome(self, action->line, part.outcome, has_rates);
    }
    if (end < parts->len)
        list_rest(self, g_array_index(parts, CpPart, end), parts->len - end, FALSE);
    for (GtkListBoxRow *spare; (spare = gtk_list_box_get_row_at_index(self->list, (int)self->parts->len));)
        gtk_list_box_remove(self->list, GTK_WIDGET(spare));
}

static gboolean has_focus(CpOutline *self)
{
    GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(GTK_WIDGET(self)));
    return focus &&
           (focus == GTK_WIDGET(self->list) || gtk_widget_is_ancestor(focus, GTK_WIDGET(self->list)));
}

static GtkListBoxRow *row_of(const CpOutline *self, CpPart part)
{
    for (guint i = 0; i < self->parts->len; i++)
        if (cp_part_equal(g_array_index(self->parts, CpPart, i), part))
            return gtk_list_box_get_row_at_index(self->list, (int)i);
    return part.outcome == CP_WHOLE_LINE ? NULL : row_of(self, CP_PART(part.line));
}

static gboolean grab_focus(GtkWidget *widget)
{
    CpOutline *self = CP_OUTLINE(widget);
    GtkListBoxRow *row = gtk_list_box_get_selected_row(self->list);
    if (!row && (row = gtk_list_box_get_row_at_index(self->list, 0)))
        gtk_list_box_select_row(self->list, row);
    return gtk_widget_grab_focus(row ? GTK_WIDGET(row) : GTK_WIDGET(self->list));
}

static void refresh(CpOutline *self)
{

    if (!gtk_widget_get_mapped(GTK_WIDGET(self)) || self->is_syncing)
        return;
    const CpScene *scene = cp_board_scene(self->board);
    const CpPart current = cp_board_current(self->board);

    const gboolean had_focus = has_focus(self);
    GtkListBoxRow *was_selected = gtk_list_box_get_selected_row(self->list);
    const int old_index = was_selected ? gtk_list_box_row_get_index(was_selected) : 0;

    self->is_syncing = TRUE;
    list_parts(self, scene, current);
    gtk_list_box_select_row(self->list, row_of(self, current));
    /* With no row to hold the focus, the list does. */
    gtk_widget_set_focusable(GTK_WIDGET(self->list), self->parts->len == 0);
    self->is_syncing = FALSE;

    /* After a deletion, the keyboard goes on from the row that took its place. */
    if (had_focus && current.line == CP_NO_LINE)
        gtk_list_box_select_row(
            self->list, gtk_list_box_get_row_at_index(self->list, MIN(old_index, (int)self->parts->len - 1)));
    if (had_focus)
        grab_focus(GTK_WIDGET(self));
}

static void on_row_selected(CpOutline *self, GtkListBoxRow *row)
{
    if (self->is_syncing || !row)
        return;
    const CpPart part = g_array_index(self->parts, CpPart, gtk_list_box_row_get_index(row));
    cp_board_select(self->board, part);
    cp_canvas_reveal(self->canvas, part);
}

static void on_row_activated(CpOutline *self, GtkListBoxRow *row)
{
    gtk_widget_activate_action(GTK_WIDGET(self), "model.edit", NULL);
}

static void on_opened(CpOutline *self)
{
    self->first = 0;
}

static GtkWidget *new_buttons(void)
{
    const struct {
        const char *label, *action, *help;
    } buttons[] = {{_("State"), "model.add-state", _("Add a state (N)")},
                   {_("Action"), "model.add-action", _("Add an action to the selected state (A)")},
                   {_("Outcome"), "model.add-outcome", _("Add an outcome to the selected action (O)")}};
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    for (guint i = 0; i < G_N_ELEMENTS(buttons); i++) {
        g_autofree char *label = g_strconcat("+ ", buttons[i].label, NULL);
        GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "label", label, "action-name", buttons[i].action,
                                         "has-frame", FALSE, "focus-on-click", FALSE, "hexpand", TRUE, NULL);
        cp_describe(button, buttons[i].help);
        gtk_box_append(GTK_BOX(box), button);
    }
    gtk_widget_add_css_class(box, "additions");
    return box;
}

static void cp_outline_init(CpOutline *self)
{
    self->parts = g_array_new(FALSE, FALSE, sizeof(CpPart));

    self->list = g_object_new(GTK_TYPE_LIST_BOX, "activate-on-single-click", FALSE, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self->list), "navigation-sidebar");
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->list), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("States and actions"), -1);
    gtk_list_box_set_placeholder(self->list, g_object_new(GTK_TYPE_LABEL, "label", _("No states yet"),
                                                          "margin-top", 24, "sensitive", FALSE, NULL));
    g_signal_connect_swapped(self->list, "row-selected", G_CALLBACK(on_row_selected), self);
    g_signal_connect_swapped(self->list, "row-activated", G_CALLBACK(on_row_activated), self);
    GtkWidget *viewport = g_object_new(GTK_TYPE_VIEWPORT, "child", self->list, "scroll-to-focus", TRUE, NULL);
    gtk_box_append(GTK_BOX(self), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", viewport, "vexpand", TRUE,
                                               "hscrollbar-policy", GTK_POLICY_NEVER, NULL));
    gtk_box_append(GTK_BOX(self), new_buttons());
    g_signal_connect_after(self, "map", G_CALLBACK(refresh), NULL);
}

GtkWidget *cp_outline_new(CpCanvas *canvas)
{
    CpOutline *self = g_object_new(CP_TYPE_OUTLINE, "name", "model-outline", "orientation",
                                   GTK_ORIENTATION_VERTICAL, "hexpand", FALSE, "width-request", 250, NULL);
    self->canvas = canvas;
    self->board = g_object_ref(cp_canvas_board(canvas));
    g_signal_connect_object(self->board, "scene-changed", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->board, "selection-changed", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(cp_board_session(self->board), "opened", G_CALLBACK(on_opened), self,
                            G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}

static void finalize(GObject *object)
{
    CpOutline *self = CP_OUTLINE(object);
    g_array_unref(self->parts);

    g_object_unref(self->board);
    G_OBJECT_CLASS(cp_outline_parent_class)->finalize(object);
}

static void cp_outline_class_init(CpOutlineClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WIDGET_CLASS(class)->grab_focus = grab_focus;
}
