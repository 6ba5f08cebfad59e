#include "ui/model/label-editor.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/edit/lines/spelling.h"
#include "ui/model/label-fields.h"
#include "ui/widgets/rows.h"

static const struct {
    const char *name, *caption, *placeholder, *help;
    int width;
} entry_kinds[CP_N_ENTRIES] = {
    [CP_ENTRY_NAME] = {"label-name", N_("Name"), NULL, NULL, 7},
    [CP_ENTRY_PROBABILITY] = {"label-probability", N_("Probability"), N_("the rest"),
                              N_("Such as 1/3, 0.25 or 1-p. Outcomes left blank share the rest equally."), 8},
    [CP_ENTRY_UPDATE] = {"label-update", N_("Counter"), "0",
                         N_("How the counter changes: +1, -1 or any whole number; =10 sets it"), 5},
    [CP_ENTRY_GUARD] =
        {"label-guard", N_("When"), N_("always"),
         N_("The counter values at which it is offered, such as 3, 2..9, 10.. or counter < 990"), 7},
    [CP_ENTRY_OUTCOMES] = {"label-outcomes", N_("Leads to"), NULL,
                           N_("A state, or several as in 1/3: win [+1], 2/3: lose [-1]"), 18},
    [CP_ENTRY_DESTINATION] = {"label-destination", N_("Leads to"), NULL, N_("A new name makes a new state"),
                              8},
    [CP_ENTRY_FAMILY] = {"label-family", N_("For each"), N_("just one"),
                         N_("An index and its range, such as k in 1..50, make this stand for many. Use the "
                            "index in the other entries."),
                         8},
    [CP_ENTRY_START] = {"label-start", N_("Starting counter"), NULL, NULL, 10},
};

struct _CpLabelEditor {
    GtkBox parent;
    CpCanvas *canvas;
    CpBoard *board;
    GtkWidget *entries[CP_N_ENTRIES];
    char *first_texts[CP_N_ENTRIES]; /* NULL for the entries that are hidden */
    GtkLabel *remark;
    CpPart part; /* CP_NO_PART while it is closed */
    gboolean asks_where;
    GtkWidget *opener; /* weak: what gets the focus back */
};

G_DEFINE_FINAL_TYPE(CpLabelEditor, cp_label_editor, GTK_TYPE_BOX)

static gboolean is_open(const CpLabelEditor *self)
{
    return self->part.line != CP_NO_LINE;
}

static CpDocument *typed_document(const CpLabelEditor *self, GError **error)
{
    const char *texts[CP_N_ENTRIES];
    for (CpEntryKind kind = 0; kind < CP_N_ENTRIES; kind++) {
        const char *text = gtk_editable_get_text(GTK_EDITABLE(self->entries[kind]));
        texts[kind] = self->first_texts[kind] && !g_str_equal(text, self->first_texts[kind]) ? text : NULL;
    }
    return cp_entries_apply(cp_board_scene(self->board), self->part, texts, error);
}

static void show_remark(CpLabelEditor *self, const char *text, const char *style)
{
    g_autofree char *sentence = text ? cp_sentence(text) : NULL;
    cp_label_set(GTK_WIDGET(self->remark), text ? sentence : "");
    gtk_widget_set_visible(GTK_WIDGET(self->remark), text != NULL);
    gtk_widget_set_css_classes(GTK_WIDGET(self->remark), (const char *[]){"caption", style, NULL});
}

/* Entries grow with what they hold. */
static void fit_entries(const CpLabelEditor *self)
{
    for (CpEntryKind kind = 0; kind < CP_N_ENTRIES; kind++) {
        GtkEditable *entry = GTK_EDITABLE(self->entries[kind]);
        const glong length = g_utf8_strlen(gtk_editable_get_text(entry), -1);
        const int width = (int)CLAMP(length + 1, entry_kinds[kind].width, 26);
        gtk_editable_set_width_chars(entry, MIN(width, 8));
        gtk_editable_set_max_width_chars(entry, width);
    }
}

/* What is half typed is not yet wrong, so a refusal is only whispered until Enter. */
static void on_typed(CpLabelEditor *self)
{
    if (!is_open(self))
        return;
    fit_entries(self);
    g_autoptr(GError) error = NULL;
    g_autoptr(CpDocument) document = typed_document(self, &error);
    const CpLine *line = document ? cp_document_find(document, self->part.line) : NULL;
    gboolean is_problem = FALSE;
    g_autofree char *remark = NULL;
    if (line && line->kind == CP_LINE_ACTION)
        remark = cp_action_remark(line, cp_board_scene(self->board)->model, &is_problem);
    show_remark(self, error ? error->message : remark, is_problem ? "warning" : "dim-label");
}

static void close_editor(CpLabelEditor *self, gboolean returns_focus)
{
    self->part = CP_NO_PART;
    if (returns_focus &&
        !(self->opener && gtk_widget_get_mapped(self->opener) && gtk_widget_grab_focus(self->opener)))
        gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
    gtk_widget_set_visible(GTK_WIDGET(self), FALSE);
}

/* It stays open, with the reason, if what was typed is refused. */
static gboolean commit(CpLabelEditor *self)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(CpDocument) document = typed_document(self, &error);
    if (!document) {
        show_remark(self, error->message, "error");
        return FALSE;
    }
    close_editor(self, TRUE);
    cp_session_commit(cp_board_session(self->board), document);
    return TRUE;
}

static void on_activate(CpLabelEditor *self)
{
    if (is_open(self))
        commit(self);
}

/* The focus also leaves when another window is raised; then it still is the root's, and typing goes on. */
static void on_focus_left(CpLabelEditor *self)
{
    GtkRoot *root = gtk_widget_get_root(GTK_WIDGET(self));
    GtkWidget *focus = root ? gtk_root_get_focus(root) : NULL;
    if (!is_open(self) || (focus && gtk_widget_is_ancestor(focus, GTK_WIDGET(self))))
        return;
    GError *error = NULL;
    CpDocument *document = typed_document(self, &error);
    close_editor(self, FALSE);
    cp_session_take(cp_board_session(self->board), document, &error);
}

/* The entry that is shown next after the focused one, or before it. */
static GtkWidget *neighbour_entry(const CpLabelEditor *self, int step)
{
    int kind = 0;
    while (kind < CP_N_ENTRIES &&
           !(gtk_widget_get_state_flags(self->entries[kind]) & GTK_STATE_FLAG_FOCUS_WITHIN))
        kind++;
    for (kind += step; kind >= 0 && kind < CP_N_ENTRIES; kind += step)
        if (self->first_texts[kind])
            return self->entries[kind];
    return NULL;
}

static void tab(CpLabelEditor *self, int step)
{
    GtkWidget *entry = neighbour_entry(self, step);
    if (entry) {
        gtk_widget_grab_focus(entry);
        return;
    }
    const CpPart next = {self->part.line, self->part.outcome + step};
    if (!commit(self))
        return;
    const CpSceneAction *action = cp_scene_action(cp_board_scene(self->board), next.line);
    if (action && action->form == CP_FORM_BRANCH && next.outcome >= CP_WHOLE_LINE &&
        next.outcome < (int)action->n_outcomes) {
        cp_board_select(self->board, next);
        cp_label_editor_open(self, next, self->asks_where);
    }
}

static gboolean on_key(CpLabelEditor *self, guint key, guint code, GdkModifierType modifiers)
{
    if (key == GDK_KEY_Escape)
        close_editor(self, TRUE);
    else if (key == GDK_KEY_Tab || key == GDK_KEY_ISO_Left_Tab)
        tab(self, key == GDK_KEY_Tab && !(modifiers & GDK_SHIFT_MASK) ? 1 : -1);
    else
        return GDK_EVENT_PROPAGATE;
    return GDK_EVENT_STOP;
}

/* In continuous time the number on an outcome is a rate. */
static void name_weights(const CpLabelEditor *self)
{
    const gboolean has_rates = cp_document_is_continuous(cp_board_scene(self->board)->document);
    GtkWidget *entry = self->entries[CP_ENTRY_PROBABILITY];
    const char *caption = has_rates ? _("Rate") : _(entry_kinds[CP_ENTRY_PROBABILITY].caption);
    cp_label_set(gtk_widget_get_prev_sibling(entry), caption);
    gtk_accessible_update_property(GTK_ACCESSIBLE(entry), GTK_ACCESSIBLE_PROPERTY_LABEL, caption, -1);
    g_object_set(entry, "placeholder-text",
                 has_rates ? "1" : _(entry_kinds[CP_ENTRY_PROBABILITY].placeholder), "tooltip-text",
                 has_rates ? _("How often it happens in a unit of time")
                           : _(entry_kinds[CP_ENTRY_PROBABILITY].help),
                 NULL);
}

void cp_label_editor_open(CpLabelEditor *editor, CpPart part, gboolean asks_where)
{
    if (is_open(editor) && !commit(editor))
        return;
    const CpLine *line = cp_document_find(cp_board_scene(editor->board)->document, part.line);
    if (!line)
        return;
    name_weights(editor);
    GtkWidget *first = NULL;
    for (CpEntryKind kind = 0; kind < CP_N_ENTRIES; kind++) {
        GtkWidget *entry = editor->entries[kind];
        g_free(editor->first_texts[kind]);
        const char *text = editor->first_texts[kind] = cp_entry_text(kind, line, part.outcome, asks_where);
        gtk_widget_set_visible(gtk_widget_get_parent(entry), text != NULL);
        gtk_widget_set_visible(gtk_widget_get_prev_sibling(entry), line->kind != CP_LINE_STATE);
        gtk_editable_set_text(GTK_EDITABLE(entry), text ? text : "");
        first = first || !text ? first : entry;
    }
    gtk_editable_set_alignment(GTK_EDITABLE(editor->entries[CP_ENTRY_NAME]),
                               line->kind == CP_LINE_STATE ? 0.5F : 0);
    GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(GTK_WIDGET(editor)));
    g_set_weak_pointer(&editor->opener, GTK_IS_LIST_BOX_ROW(focus) ? focus : NULL);
    cp_canvas_reveal(editor->canvas, part);
    gtk_widget_set_visible(GTK_WIDGET(editor), TRUE);
    gtk_widget_grab_focus(first);
    editor->part = part;
    editor->asks_where = asks_where;
    on_typed(editor);
}

/* One side of the editor along an axis. It covers the label, and grows away from the label's arrow. */
static int place_along(double start, double length, double away, int size, int room)
{
    const double wish = away > 0 ? start : away < 0 ? start + length - size : start + (length - size) / 2;
    return (int)fmax(fmin(wish, room - size - 4), 4);
}

static gboolean on_position(CpLabelEditor *self, GtkWidget *child, GdkRectangle *place, GtkWidget *overlay)
{
    if (child != GTK_WIDGET(self) || !is_open(self))
        return FALSE;
    const CpScene *scene = cp_board_scene(self->board);
    const CpSceneAction *action = cp_scene_action(scene, self->part.line);
    const CpRect label = cp_scene_part_label(scene, self->part);
    CpPoint away = {0, 0};
    if (action && action->form != CP_FORM_ROW) {
        const gboolean is_leg = action->form == CP_FORM_BRANCH && self->part.outcome != CP_WHOLE_LINE;
        away = cp_point_sub(cp_rect_centre(label),
                            (is_leg ? &action->outcomes[self->part.outcome].label : &action->label)->anchor);
        away = (CpPoint){fabs(away.x) < label.width / 3 ? 0 : away.x,
                         fabs(away.y) < label.height / 3 ? 0 : away.y};
    }
    const CpRect box = cp_viewport_rect_to_screen(cp_canvas_viewport(self->canvas), label);
    const int room = gtk_widget_get_width(overlay);
    int least;
    gtk_widget_measure(child, GTK_ORIENTATION_HORIZONTAL, -1, &least, &place->width, NULL, NULL);
    place->width = MAX(least, MIN(place->width, room - 8));
    gtk_widget_measure(child, GTK_ORIENTATION_VERTICAL, place->width, NULL, &place->height, NULL, NULL);
    place->x = place_along(box.x, box.width, away.x, place->width, room);
    place->y = place_along(box.y, box.height, away.y, place->height, gtk_widget_get_height(overlay));
    return TRUE;
}

static void on_scene_changed(CpLabelEditor *self)
{
    if (is_open(self) && !cp_board_is_selected(self->board, self->part))
        close_editor(self, TRUE);
    gtk_widget_queue_resize(GTK_WIDGET(self));
}

static GtkWidget *new_column(CpLabelEditor *self, CpEntryKind kind)
{
    GtkWidget *column = gtk_box_new(GTK_ORIENTATION_VERTICAL, 1);
    GtkWidget *caption = g_object_new(GTK_TYPE_LABEL, "label", _(entry_kinds[kind].caption), "xalign", 0.0F,
                                      "css-classes", (const char *[]){"caption", "dim-label", NULL}, NULL);
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "name", entry_kinds[kind].name, "placeholder-text",
                                    cp_translated(entry_kinds[kind].placeholder), "tooltip-text",
                                    cp_translated(entry_kinds[kind].help), "truncate-multiline", TRUE, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(entry), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _(entry_kinds[kind].caption), -1);
    gtk_accessible_update_relation(GTK_ACCESSIBLE(entry), GTK_ACCESSIBLE_RELATION_DESCRIBED_BY, self->remark,
                                   NULL, -1);
    g_signal_connect_swapped(entry, "changed", G_CALLBACK(on_typed), self);
    g_signal_connect_swapped(entry, "activate", G_CALLBACK(on_activate), self);
    gtk_widget_set_hexpand(column, TRUE);
    gtk_box_append(GTK_BOX(column), caption);
    gtk_box_append(GTK_BOX(column), entry);
    self->entries[kind] = entry;
    return column;
}

static void cp_label_editor_init(CpLabelEditor *self)
{
    self->part = CP_NO_PART;
    self->remark = g_object_new(GTK_TYPE_LABEL, "name", "label-remark", "xalign", 0.0F, "wrap", TRUE,
                                "wrap-mode", PANGO_WRAP_WORD_CHAR, "max-width-chars", 22, "lines", 4,
                                "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 4);
    for (CpEntryKind kind = 0; kind < CP_N_ENTRIES; kind++)
        gtk_box_append(GTK_BOX(row), new_column(self, kind));
    gtk_box_append(GTK_BOX(self), row);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->remark));

    GtkEventController *keys = gtk_event_controller_key_new(), *focus = gtk_event_controller_focus_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(on_focus_left), self);
    gtk_widget_add_controller(GTK_WIDGET(self), keys);
    gtk_widget_add_controller(GTK_WIDGET(self), focus);
}

CpLabelEditor *cp_label_editor_new(CpCanvas *canvas, GtkOverlay *overlay)
{
    CpLabelEditor *self = g_object_new(CP_TYPE_LABEL_EDITOR, "name", "label-editor", "orientation",
                                       GTK_ORIENTATION_VERTICAL, "spacing", 3, "visible", FALSE, NULL);
    self->canvas = canvas;
    self->board = g_object_ref(cp_canvas_board(canvas));
    gtk_widget_add_css_class(GTK_WIDGET(self), "floating");
    gtk_overlay_add_overlay(overlay, GTK_WIDGET(self));
    g_signal_connect_object(overlay, "get-child-position", G_CALLBACK(on_position), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->board, "scene-changed", G_CALLBACK(on_scene_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(canvas, "view-changed", G_CALLBACK(gtk_widget_queue_resize), self,
                            G_CONNECT_SWAPPED);
    return self;
}

static void unroot(GtkWidget *widget)
{
    CP_LABEL_EDITOR(widget)->part = CP_NO_PART;
    GTK_WIDGET_CLASS(cp_label_editor_parent_class)->unroot(widget);
}

static void finalize(GObject *object)
{
    CpLabelEditor *self = CP_LABEL_EDITOR(object);
    for (CpEntryKind kind = 0; kind < CP_N_ENTRIES; kind++)
        g_free(self->first_texts[kind]);
    g_clear_weak_pointer(&self->opener);
    g_object_unref(self->board);
    G_OBJECT_CLASS(cp_label_editor_parent_class)->finalize(object);
}

static void cp_label_editor_class_init(CpLabelEditorClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WIDGET_CLASS(class)->unroot = unroot;
}
