#include "ui/draw/model/paint.h"

#include <math.h>

#include "ui/draw/model/scene-private.h"

#define STEM_WIDTH 2.3
#define LEG_WIDTH 1.5

typedef struct {
    const CpScene *scene;
    cairo_t *cr;
    const CpTheme *theme;
    CpRect clip;
} Painter;

/* A pixel in the units of the drawing; 0 on a surface that has none. */
static double pixel_size(cairo_t *cr)
{
    double dx = 1, dy = 0;
    cairo_device_to_user_distance(cr, &dx, &dy);
    return cairo_surface_get_type(cairo_get_target(cr)) == CAIRO_SURFACE_TYPE_IMAGE ? hypot(dx, dy) : 0;
}

static gboolean shows_text(cairo_t *cr, double size)
{
    return size >= 3.5 * pixel_size(cr);
}

/* Seen from afar, lines would fade away. */
static void set_line_width(cairo_t *cr, double width)
{
    cairo_set_line_width(cr, width * fmax(1, 0.4 * pixel_size(cr)));
}

CpColour cp_scene_action_colour(const CpScene *scene, const CpSceneAction *action, const CpTheme *theme)
{
    if (action->form == CP_FORM_BUNDLE)
        return theme->muted;
    return cp_palette_colour(scene->palette, theme, action->line->action.name.text);
}

/* An error is a disc and a warning a triangle, so that colour is not the only cue. */
static void paint_badge(cairo_t *cr, const CpTheme *theme, const CpFault *fault, CpPoint centre)
{
    const gboolean is_warning = fault->severity == CP_FAULT_WARNING;
    cp_colour_use(cr, is_warning ? theme->warning : theme->error);
    for (int corner = 0; is_warning && corner < 3; corner++) {
        const CpPoint point = cp_point_polar(centre, 1.3 * CP_BADGE_RADIUS, (4 * corner - 3) * G_PI / 6);
        cairo_line_to(cr, point.x, point.y + 1.5);
    }
    if (!is_warning)
        cp_path_circle(cr, centre, CP_BADGE_RADIUS);
    cp_fill(cr);
    cp_colour_use(cr, theme->paper);
    cairo_rectangle(cr, centre.x - 1, centre.y - 4.5, 2, 5.5);
    cairo_rectangle(cr, centre.x - 1, centre.y + 2.7, 2, 2);
    cp_fill(cr);
}

static void paint_label_badge(const Painter *painter, const CpSceneLabel *label, const CpFault *fault,
                              double y)
{
    if (fault)
        paint_badge(painter->cr, painter->theme, fault,
                    (CpPoint){label->box.x + label->box.width - CP_BADGE_RADIUS - 1, y});
}

static void paint_text(const Painter *painter, const char *text, CpPoint at, CpTextStyle style,
                       CpColour colour)
{
    style.colour = colour;
    if (text && shows_text(painter->cr, style.size))
        cp_text_paint(painter->cr, text, at, &style);
}

static void paint_leader(const Painter *painter, const CpSceneLabel *label, CpColour colour)
{
    if (!label->is_remote)
        return;
    const CpRect box = label->box;
    cp_colour_use(painter->cr, cp_colour_alpha(colour, 0.6));
    cairo_set_line_width(painter->cr, 1);
    cairo_set_dash(painter->cr, (double[]){1, 3}, 2, 0);
    cairo_move_to(painter->cr, label->anchor.x, label->anchor.y);
    cairo_line_to(painter->cr, CLAMP(label->anchor.x, box.x, box.x + box.width),
                  CLAMP(label->anchor.y, box.y, box.y + box.height));
    cp_stroke(painter->cr);
    cairo_set_dash(painter->cr, NULL, 0, 0);
}

static void paint_label(const Painter *painter, const CpSceneLabel *label, const CpTextStyle *style,
                        CpColour colour, const CpFault *fault)
{
    if (!label->text)
        return;
    CpPoint text, note;
    cp_scene_label_lines(label, fault != NULL, &text, &note);
    paint_leader(painter, label, colour);
    if (shows_text(painter->cr, style->size)) {
        /* Lines that could not be avoided fade behind the words. */
        cp_colour_use(painter->cr, cp_colour_alpha(painter->theme->paper, 0.8));
        cairo_rectangle(painter->cr, label->box.x, label->box.y + 2, label->box.width, label->box.height - 4);
        cp_fill(painter->cr);
    }
    paint_text(painter, label->text, text, cp_scene_style(painter->scene, *style), colour);
    paint_text(painter, label->note, note, cp_scene_style(painter->scene, cp_note_style), colour);
    paint_label_badge(painter, label, fault, text.y);
}

static void paint_reward(const Painter *painter, const CpSceneLabel *label)
{
    if (!label->text)
        return;
    const CpTheme *theme = painter->theme;
    paint_leader(painter, label, theme->ink);
    cp_path_rounded(
        painter->cr,
        (CpRect){label->box.x - 5, label->box.y - 1, label->box.width + 10, label->box.height + 2}, 8);
    cp_colour_use(painter->cr, cp_colour_mix(theme->paper, theme->faint, 0.5));
    cp_fill(painter->cr);
    paint_text(painter, label->text, cp_rect_centre(label->box),
               cp_scene_style(painter->scene, cp_note_style), theme->ink);
}

static CpTextStyle anchored(CpTextStyle style, CpAnchor anchor)
{
    style.anchor = anchor;
    return style;
}

static void paint_table(const Painter *painter, const CpSceneAction *bundle)
{
    cairo_t *cr = painter->cr;
    const CpTheme *theme = painter->theme;
    const CpRect heading = cp_scene_table_heading(bundle);
    const double y = cp_rect_centre(heading).y + 1, right = heading.x + heading.width - 2 * CP_TABLE_PADDING;
    paint_leader(painter, &bundle->label, theme->ink);
    cp_path_rounded(cr, bundle->label.box, 8);
    cp_colour_use(cr, cp_colour_mix(theme->paper, theme->faint, 0.18));
    cp_fill_preserve(cr);
    cairo_move_to(cr, heading.x, heading.y + heading.height + 1);
    cairo_rel_line_to(cr, heading.width, 0);
    cp_colour_use(cr, theme->faint);
    cairo_set_line_width(cr, 1);
    cp_stroke(cr);
    paint_text(painter, bundle->label.text, (CpPoint){heading.x + 1.5 * CP_TABLE_PADDING, y},
               anchored(cp_row_style, CP_ANCHOR_LEFT), theme->ink);
    paint_text(painter, bundle->label.note, (CpPoint){right - 12, y},
               anchored(cp_note_style, CP_ANCHOR_RIGHT), theme->muted);

    const double dip = bundle->is_short ? 2.5 : -2.5;
    cp_colour_use(cr, theme->muted);
    cairo_set_line_width(cr, 1.6);
    cairo_move_to(cr, right - 5, y - dip);
    cairo_line_to(cr, right, y + dip);
    cairo_line_to(cr, right + 5, y - dip);
    cp_stroke(cr);
}

static void paint_words(const Painter *painter, const CpSceneAction *action)
{
    const CpSceneLabel *label = &action->label;
    const CpColour colour = cp_scene_action_colour(painter->scene, action, painter->theme);
    if (action->form == CP_FORM_BUNDLE) {
        paint_table(painter, action);
    } else if (action->form == CP_FORM_ROW) {
        const CpPoint at = {label->box.x + CP_TABLE_PADDING, cp_rect_centre(label->box).y};
        paint_text(painter, label->text, at, anchored(cp_row_style, CP_ANCHOR_LEFT), colour);
        paint_text(painter, label->note, (CpPoint){at.x + action->name_width, at.y},
                   anchored(cp_note_style, CP_ANCHOR_LEFT), painter->theme->ink);
        paint_label_badge(painter, label, action->fault, at.y);
    } else {
        paint_label(painter, label, &cp_action_style, colour, action->fault);
    }
    /* A probability leans to its action's colour, which tells whose it is in a crowd. */
    const CpColour tint = cp_colour_mix(colour, painter->theme->ink, 0.4);
    for (guint i = 0; i < action->n_outcomes; i++)
        paint_label(painter, &action->outcomes[i].label, &cp_outcome_style,
                    action->outcomes[i].label.is_implied ? painter->theme->muted : tint, NULL);
}

static void paint_lines(const Painter *painter, const CpSceneAction *action)
{
    cairo_t *cr = painter->cr;
    cp_colour_use(cr, cp_scene_action_colour(painter->scene, action, painter->theme));
    set_line_width(cr, STEM_WIDTH);
    if (action->form != CP_FORM_BUNDLE)
        cp_palette_use_dashes(cr, painter->scene->palette, painter->theme, action->line->action.name.text);
    if (cp_form_has_stem(action->form)) {
        cp_path_curve(cr, &action->stem);
        cp_stroke(cr);
        cp_path_circle(cr, action->dot, CP_DOT_RADIUS);
        cp_fill(cr);
        set_line_width(cr, LEG_WIDTH);
    }
    for (guint i = 0; i < action->n_outcomes; i++)
        cp_paint_arrow(cr, &action->outcomes[i].curve, CP_ARROWHEAD);
    cairo_set_dash(cr, NULL, 0, 0);
}

void cp_scene_paint_state(const CpSceneState *state, cairo_t *cr, const CpTheme *theme)
{
    const gboolean is_declared = state->line != CP_NO_LINE;
    const CpColour ink = is_declared ? theme->ink : theme->error;
    cp_path_circle(cr, state->centre, state->radius);
    cp_colour_use(cr, theme->paper);
    cp_fill_preserve(cr);
    if (state->is_target)
        cp_path_circle(cr, state->centre, state->radius - 4.5);
    cp_colour_use(cr, ink);
    set_line_width(cr, 1.6);
    cairo_set_dash(cr, (double[]){4, 5}, is_declared ? 0 : 2, 0);
    cp_stroke(cr);
    cairo_set_dash(cr, NULL, 0, 0);
    paint_text(&(Painter){.cr = cr}, state->name, state->centre, state->name_style, ink);
    if (state->fault)
        paint_badge(cr, theme, state->fault, cp_point_polar(state->centre, state->radius, -G_PI_4));
}

void cp_scene_paint_token(const CpSceneState *state, cairo_t *cr, const CpTheme *theme)
{
    cp_colour_use(cr, cp_colour_alpha(theme->good, 0.25));
    cp_path_circle(cr, state->centre, state->radius);
    cp_fill(cr);
    cp_path_circle(cr, cp_point_polar(state->centre, state->radius, G_PI_4), 9);
    cp_colour_use(cr, theme->good);
    cp_fill_preserve(cr);
    cp_colour_use(cr, theme->ink);
    cairo_set_line_width(cr, 1.6);
    cp_stroke(cr);
}

static gboolean is_in_view(const Painter *painter, CpRect bounds)
{
    return cp_rect_overlaps(painter->clip, bounds);
}

void cp_scene_paint(const CpScene *scene, cairo_t *cr, const CpTheme *theme)
{
    CpPoint low, high;
    cairo_save(cr);
    cairo_clip_extents(cr, &low.x, &low.y, &high.x, &high.y);
    const Painter painter = {scene, cr, theme, cp_rect_grow(cp_rect_between(low, high), CP_BADGE_RADIUS)};
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    for (guint i = 0; i < scene->n_actions; i++)
        if (is_in_view(&painter, scene->actions[i].bounds))
            paint_lines(&painter, &scene->actions[i]);
    if (scene->start.state != CP_NO_INDEX) {
        cp_colour_use(cr, theme->ink);
        set_line_width(cr, LEG_WIDTH);
        cp_paint_arrow(cr, &scene->start.curve, CP_ARROWHEAD);
        paint_label(&painter, &scene->start.label, &cp_outcome_style, theme->muted, scene->start.fault);
    }
    for (guint i = 0; i < scene->n_states; i++)
        if (is_in_view(&painter, cp_scene_state_bounds(&scene->states[i])))
            cp_scene_paint_state(&scene->states[i], cr, theme);
    for (guint i = 0; i < scene->n_states; i++)
        if (is_in_view(&painter, scene->states[i].reward.box))
            paint_reward(&painter, &scene->states[i].reward);
    /* Backwards, so that a table comes before its rows. */
    for (guint i = scene->n_actions; i-- > 0;)
        if (is_in_view(&painter, scene->actions[i].bounds))
            paint_words(&painter, &scene->actions[i]);
    cairo_restore(cr);
}

static void glow_label(cairo_t *cr, const CpSceneLabel *label)
{
    if (!label->text)
        return;
    cp_path_rounded(cr, (CpRect){label->box.x - 3, label->box.y, label->box.width + 6, label->box.height}, 6);
    cp_fill(cr);
}

void cp_scene_paint_glow(const CpScene *scene, cairo_t *cr, CpPart part, CpColour colour)
{
    const CpSceneState *state = cp_scene_state(scene, part.line);
    const CpSceneAction *action = cp_scene_action(scene, part.line);
    const gboolean is_whole = part.outcome == CP_WHOLE_LINE;
    cp_colour_use(cr, colour);
    cairo_set_line_width(cr, 9);
    if (state) {
        cp_path_circle(cr, state->centre, state->radius + 5);
    } else if (action) {
        if (is_whole || action->n_outcomes <= 1)
            glow_label(cr, &action->label);
        for (guint i = 0; i < action->n_outcomes; i++)
            if (is_whole || (int)i == part.outcome)
                glow_label(cr, &action->outcomes[i].label);
        for (guint i = 0; i < action->n_outcomes; i++)
            if (is_whole || (int)i == part.outcome)
                cp_path_curve(cr, &action->outcomes[i].curve);
        if (is_whole && action->form == CP_FORM_BRANCH)
            cp_path_curve(cr, &action->stem);
    } else if (part.line == scene->start.line && scene->start.state != CP_NO_INDEX) {
        glow_label(cr, &scene->start.label);
        cp_path_curve(cr, &scene->start.curve);
    }
    cp_stroke(cr);
}
