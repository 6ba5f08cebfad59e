#include <glib/gi18n.h>
#include <math.h>

#include "ui/draw/model/paint.h"
#include "ui/model/canvas-private.h"
#include "ui/widgets/style.h"

#define FIT_MARGIN 44.0
#define MAX_FIT_SCALE 1.15

G_DEFINE_FINAL_TYPE(CpCanvas, cp_canvas, GTK_TYPE_WIDGET)

static void paint_grid(const CpViewport *viewport, cairo_t *cr, const CpTheme *theme)
{
    double step = CP_GRID_STEP * viewport->scale;
    while (step < 28)
        step *= 2;
    const CpPoint first = {fmod(viewport->offset.x, step), fmod(viewport->offset.y, step)};
    cp_colour_use(cr, cp_colour_mix(theme->paper, theme->faint, 0.8));
    for (int row = 0; first.y + row * step < viewport->height + 1; row++)
        for (int column = 0; first.x + column * step < viewport->width + 1; column++)
            cairo_rectangle(cr, round(first.x + column * step) - 1, round(first.y + row * step) - 1, 2, 2);
    cairo_fill(cr);
}

static void paint_invitation(const CpViewport *viewport, cairo_t *cr, const CpTheme *theme)
{
    const CpPoint middle = {viewport->width / 2, viewport->height / 2 - 40};
    const CpSceneState state = {.centre = middle, .radius = CP_STATE_RADIUS};
    const CpCurve loop = cp_scene_loop(&state, -G_PI_4, 0.8);
    cairo_save(cr);
    cp_colour_use(cr, cp_colour_mix(theme->faint, theme->muted, 0.45));
    cairo_set_line_width(cr, 2);
    cp_paint_arrow(cr, &loop, 11);
    cairo_set_dash(cr, (double[]){6, 5.8}, 2, 0);
    cp_path_circle(cr, middle, state.radius);
    cairo_stroke(cr);
    cairo_restore(cr);
    cp_text_paint(cr, _("Double-click anywhere to add a state"), (CpPoint){middle.x, middle.y + 62},
                  &(CpTextStyle){.size = 20, .is_bold = TRUE, .colour = theme->muted, .halo = theme->paper});
    cp_text_paint(
        cr, _("Then drag from its rim to draw an action. From the keyboard: N for a state, A for an action."),
        (CpPoint){middle.x, middle.y + 80},
        &(CpTextStyle){.size = 14,
                       .colour = theme->muted,
                       .halo = theme->paper,
                       .anchor = CP_ANCHOR_TOP,
                       .max_width = viewport->width - 40,
                       .wraps = TRUE});
}

/* A small disc with a plus: something new can be drawn from here. */
static void paint_plus(cairo_t *cr, CpPoint centre, CpColour colour, const CpTheme *theme)
{
    cp_colour_use(cr, colour);
    cp_path_circle(cr, centre, 7);
    cairo_fill(cr);
    cp_colour_use(cr, theme->paper);
    cairo_rectangle(cr, centre.x - 4, centre.y - 0.8, 8, 1.6);
    cairo_rectangle(cr, centre.x - 0.8, centre.y - 4, 1.6, 8);
    cairo_fill(cr);
}

static void paint_handle(cairo_t *cr, CpPoint centre, CpColour colour, const CpTheme *theme)
{
    cp_path_circle(cr, centre, 4.5);
    cp_colour_use(cr, theme->paper);
    cairo_fill_preserve(cr);
    cp_colour_use(cr, colour);
    cairo_set_line_width(cr, 1.6);
    cairo_stroke(cr);
}

static void paint_hovered_action(CpCanvas *self, cairo_t *cr, const CpHit *hit, const CpTheme *theme)
{
    const CpScene *scene = cp_board_scene(self->board);
    const CpSceneAction *action = hit->action;
    const CpColour colour = cp_scene_action_colour(scene, action, theme);
    if (action->form == CP_FORM_BUNDLE)
        return;
    cp_scene_paint_glow(scene, cr, hit->part, cp_colour_alpha(colour, 0.14));
    if (action->form == CP_FORM_ROW)
        return;
    const double reach = cp_scene_dot_reach(self->viewport.scale) - 2;
    cp_colour_use(cr, cp_colour_alpha(colour, hit->kind == CP_HIT_DOT_RIM ? 0.3 : 0.16));
    cp_path_circle(cr, action->dot, reach);
    cairo_fill_preserve(cr);
    cp_colour_use(cr, colour);
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);
    cp_path_circle(cr, action->dot, CP_DOT_RADIUS + (hit->kind == CP_HIT_DOT));
    cairo_fill(cr);
    const CpPoint pointer = cp_viewport_to_world(&self->viewport, self->pointer);
    /* The plus follows the pointer round the ring, and until then waits clear of the label. */
    const double angle = hit->kind == CP_HIT_DOT_RIM
                             ? cp_point_angle(action->dot, pointer)
                             : cp_point_angle(cp_rect_centre(action->label.box), action->dot);
    paint_plus(cr, cp_point_polar(action->dot, reach - 1, angle), colour, theme);
    if (hit->kind == CP_HIT_HEAD)
        paint_handle(cr, action->outcomes[hit->outcome].curve.to, colour, theme);
}

static void paint_hover(CpCanvas *self, cairo_t *cr, const CpTheme *theme)
{
    const CpHit hit = cp_canvas_hit(self);
    if (hit.action) {
        paint_hovered_action(self, cr, &hit, theme);
        return;
    }
    cp_scene_paint_glow(cp_board_scene(self->board), cr, hit.part,
                        cp_colour_alpha(theme->accent, hit.kind == CP_HIT_RIM ? 0.22 : 0.11));
    if (hit.kind != CP_HIT_RIM || hit.part.line == CP_NO_LINE)
        return;
    const double angle =
        cp_point_angle(hit.state->centre, cp_viewport_to_world(&self->viewport, self->pointer));
    paint_plus(cr, cp_point_polar(hit.state->centre, hit.state->radius + 2, angle), theme->accent, theme);
}

/* Whole pixels, with no blending at their edges, keep thousands of boxes within a frame. */
static void paint_crowd(CpCanvas *self, cairo_t *cr, CpColour glow)
{
    const CpScene *scene = cp_board_scene(self->board);
    const GArray *selection = cp_board_selection(self->board);
    const CpRect visible = cp_viewport_visible(&self->viewport);
    cairo_save(cr);
    cairo_set_antialias(cr, CAIRO_ANTIALIAS_NONE);
    cp_colour_use(cr, glow);
    for (guint i = 0; i < selection->len; i++) {
        const CpRect box = cp_rect_grow(cp_scene_part_label(scene, g_array_index(selection, CpPart, i)), 5);
        if (cp_rect_overlaps(visible, box))
            cairo_rectangle(cr, box.x, box.y, box.width, box.height);
    }
    cairo_fill(cr);
    cairo_restore(cr);
}

/* Where the backdrop lags behind a drag, the selected states are painted over it. */
static void paint_selection(CpCanvas *self, cairo_t *cr, const CpTheme *theme, gboolean lags)
{
    enum {
        MAX_GLOWING_ARROWS = 40, /* beyond so many parts, a box round each label must do */
        MAX_GLOWING_STATES = 500,
    };
    const CpScene *scene = cp_board_scene(self->board);
    const GArray *selection = cp_board_selection(self->board);
    const CpRect visible = cp_viewport_visible(&self->viewport);
    const CpColour glow = cp_colour_alpha(theme->accent, 0.28);
    const gboolean is_many = selection->len > MAX_GLOWING_ARROWS;
    if (selection->len > MAX_GLOWING_STATES) {
        paint_crowd(self, cr, glow);
        return;
    }
    for (guint i = 0; i < selection->len; i++) {
        const CpPart part = g_array_index(selection, CpPart, i);
        const CpSceneState *state = cp_scene_state(scene, part.line);
        const CpRect label = cp_scene_part_label(scene, part);
        if (!cp_rect_overlaps(visible, cp_rect_grow(cp_scene_part_bounds(scene, part), 10)))
            continue;
        if (state && lags && !is_many)
            cp_scene_paint_state(state, cr, theme);
        if (state || !is_many) {
            cp_scene_paint_glow(scene, cr, part, glow);
        } else {
            cp_colour_use(cr, glow);
            cairo_rectangle(cr, label.x, label.y, label.width, label.height);
            cairo_fill(cr);
        }
    }
    const CpSceneAction *action = cp_scene_action(scene, cp_board_current(self->board).line);
    if (action && action->form != CP_FORM_ROW && selection->len == 1 && !self->is_moving)
        paint_handle(cr, cp_scene_tail(action), cp_scene_action_colour(scene, action, theme), theme);
}

static void paint_token(CpCanvas *self, cairo_t *cr, const CpTheme *theme)
{
    const CpScene *scene = cp_board_scene(self->board);
    const char *name = cp_session_token(cp_board_session(self->board));
    const CpLine *line = name ? cp_document_declaration(scene->document, CP_LINE_STATE, name) : NULL;
    if (line)
        cp_scene_paint_token(cp_scene_state(scene, line->id), cr, theme);
}

static void paint(CpCanvas *self, cairo_t *cr, const CpTheme *theme)
{
    const CpScene *scene = cp_board_scene(self->board);
    const gboolean is_current = cp_backdrop_paint(self->backdrop, cr, scene, &self->viewport, theme);
    if (scene->n_states == 0)
        paint_invitation(&self->viewport, cr, theme);
    cp_viewport_apply(&self->viewport, cr);
    paint_selection(self, cr, theme, !is_current);
    paint_token(self, cr, theme);
    if (self->is_moving)
        cp_drag_paint(self->drag, cr, theme);
    else
        paint_hover(self, cr, theme);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *frame)
{
    CpCanvas *self = CP_CANVAS(widget);
    const CpTheme *theme = cp_current_theme();
    cairo_t *cr = gtk_snapshot_append_cairo(
        frame, &GRAPHENE_RECT_INIT(0, 0, (float)self->viewport.width, (float)self->viewport.height));
    cp_colour_use(cr, theme->paper);
    cairo_paint(cr);
    paint_grid(&self->viewport, cr, theme);
    if (!self->is_waiting)
        paint(self, cr, theme);
    cairo_destroy(cr);
}

static void view_changed(CpCanvas *self, gboolean is_fitted)
{
    self->is_fitted = is_fitted;
    gtk_widget_queue_draw(GTK_WIDGET(self));
    g_signal_emit_by_name(self, "view-changed");
}

static void fit_viewport(CpCanvas *self)
{
    if (self->viewport.width == 0 || self->is_waiting)
        return;
    const CpScene *scene = cp_board_scene(self->board);
    self->fits_rough_scene = scene->is_rough;
    cp_viewport_fit(&self->viewport, scene->bounds, FIT_MARGIN, MAX_FIT_SCALE);
}

void cp_canvas_fit(CpCanvas *canvas)
{
    fit_viewport(canvas);
    view_changed(canvas, TRUE);
}

void cp_canvas_zoom_at(CpCanvas *canvas, double factor, CpPoint screen)
{
    cp_viewport_zoom(&canvas->viewport, factor, screen);
    view_changed(canvas, FALSE);
}

static CpPoint middle_of(const CpViewport *viewport)
{
    return (CpPoint){viewport->width / 2, viewport->height / 2};
}

void cp_canvas_zoom(CpCanvas *canvas, double factor)
{
    cp_canvas_zoom_at(canvas, factor, middle_of(&canvas->viewport));
}

void cp_canvas_pan(CpCanvas *canvas, CpPoint by)
{
    cp_viewport_pan(&canvas->viewport, by);
    view_changed(canvas, FALSE);
}

void cp_canvas_reveal(CpCanvas *canvas, CpPart part)
{
    const CpRect label = cp_scene_part_label(cp_board_scene(canvas->board), part);
    const CpRect visible = cp_viewport_visible(&canvas->viewport);
    if (cp_rect_is_none(label) || canvas->viewport.width == 0 ||
        (cp_rect_contains(visible, (CpPoint){label.x, label.y}) &&
         cp_rect_contains(visible, (CpPoint){label.x + label.width, label.y + label.height})))
        return;
    cp_viewport_reveal(&canvas->viewport, label, 2 * FIT_MARGIN);
    view_changed(canvas, FALSE);
}

void cp_canvas_set_waiting(CpCanvas *canvas, gboolean is_waiting)
{
    canvas->is_waiting = is_waiting;
    gtk_widget_set_can_target(GTK_WIDGET(canvas), !is_waiting);
    gtk_widget_queue_draw(GTK_WIDGET(canvas));
}

CpPoint cp_canvas_spot(CpCanvas *canvas)
{
    if (cp_canvas_has_menu_spot(canvas))
        return canvas->menu_spot;
    return cp_viewport_to_world(&canvas->viewport,
                                isnan(canvas->pointer.x) ? middle_of(&canvas->viewport) : canvas->pointer);
}

gboolean cp_canvas_has_menu_spot(CpCanvas *canvas)
{
    return !isnan(canvas->menu_spot.x);
}

void cp_canvas_forget_menu_spot(CpCanvas *canvas)
{
    canvas->menu_spot = (CpPoint){NAN, NAN};
}

CpBoard *cp_canvas_board(CpCanvas *canvas)
{
    return canvas->board;
}

const CpViewport *cp_canvas_viewport(CpCanvas *canvas)
{
    return &canvas->viewport;
}

static gboolean shows_whole(const CpCanvas *self)
{
    const CpRect box = cp_viewport_rect_to_screen(&self->viewport, cp_board_scene(self->board)->bounds);
    return box.x >= 0 && box.x + box.width <= self->viewport.width;
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    CpCanvas *self = CP_CANVAS(widget);
    if (width == self->viewport.width && height == self->viewport.height)
        return;
    /* A pane that opens beside the drawing must not hide a part of it. */
    const gboolean showed_whole = shows_whole(self);
    self->viewport.width = width;
    self->viewport.height = height;
    if (self->is_fitted || (showed_whole && !shows_whole(self)))
        cp_canvas_fit(self);
}

static void on_opened(CpCanvas *self)
{
    cp_backdrop_forget(self->backdrop);
    self->viewport.offset = (CpPoint){0, 0};
    self->viewport.scale = 1;
}

/* A rough scene only guesses how far its labels reach. */
static void on_scene_changed(CpCanvas *self)
{
    if (self->is_fitted && self->fits_rough_scene && !self->drag)
        cp_canvas_fit(self);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_session_changed(CpCanvas *self)
{
    cp_canvas_cancel_drag(self);
}

CpCanvas *cp_canvas_new(CpBoard *board)
{
    CpCanvas *self = g_object_new(CP_TYPE_CANVAS, "name", "model-canvas", "focusable", TRUE, "hexpand", TRUE,
                                  "vexpand", TRUE, "overflow", GTK_OVERFLOW_HIDDEN, NULL);
    CpSession *session = cp_board_session(board);
    const GCallback redraw = G_CALLBACK(gtk_widget_queue_draw);
    self->board = g_object_ref(board);
    g_signal_connect_object(board, "scene-changed", G_CALLBACK(on_scene_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(board, "selection-changed", redraw, self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "token-changed", redraw, self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "opened", G_CALLBACK(on_opened), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "changed", G_CALLBACK(on_session_changed), self, G_CONNECT_SWAPPED);
    return self;
}

static void cp_canvas_init(CpCanvas *self)
{
    self->viewport = cp_viewport_make(0.02, 4);
    self->backdrop = cp_backdrop_new(GTK_WIDGET(self));
    self->pointer = self->menu_spot = (CpPoint){NAN, NAN};
    gtk_widget_set_size_request(GTK_WIDGET(self), 320, 200);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("Drawing of the model"), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   _("Press F9 for an outline of its states and actions"), -1);
    cp_follow_theme(GTK_WIDGET(self));
    cp_canvas_listen(self);
}

static void dispose(GObject *object)
{
    CpCanvas *self = CP_CANVAS(object);
    cp_canvas_cancel_drag(self);
    g_clear_pointer(&self->backdrop, cp_backdrop_free);
    G_OBJECT_CLASS(cp_canvas_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
    g_object_unref(CP_CANVAS(object)->board);
    G_OBJECT_CLASS(cp_canvas_parent_class)->finalize(object);
}

static void cp_canvas_class_init(CpCanvasClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WIDGET_CLASS(class)->snapshot = snapshot;
    GTK_WIDGET_CLASS(class)->size_allocate = size_allocate;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
    g_signal_new("view-changed", CP_TYPE_CANVAS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    g_signal_new("hint-changed", CP_TYPE_CANVAS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}
