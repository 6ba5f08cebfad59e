#include "ui/model/drag.h"

#include <glib/gi18n.h>
#include <math.h>

#include "ui/draw/model/paint.h"

#define MAGNET 9.0     /* pixels within which a state lines up with another */
#define LOOP_ZONE 50.0 /* an action dropped this near its own state is a loop */
#define LOOP_STEP 15.0 /* degrees */

typedef struct Kind Kind;

struct CpDrag {
    CpBoard *board;
    const Kind *kind;
    CpScene *scene; /* as it was at the start */
    CpHit hit;
    GArray *selection; /* as it was at the start */
    double scale;
    gboolean snaps;
    CpPoint origin, point, furthest;
    CpPoint guides; /* the x and the y that a moved thing lines up with, or NAN */
};

/* A drag either reshapes, which is shown as it goes, or connects, which draws an arrow until the drop. */
struct Kind {
    void (*reshape)(CpDrag *drag, CpDrawingEdit *edit);
    CpPart (*connect)(const CpDrag *drag, CpDrawingEdit *edit, CpLineId state);
    gboolean makes_state; /* where it is dropped on nothing */
    const char *hint;
};

static double snap_axis(double value, double guide)
{
    return isnan(guide) ? CP_GRID_STEP * round(value / CP_GRID_STEP) : guide;
}

/* Lines up with the states that `moving`, which may be NULL, has not selected. */
static CpPoint snap(const CpScene *scene, CpBoard *moving, CpPoint point, double scale, CpPoint *guides)
{
    CpPoint gap = {MAGNET / scale, MAGNET / scale};
    *guides = (CpPoint){NAN, NAN};
    for (guint i = 0; i < scene->n_states; i++) {
        const CpPoint centre = scene->states[i].centre;
        const CpPoint off = {fabs(centre.x - point.x), fabs(centre.y - point.y)};
        if ((off.x >= gap.x && off.y >= gap.y) ||
            (moving && cp_board_is_selected(moving, CP_PART(scene->states[i].line))))
            continue;
        guides->x = off.x < gap.x ? centre.x : guides->x;
        guides->y = off.y < gap.y ? centre.y : guides->y;
        gap = (CpPoint){fmin(gap.x, off.x), fmin(gap.y, off.y)};
    }
    return (CpPoint){snap_axis(point.x, guides->x), snap_axis(point.y, guides->y)};
}

CpPoint cp_snap_new_state(const CpScene *scene, CpPoint point, double scale)
{
    CpPoint guides;
    return snap(scene, NULL, point, scale, &guides);
}

/* Where something that was at `start` has been dragged to. */
static CpPoint carried(CpDrag *drag, CpPoint start, CpBoard *moving)
{
    const CpPoint point = cp_point_add(start, cp_point_sub(drag->point, drag->origin));
    return drag->snaps ? snap(drag->scene, moving, point, drag->scale, &drag->guides) : point;
}

static const CpSceneState *source_of(const CpDrag *drag)
{
    return drag->hit.action ? &drag->scene->states[drag->hit.action->source] : drag->hit.state;
}

static void move_states(CpDrag *drag, CpDrawingEdit *edit)
{
    const CpPoint start = drag->hit.state->centre;
    cp_board_move_selection(drag->board, edit, drag->scene,
                            cp_point_sub(carried(drag, start, drag->board), start));
}

static void move_dot(CpDrag *drag, CpDrawingEdit *edit)
{
    const CpPoint offset = cp_point_sub(carried(drag, drag->hit.action->dot, NULL), source_of(drag)->centre);
    CpLook *look = cp_drawing_look(edit, drag->hit.action->line->id);
    look->dot_x = offset.x;
    look->dot_y = offset.y;
}

/* The point of the arrow that was grabbed stays with the pointer. */
static void bend_arrow(CpDrag *drag, CpDrawingEdit *edit)
{
    const CpSceneAction *action = drag->hit.action;
    const CpSceneOutcome *outcome = &action->outcomes[drag->hit.outcome];
    const CpPoint from = action->form == CP_FORM_ARROW ? source_of(drag)->centre : action->dot;
    const CpPoint to = drag->scene->states[outcome->target].centre, along = cp_point_direction(from, to);
    const double share =
        cp_point_dot(cp_point_sub(drag->origin, from), along) / fmax(cp_point_distance(from, to), 1);
    const double t = CLAMP(share, 0.2, 0.8);
    const double bend =
        outcome->bend +
        cp_point_dot(cp_point_sub(drag->point, drag->origin), cp_point_left(along)) / (4 * t * (1 - t));
    cp_look_set_bend(cp_drawing_look(edit, action->line->id), drag->hit.outcome,
                     drag->snaps && fabs(bend) < MAGNET / drag->scale ? 0 : bend);
}

/* Degrees anticlockwise, from 0 to 360, in whole steps. */
static double bearing(const CpSceneState *state, CpPoint point, double step)
{
    return fmod(360 + step * round(-cp_point_angle(state->centre, point) * 180 / G_PI / step), 360);
}

static void turn_loop(CpDrag *drag, CpDrawingEdit *edit)
{
    cp_drawing_look(edit, drag->hit.action->line->id)->loop =
        bearing(source_of(drag), drag->point, drag->snaps ? LOOP_STEP : 1);
}

static double new_loop_bearing(const CpDrag *drag)
{
    return bearing(drag->hit.state, drag->furthest, 3 * LOOP_STEP);
}

static CpPart connect_action(const CpDrag *drag, CpDrawingEdit *edit, CpLineId state)
{
    const CpLineId action = cp_drawing_add_action(edit, drag->hit.state->line, state);
    if (state == drag->hit.state->line)
        cp_drawing_look(edit, action)->loop = new_loop_bearing(drag);
    return CP_PART(action);
}

static CpPart connect_outcome(const CpDrag *drag, CpDrawingEdit *edit, CpLineId state)
{
    return cp_drawing_add_outcome(edit, drag->hit.part.line, state);
}

static CpPart connect_head(const CpDrag *drag, CpDrawingEdit *edit, CpLineId state)
{
    cp_drawing_set_destination(edit, drag->hit.part, state);
    return drag->hit.part;
}

static CpPart connect_tail(const CpDrag *drag, CpDrawingEdit *edit, CpLineId state)
{
    cp_drawing_set_source(edit, drag->hit.part.line, state);
    return drag->hit.part;
}

static CpPart connect_start(const CpDrag *drag, CpDrawingEdit *edit, CpLineId state)
{
    cp_drawing_set_start(edit, state);
    return drag->hit.part;
}

#define FREELY N_("Hold Shift to move freely · Esc cancels")
static const Kind band = {.hint = N_("Selects the states and actions inside")};
static const Kind moving = {move_states, .hint = FREELY}, dotting = {move_dot, .hint = FREELY};
static const Kind bending = {bend_arrow, .hint = FREELY}, turning = {turn_loop, .hint = FREELY};
static const Kind new_action = {
    NULL, connect_action, TRUE,
    N_("Drop on a state, on this one for a loop, or on empty space for a new state")};
static const Kind new_outcome = {NULL, connect_outcome, TRUE,
                                 N_("Drop on a state, or on empty space for a new state")};
static const Kind new_head = {NULL, connect_head, TRUE, N_("Drop on the state that it should lead to")};
static const Kind new_tail = {NULL, connect_tail, FALSE,
                              N_("Drop on the state that should have this action")};
static const Kind new_start = {NULL, connect_start, FALSE, N_("Drop on the state to start in")};

static const Kind *kind_of(const CpHit *hit)
{
    static const Kind *const plain[] = {
        [CP_HIT_NOTHING] = &band,        [CP_HIT_STATE] = &moving,  [CP_HIT_RIM] = &new_action,
        [CP_HIT_DOT_RIM] = &new_outcome, [CP_HIT_HEAD] = &new_head, [CP_HIT_TAIL] = &new_tail,
        [CP_HIT_START] = &new_start};
    if (hit->state && hit->state->line == CP_NO_LINE)
        return NULL;
    if (plain[hit->kind])
        return plain[hit->kind];
    if (hit->action->form == CP_FORM_ROW)
        return NULL;
    if (hit->action->form == CP_FORM_LOOP)
        return &turning;
    const gboolean is_leg = hit->kind == CP_HIT_CURVE || hit->part.outcome != CP_WHOLE_LINE;
    return hit->action->form == CP_FORM_ARROW || is_leg ? &bending : &dotting;
}

CpDrag *cp_drag_new(CpBoard *board, const CpHit *hit, CpPoint origin, double scale)
{
    if (!kind_of(hit))
        return NULL;
    CpDrag *drag = g_new(CpDrag, 1);
    *drag = (CpDrag){.board = board,
                     .kind = kind_of(hit),
                     .scene = cp_scene_ref(cp_board_scene(board)),
                     .hit = *hit,
                     .selection = g_array_copy((GArray *)cp_board_selection(board)),
                     .scale = scale,
                     .origin = origin,
                     .point = origin,
                     .furthest = origin,
                     .guides = {NAN, NAN}};
    return drag;
}

void cp_drag_free(CpDrag *drag)
{
    cp_board_sketch(drag->board, NULL);
    cp_scene_unref(drag->scene);
    g_array_unref(drag->selection);
    g_free(drag);
}

const char *cp_drag_hint(const CpDrag *drag)
{
    return drag->kind->hint;
}

static void select_band(const CpDrag *drag)
{
    g_autoptr(GArray) parts = g_array_new(FALSE, FALSE, sizeof(CpPart));
    const CpRect box = cp_rect_between(drag->origin, drag->point);
    cp_scene_parts_within(drag->scene, box, parts);
    for (guint i = 0; i < drag->selection->len; i++) {
        const CpPart part = g_array_index(drag->selection, CpPart, i);
        if (!cp_rect_contains(box, cp_rect_centre(cp_scene_part_label(drag->scene, part))))
            g_array_append_val(parts, part);
    }
    cp_board_select_many(drag->board, parts);
}

void cp_drag_move(CpDrag *drag, CpPoint point, gboolean snaps)
{
    drag->point = point;
    drag->snaps = snaps;
    drag->guides = (CpPoint){NAN, NAN};
    if (drag->kind == &new_action && cp_point_distance(point, drag->hit.state->centre) >
                                         cp_point_distance(drag->furthest, drag->hit.state->centre))
        drag->furthest = point;
    if (drag->kind == &band) {
        select_band(drag);
    } else if (drag->kind->reshape) {
        g_autoptr(CpDrawingEdit) edit = cp_drawing_edit_new(drag->scene->document);
        drag->kind->reshape(drag, edit);
        g_autoptr(CpDocument) sketch = cp_drawing_edit_finish(edit, NULL);
        cp_board_sketch(drag->board, sketch);
    }
}

static const CpSceneState *landing(const CpDrag *drag)
{
    const CpSceneState *state = cp_scene_state_near(drag->scene, drag->point, CP_STATE_RADIUS);
    const CpSceneState *source = drag->hit.state;
    if (!state && source && cp_point_distance(source->centre, drag->point) < source->radius + LOOP_ZONE)
        return source;
    return state;
}

/* A slip of the hand on a handle should not make a state on top of it. */
static gboolean would_make_state(const CpDrag *drag)
{
    return drag->kind->makes_state && !landing(drag) &&
           cp_point_distance(drag->origin, drag->point) > CP_STATE_RADIUS + 10;
}

static CpPoint new_state_centre(const CpDrag *drag)
{
    return drag->snaps ? cp_snap_new_state(drag->scene, drag->point, drag->scale) : drag->point;
}

gboolean cp_drag_drop(CpDrag *drag)
{
    g_autoptr(CpDrawingEdit) edit = cp_board_edit(drag->board);
    if (drag->kind->reshape) {
        drag->kind->reshape(drag, edit);
        cp_board_commit(drag->board, edit);
    }
    const CpSceneState *state = landing(drag);
    if (!drag->kind->connect || !(state || would_make_state(drag)))
        return FALSE;
    const CpPoint centre = new_state_centre(drag);
    const CpLineId target =
        state ? cp_declared_state(edit, state) : cp_drawing_add_state(edit, NULL, centre.x, centre.y);
    const CpPart made = drag->kind->connect(drag, edit, target);
    if (!cp_board_commit(drag->board, edit))
        return FALSE;
    cp_board_select(drag->board, state ? made : CP_PART(target));
    return !state || drag->kind == &new_action;
}

static void paint_guides(const CpDrag *drag, cairo_t *cr, const CpTheme *theme)
{
    double left, top, right, bottom;
    cairo_clip_extents(cr, &left, &top, &right, &bottom);
    cp_colour_use(cr, cp_colour_alpha(theme->accent, 0.45));
    if (!isnan(drag->guides.x))
        cairo_rectangle(cr, drag->guides.x - 0.5 / drag->scale, top, 1 / drag->scale, bottom - top);
    if (!isnan(drag->guides.y))
        cairo_rectangle(cr, left, drag->guides.y - 0.5 / drag->scale, right - left, 1 / drag->scale);
    cairo_fill(cr);
}

/* The arrow that a drop would make. `end` is a disc at whose rim it stops. */
static CpCurve pending_arrow(const CpDrag *drag, const CpSceneState *end)
{
    const CpSceneAction *action = drag->hit.action;
    if (drag->kind == &new_start) {
        const CpPoint tip = {end->centre.x - end->radius, end->centre.y};
        return cp_curve_line((CpPoint){tip.x - 60, tip.y}, tip);
    }
    if (drag->kind == &new_action && end == drag->hit.state)
        return cp_scene_loop(end, -new_loop_bearing(drag) * G_PI / 180, 1);
    const CpSceneState dot = {.centre = action ? action->dot : drag->origin};
    const gboolean is_from_dot = action && (drag->kind == &new_outcome || action->form == CP_FORM_BRANCH);
    const CpSceneState *start = is_from_dot ? &dot : source_of(drag);
    if (action && drag->kind == &new_tail) {
        start = end;
        end = is_from_dot ? &dot : &drag->scene->states[action->outcomes[0].target];
    }
    if (start == end)
        return cp_scene_loop(end, cp_point_angle(end->centre, drag->point), 1);
    const CpCurve whole =
        cp_curve_bent(start->centre, end->centre, is_from_dot && end == source_of(drag) ? 36 : 0);
    return cp_curve_trim(&whole, start->radius, end->radius);
}

static void paint_connection(const CpDrag *drag, cairo_t *cr, const CpTheme *theme)
{
    const CpSceneState *state = landing(drag);
    const CpSceneState loose =
        would_make_state(drag) ? (CpSceneState){.centre = new_state_centre(drag), .radius = CP_STATE_RADIUS}
                               : (CpSceneState){.centre = drag->point};
    if (state)
        cp_scene_paint_glow(drag->scene, cr, CP_PART(state->line), cp_colour_alpha(theme->accent, 0.35));
    cp_colour_use(cr, drag->hit.action ? cp_scene_action_colour(drag->scene, drag->hit.action, theme)
                                       : theme->accent);
    cairo_set_line_width(cr, 2);
    const CpCurve arrow = pending_arrow(drag, state ? state : &loose);
    cp_paint_arrow(cr, &arrow, 11);
    if (state || loose.radius == 0)
        return;
    cairo_set_dash(cr, (double[]){5, 5}, 2, 0);
    cairo_set_line_width(cr, 1.5);
    cp_path_circle(cr, loose.centre, loose.radius);
    cairo_stroke(cr);
}

void cp_drag_paint(const CpDrag *drag, cairo_t *cr, const CpTheme *theme)
{
    cairo_save(cr);
    if (drag->kind->connect) {
        paint_connection(drag, cr, theme);
    } else if (drag->kind->reshape) {
        paint_guides(drag, cr, theme);
    } else {
        const CpRect box = cp_rect_between(drag->origin, drag->point);
        cairo_rectangle(cr, box.x, box.y, box.width, box.height);
        cp_colour_use(cr, cp_colour_alpha(theme->accent, 0.1));
        cairo_fill_preserve(cr);
        cp_colour_use(cr, theme->accent);
        cairo_set_line_width(cr, 1 / drag->scale);
        cairo_stroke(cr);
    }
    cairo_restore(cr);
}
