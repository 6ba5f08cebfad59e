/* Every command of the Model view, with its keys. Menus, buttons and gestures all go through these. */
#include <glib/gi18n.h>
#include <math.h>

#include "core/edit/drawing/clipboard.h"
#include "ui/draw/model/hit.h"
#include "ui/model/drag.h"
#include "ui/model/model-view-private.h"

static const CpScene *scene_of(CpModelView *view)
{
    return cp_board_scene(view->board);
}

static CpPart selected(CpModelView *view, guint index)
{
    return g_array_index(cp_board_selection(view->board), CpPart, index);
}

static guint n_selected(CpModelView *view)
{
    return cp_board_selection(view->board)->len;
}

static const CpSceneAction *current_action(CpModelView *view)
{
    return cp_scene_action(scene_of(view), cp_board_current(view->board).line);
}

/* The selected state, or the state of the selected action. */
static const CpSceneState *current_state(CpModelView *view)
{
    const CpSceneAction *action = current_action(view);
    return action ? &scene_of(view)->states[action->source]
                  : cp_scene_state(scene_of(view), cp_board_current(view->board).line);
}

static void edit_label(CpModelView *view)
{
    const CpSceneAction *action = current_action(view);
    const CpPart part = cp_board_current(view->board);
    cp_label_editor_open(view->editor, part,
                         cp_model_view_outline_has_focus(view) || (action && action->form == CP_FORM_ROW));
}

static void commit_and_label(CpModelView *view, CpDrawingEdit *edit, CpPart made)
{
    if (!cp_board_commit(view->board, edit))
        return;
    cp_board_select(view->board, made);
    cp_label_editor_open(view->editor, made, TRUE);
}

static void add_state(CpModelView *view)
{
    const CpSceneState *beside = current_state(view);
    const CpPoint wish = beside ? beside->centre : cp_canvas_spot(view->canvas);
    const CpPoint at = cp_canvas_has_menu_spot(view->canvas) && !beside
                           ? cp_snap_new_state(scene_of(view), wish, cp_canvas_viewport(view->canvas)->scale)
                           : cp_scene_free_spot(scene_of(view), wish);
    g_autoptr(CpDrawingEdit) edit = cp_board_edit(view->board);
    commit_and_label(view, edit, CP_PART(cp_drawing_add_state(edit, NULL, at.x, at.y)));
}

static void add_action(CpModelView *view)
{
    g_autoptr(CpDrawingEdit) edit = cp_board_edit(view->board);
    const CpLineId state = cp_declared_state(edit, current_state(view));
    commit_and_label(view, edit, CP_PART(cp_drawing_add_action(edit, state, state)));
}

static void add_outcome(CpModelView *view)
{
    g_autoptr(CpDrawingEdit) edit = cp_board_edit(view->board);
    const CpLineId state = cp_declared_state(edit, current_state(view));
    commit_and_label(view, edit, cp_drawing_add_outcome(edit, current_action(view)->line->id, state));
}

static void mark_dead_end(CpModelView *view)
{
    if (current_state(view)->n_actions > 0) {
        cp_session_say(view->session, _("A dead end has no other action: delete those first"));
        return;
    }
    g_autoptr(CpDrawingEdit) edit = cp_board_edit(view->board);
    const CpLineId state = current_state(view)->line;
    const CpLineId loop = cp_drawing_add_action(edit, state, state);
    cp_drawing_rename_action(edit, loop, "stay");
    cp_board_commit(view->board, edit);
}

static void start_here(CpModelView *view)
{
    g_autoptr(CpDrawingEdit) edit = cp_board_edit(view->board);
    cp_drawing_set_start(edit, cp_board_current(view->board).line);
    cp_board_commit(view->board, edit);
}

static const CpPart *selected_parts(CpModelView *view)
{
    return (const CpPart *)cp_board_selection(view->board)->data;
}

static gboolean all_are_targets(CpModelView *view)
{
    return cp_drawing_are_targets(cp_session_document(view->session), selected_parts(view), n_selected(view));
}

static gboolean names_targets(CpModelView *view)
{
    g_autoptr(GPtrArray) targets = cp_drawing_targets(cp_session_document(view->session));
    return targets->len > 0;
}

/* Losing the last target turns the question into another one, which the user should hear of. */
static void commit_minding_targets(CpModelView *view, CpDrawingEdit *edit)
{
    const gboolean had_targets = names_targets(view);
    if (cp_board_commit(view->board, edit) && had_targets && !names_targets(view) &&
        scene_of(view)->n_states > 0 && cp_question_is_probability(cp_session_model(view->session)->asked))
        cp_session_say(view->session, _("No target is left, so every state now counts as one"));
}

static void toggle_target(CpModelView *view)
{
    g_autoptr(CpDrawingEdit) edit = cp_board_edit(view->board);
    cp_drawing_set_targets(edit, selected_parts(view), n_selected(view), !all_are_targets(view));
    commit_minding_targets(view, edit);
}

static void delete_selection(CpModelView *view)
{
    g_autoptr(CpDrawingEdit) edit = cp_board_edit(view->board);
    cp_drawing_delete(edit, selected_parts(view), n_selected(view));
    /* The next outcome would take the place of a deleted one in the selection. */
    if (!cp_model_view_outline_has_focus(view))
        cp_board_select(view->board, CP_NO_PART);
    commit_minding_targets(view, edit);
}

static const CpSceneAction *current_bundle(CpModelView *view)
{
    const CpSceneState *state = current_state(view);
    return state ? cp_scene_bundle(scene_of(view), (guint)(state - scene_of(view)->states)) : NULL;
}

static void set_listing(CpModelView *view, CpListing listing)
{
    g_autoptr(CpDrawingEdit) edit = cp_board_edit(view->board);
    cp_drawing_look(edit, current_state(view)->line)->listing = listing;
    cp_board_commit(view->board, edit);
}

static void toggle_table(CpModelView *view)
{
    set_listing(view, current_bundle(view) ? CP_LISTING_ARROWS : CP_LISTING_FULL_TABLE);
}

static void unfold_table(CpModelView *view)
{
    if (!current_bundle(view))
        return;
    set_listing(view, current_bundle(view)->is_short ? CP_LISTING_FULL_TABLE : CP_LISTING_SHORT_TABLE);
    cp_canvas_fit(view->canvas);
}

/* Of the selected actions, and of all those of the selected states. */
static void reset_shapes(CpModelView *view)
{
    const CpScene *scene = scene_of(view);
    g_autoptr(CpDrawingEdit) edit = cp_board_edit(view->board);
    for (guint i = 0; i < n_selected(view); i++) {
        const CpSceneState *state = cp_scene_state(scene, selected(view, i).line);
        cp_look_reset(cp_drawing_look(edit, selected(view, i).line));
        for (guint a = state ? state->first_action : CP_NO_INDEX; a != CP_NO_INDEX;
             a = scene->actions[a].next)
            cp_look_reset(cp_drawing_look(edit, scene->actions[a].line->id));
    }
    cp_board_commit(view->board, edit);
}

static void commit_run(CpModelView *view, CpDrawingEdit *edit, const char *gesture)
{
    g_autoptr(CpDocument) document = cp_drawing_edit_finish(edit, NULL);
    if (document)
        cp_session_commit_run(view->session, document, gesture);
}

static void step_updates(CpModelView *view, int step)
{
    g_autoptr(CpDrawingEdit) edit = cp_board_edit(view->board);
    for (guint i = 0; i < n_selected(view); i++)
        cp_drawing_step_update(edit, selected(view, i), step);
    commit_run(view, edit, "update");
}

static void raise_updates(CpModelView *view)
{
    step_updates(view, 1);
}

static void lower_updates(CpModelView *view)
{
    step_updates(view, -1);
}

static char *selection_text(CpModelView *view)
{
    return cp_drawing_copy(cp_session_committed(view->session), selected_parts(view), n_selected(view));
}

static void copy(CpModelView *view)
{
    g_autofree char *text = selection_text(view);
    gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(view)), text);
}

static void cut(CpModelView *view)
{
    copy(view);
    delete_selection(view);
}

static void paste_at(CpModelView *view, const char *text, CpPoint at)
{
    g_autoptr(GArray) pasted = g_array_new(FALSE, FALSE, sizeof(CpPart));
    GError *error = NULL;
    CpDocument *document =
        cp_edit_paste(cp_session_committed(view->session), text, at.x, at.y, pasted, &error);
    if (!cp_session_take(view->session, document, &error))
        return;
    cp_board_select_many(view->board, pasted);
    cp_canvas_reveal(view->canvas, cp_board_current(view->board));
}

static void on_clipboard_read(GObject *clipboard, GAsyncResult *result, gpointer data)
{
    g_autoptr(CpModelView) view = data;
    g_autofree char *text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
    if (!gtk_widget_get_mapped(GTK_WIDGET(view)))
        return;
    paste_at(view, text ? text : "", cp_canvas_spot(view->canvas));
    cp_canvas_forget_menu_spot(view->canvas);
}

static void paste(CpModelView *view)
{
    gdk_clipboard_read_text_async(gtk_widget_get_clipboard(GTK_WIDGET(view)), NULL, on_clipboard_read,
                                  g_object_ref(view));
}

/* The copy goes below the original. */
static void duplicate(CpModelView *view)
{
    CpRect centres = CP_RECT_NONE;
    for (guint i = 0; i < n_selected(view); i++) {
        const CpSceneState *state = cp_scene_state(scene_of(view), selected(view, i).line);
        if (state)
            centres = cp_rect_union(centres, cp_rect_around(state->centre, 0, 0));
    }
    g_autofree char *text = selection_text(view);
    const CpPoint below =
        cp_point_add(cp_rect_centre(centres), (CpPoint){0, centres.height + 9 * CP_GRID_STEP});
    paste_at(view, text, below);
}

static void select_all(CpModelView *view)
{
    g_autoptr(GArray) parts = g_array_new(FALSE, FALSE, sizeof(CpPart));
    cp_scene_parts_within(scene_of(view), scene_of(view)->bounds, parts);
    cp_board_select_many(view->board, parts);
}

static void select_neighbour(CpModelView *view, int step)
{
    g_autoptr(GArray) parts = cp_scene_parts_in_order(scene_of(view));
    const int count = (int)parts->len;
    int at = step > 0 ? -1 : count;
    for (int i = 0; i < count; i++)
        if (cp_part_equal(g_array_index(parts, CpPart, i), cp_board_current(view->board)))
            at = i;
    if (count == 0)
        return;
    cp_board_select(view->board, g_array_index(parts, CpPart, (at + step + count) % count));
    cp_canvas_reveal(view->canvas, cp_board_current(view->board));
}

static void select_next(CpModelView *view)
{
    select_neighbour(view, 1);
}

static void select_previous(CpModelView *view)
{
    select_neighbour(view, -1);
}

static void escape(CpModelView *view)
{
    if (!cp_canvas_cancel_drag(view->canvas))
        cp_board_select(view->board, CP_NO_PART);
}

static gboolean shows_table(CpModelView *view)
{
    return n_selected(view) == 1 && gtk_widget_get_mapped(GTK_WIDGET(view)) && current_bundle(view);
}

/* What the last of the selection must be. */
typedef enum {
    NEEDS_NOTHING = 0,
    NEEDS_STATE = 1 << CP_LINE_STATE,
    NEEDS_ACTION = 1 << CP_LINE_ACTION,
    NEEDS_DRAWN = NEEDS_STATE | NEEDS_ACTION,
    NEEDS_LABEL =
        NEEDS_DRAWN | 1 << CP_LINE_START | 1 << CP_LINE_QUESTION, /* a question may have its own start */
} Need;

typedef struct {
    const char *name;
    void (*run)(CpModelView *view);
    Need need;
    const char *keys;
    gboolean (*is_on)(CpModelView *view); /* for one that is a switch */
} Command;

static const Command commands[] = {
    {"edit", edit_label, NEEDS_LABEL, "F2|Return|KP_Enter", NULL},
    {"add-state", add_state, NEEDS_NOTHING, "n|Insert", NULL},
    {"add-action", add_action, NEEDS_DRAWN, "a", NULL},
    {"add-outcome", add_outcome, NEEDS_ACTION, "o", NULL},
    {"dead-end", mark_dead_end, NEEDS_STATE, "d", NULL},
    {"start", start_here, NEEDS_STATE, "s", NULL},
    {"target", toggle_target, NEEDS_DRAWN, "t", all_are_targets},
    {"table", toggle_table, NEEDS_STATE, NULL, shows_table},
    {"unfold", unfold_table, NEEDS_DRAWN, "u", NULL},
    {"reset", reset_shapes, NEEDS_DRAWN, "r", NULL},
    {"raise", raise_updates, NEEDS_ACTION, "plus|equal|KP_Add", NULL},
    {"lower", lower_updates, NEEDS_ACTION, "minus|KP_Subtract", NULL},
    {"delete", delete_selection, NEEDS_DRAWN, "Delete|BackSpace|KP_Delete", NULL},
    {"cut", cut, NEEDS_DRAWN, "<Control>x", NULL},
    {"copy", copy, NEEDS_DRAWN, "<Control>c", NULL},
    {"paste", paste, NEEDS_NOTHING, "<Control>v", NULL},
    {"duplicate", duplicate, NEEDS_DRAWN, "<Control>d", NULL},
    {"select-all", select_all, NEEDS_NOTHING, "<Control>a", NULL},
    {"next", select_next, NEEDS_NOTHING, "Page_Down", NULL},
    {"previous", select_previous, NEEDS_NOTHING, "Page_Up", NULL},
    {"escape", escape, NEEDS_NOTHING, "Escape", NULL},
    {"menu", cp_model_view_show_menu, NEEDS_NOTHING, "Menu|<Shift>F10", NULL},
    {"layout", cp_model_view_lay_out_afresh, NEEDS_NOTHING, "<Control>l", NULL},
    {"fit", cp_model_view_fit, NEEDS_NOTHING, "<Control>0|<Control>KP_0|f", NULL},
    {"zoom-in", cp_model_view_zoom_in, NEEDS_NOTHING, "<Control>plus|<Control>equal|<Control>KP_Add", NULL},
    {"zoom-out", cp_model_view_zoom_out, NEEDS_NOTHING, "<Control>minus|<Control>KP_Subtract", NULL},
    {"actual-size", cp_model_view_actual_size, NEEDS_NOTHING, "1", NULL},
    {"outline", cp_model_view_toggle_outline, NEEDS_NOTHING, NULL, cp_model_view_shows_outline},
    {"text", cp_model_view_toggle_text, NEEDS_NOTHING, NULL, cp_model_view_shows_text},
    {"visit-outline", cp_model_view_visit_outline, NEEDS_NOTHING, NULL, NULL},
    {"visit-text", cp_model_view_visit_text, NEEDS_NOTHING, NULL, NULL},
    {"find", cp_model_view_find_state, NEEDS_NOTHING, NULL, NULL},
};

static void on_activate(GAction *action, GVariant *parameter, CpModelView *view)
{
    for (guint i = 0; i < G_N_ELEMENTS(commands); i++)
        if (g_str_equal(commands[i].name, g_action_get_name(action)))
            commands[i].run(view);
}

void cp_model_view_update_commands(CpModelView *view)
{
    const CpLine *line =
        cp_document_find(cp_session_document(view->session), cp_board_current(view->board).line);
    for (guint i = 0; i < G_N_ELEMENTS(commands); i++) {
        const Command *command = &commands[i];
        GSimpleAction *action =
            G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(view->actions), command->name));
        g_simple_action_set_enabled(action, !command->need || (line && command->need & 1U << line->kind));
        if (command->is_on)
            g_simple_action_set_state(action, g_variant_new_boolean(command->is_on(view)));
    }
}

/* Moves the selected states, or else the selected action's dot, or else the view. */
static void nudge(CpModelView *view, CpPoint by)
{
    const CpSceneAction *action = n_selected(view) == 1 ? current_action(view) : NULL;
    g_autoptr(CpDrawingEdit) edit = cp_board_edit(view->board);
    if (n_selected(view) == 0)
        cp_canvas_pan(view->canvas, (CpPoint){-3 * by.x, -3 * by.y});
    cp_board_move_selection(view->board, edit, scene_of(view), by);
    if (action && action->form == CP_FORM_BRANCH) {
        const CpPoint offset = cp_point_add(cp_point_sub(action->dot, current_state(view)->centre), by);
        cp_drawing_look(edit, action->line->id)->dot_x = offset.x;
        cp_drawing_look(edit, action->line->id)->dot_y = offset.y;
    } else if (action && action->form == CP_FORM_LOOP) {
        cp_drawing_look(edit, action->line->id)->loop = fmod(360 - atan2(by.y, by.x) * 180 / G_PI, 360);
    } else if (action && action->form == CP_FORM_ARROW) {
        const CpCurve *curve = &action->outcomes[0].curve;
        cp_look_set_bend(cp_drawing_look(edit, action->line->id), 0,
                         action->outcomes[0].bend +
                             cp_point_dot(by, cp_point_left(cp_point_direction(curve->from, curve->to))));
    }
    commit_run(view, edit, "nudge");
    cp_canvas_reveal(view->canvas, cp_board_current(view->board));
}

static gboolean on_key(CpModelView *view, guint key, guint code, GdkModifierType modifiers,
                       GtkEventController *controller)
{
    const CpPoint way = {(key == GDK_KEY_Right) - (key == GDK_KEY_Left),
                         (key == GDK_KEY_Down) - (key == GDK_KEY_Up)};
    cp_canvas_forget_menu_spot(view->canvas);
    /* In the outline the plain arrows go from row to row. */
    const gboolean needs_alt = gtk_event_controller_get_widget(controller) == view->outline;
    if ((way.x == 0 && way.y == 0) || (needs_alt && !(modifiers & GDK_ALT_MASK)))
        return GDK_EVENT_PROPAGATE;
    nudge(view, cp_point_step((CpPoint){0, 0}, way, modifiers & GDK_SHIFT_MASK ? 1 : CP_GRID_STEP));
    return GDK_EVENT_STOP;
}

static void give_keys(CpModelView *view, GtkWidget *widget)
{
    GtkEventController *shortcuts = gtk_shortcut_controller_new(), *keys = gtk_event_controller_key_new();
    for (guint i = 0; i < G_N_ELEMENTS(commands); i++) {
        g_autofree char *action = g_strconcat("model.", commands[i].name, NULL);
        if (commands[i].keys)
            gtk_shortcut_controller_add_shortcut(
                GTK_SHORTCUT_CONTROLLER(shortcuts),
                gtk_shortcut_new(gtk_shortcut_trigger_parse_string(commands[i].keys),
                                 gtk_named_action_new(action)));
    }
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), view);
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    gtk_widget_add_controller(widget, shortcuts);
    gtk_widget_add_controller(widget, keys);
}

void cp_model_view_add_commands(CpModelView *view)
{
    view->actions = g_simple_action_group_new();
    for (guint i = 0; i < G_N_ELEMENTS(commands); i++) {
        g_autoptr(GSimpleAction) action =
            commands[i].is_on
                ? g_simple_action_new_stateful(commands[i].name, NULL, g_variant_new_boolean(FALSE))
                : g_simple_action_new(commands[i].name, NULL);
        g_signal_connect(action, "activate", G_CALLBACK(on_activate), view);
        g_action_map_add_action(G_ACTION_MAP(view->actions), G_ACTION(action));
    }
    gtk_widget_insert_action_group(GTK_WIDGET(view), "model", G_ACTION_GROUP(view->actions));
    give_keys(view, GTK_WIDGET(view->canvas));
    give_keys(view, view->outline);
    cp_model_view_update_commands(view);
}
