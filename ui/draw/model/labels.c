/* Finds each label a place beside its arrow where it covers no state and no other label, and few lines. */
#include <math.h>

#include "ui/draw/model/scene-private.h"

#define GAP 5.0

enum {
    MAX_MEASURED = 40
}; /* with more arrows, the clutter's coarse map must do on a page too */

typedef struct {
    CpClutter *clutter;
    CpSceneLabel *label;
    double cost;         /* of where the label now is */
    const CpScene *page; /* NULL, or the scene whose other lines the label keeps its distance from */
    const CpCurve *own;
} Search;

static double intrusion(const Search *search, const CpCurve *curve, CpRect box)
{
    const double breath = 3 * GAP;
    const guint n_samples = 40;
    const CpRect hull = cp_rect_union(cp_rect_between(curve->from, curve->to),
                                      cp_rect_between(curve->control1, curve->control2));
    if (curve == search->own || !cp_rect_overlaps(cp_rect_grow(box, breath), hull))
        return 0;
    double gap = breath;
    for (guint i = 0; i <= n_samples; i++)
        gap = fmin(gap, cp_rect_distance(box, cp_curve_point(curve, (double)i / n_samples)));
    return 40 * pow(1 - gap / breath, 2);
}

/* Of the lines that the label might be taken to belong to. */
static double doubt(const Search *search, CpRect box)
{
    const CpScene *scene = search->page;
    double cost = scene->start.state != CP_NO_INDEX ? intrusion(search, &scene->start.curve, box) : 0;
    for (const CpSceneAction *action = scene->actions; action < scene->actions + scene->n_actions; action++) {
        if (cp_form_has_stem(action->form))
            cost += intrusion(search, &action->stem, box);
        for (guint i = 0; i < action->n_outcomes; i++)
            cost += intrusion(search, &action->outcomes[i].curve, box);
    }
    return cost;
}

/* Puts the label `gap` away from `anchor` in a direction, if that is the best place so far. */
static void try_place(Search *search, CpPoint anchor, CpPoint direction, double gap, double cost)
{
    if (cost >= search->cost)
        return;
    CpSceneLabel *label = search->label;
    const double width = label->box.width, height = label->box.height;
    /* The corner or side of the box that is nearest the anchor lies in that direction. */
    const CpPoint near = cp_point_step(anchor, direction, gap);
    const CpPoint centre = {near.x + CLAMP(4 * direction.x, -1, 1) * width / 2,
                            near.y + CLAMP(4 * direction.y, -1, 1) * height / 2};
    const CpRect box = cp_rect_around(centre, width, height);
    cost += cp_clutter_box_cost(search->clutter, box, search->cost - cost);
    if (cost < search->cost && search->page != NULL)
        cost += doubt(search, box);
    if (cost >= search->cost)
        return;
    search->cost = cost;
    label->box = box;
    label->anchor = anchor;
    label->is_remote = gap > 4 * GAP;
}

/* The outside of a bend, and else above or to the right. */
static CpPoint open_side(const CpCurve *curve, double t)
{
    const CpPoint left = cp_point_left(cp_curve_direction(curve, t));
    const CpPoint bulge = cp_point_sub(cp_curve_point(curve, 0.5), cp_point_mix(curve->from, curve->to, 0.5));
    const double lean = cp_point_dot(bulge, cp_point_left(cp_curve_direction(curve, 0.5)));
    const gboolean is_left = fabs(lean) > 2 ? lean > 0 : 0.3 * left.x - left.y > 0;
    return is_left ? left : (CpPoint){-left.x, -left.y};
}

static void try_beside(Search *search, const CpCurve *curve, double middle)
{
    static const double shifts[] = {0, -0.1, 0.1, -0.2, 0.2, -0.3, 0.3, 0.4};
    for (guint i = 0; i < G_N_ELEMENTS(shifts) && 3.0 * i < search->cost; i++) {
        const double t = middle + shifts[i];
        const CpPoint point = cp_curve_point(curve, t), side = open_side(curve, t);
        try_place(search, point, side, GAP, 3.0 * i);
        try_place(search, point, (CpPoint){-side.x, -side.y}, GAP, 3.0 * i + 7);
    }
}

/* Starting from the direction of `angle`, and turning ever further to either side. */
static void try_around(Search *search, CpPoint point, double angle, double gap, double cost)
{
    for (int i = 1; i <= 8; i++) {
        const int eighths = i % 2 ? -(i / 2) : i / 2;
        try_place(search, point, cp_point_polar((CpPoint){0, 0}, 1, angle + eighths * G_PI_4), gap,
                  cost + 2.0 * i);
    }
}

/* Where nothing near is free, the label moves out until something is. */
static void settle(Search *search, CpPoint anchor)
{
    for (int ring = 1; ring <= 24 && search->cost >= CP_CLUTTER_BLOCKED; ring++)
        try_around(search, anchor, ring * 0.3, 8 + 14.0 * ring, 0);
    cp_clutter_add_box(search->clutter, search->label->box);
}

static void place_beside(const CpScene *scene, CpClutter *clutter, CpSceneLabel *label, const CpCurve *curve,
                         double middle)
{
    const gboolean is_measured = scene->medium != CP_SCENE_SCREEN && scene->n_arrows <= MAX_MEASURED;
    Search search = {clutter, label, INFINITY, is_measured ? scene : NULL, curve};
    try_beside(&search, curve, middle);
    settle(&search, cp_curve_point(curve, middle));
}

static void place_at_stem(CpClutter *clutter, CpSceneAction *action)
{
    Search search = {clutter, &action->label, .cost = INFINITY};
    const gboolean is_table = action->form == CP_FORM_BUNDLE;
    if (!is_table)
        try_beside(&search, &action->stem, 0.5);
    try_around(&search, action->dot, cp_point_angle(action->stem.from, action->dot), CP_DOT_RADIUS + 2 * GAP,
               14);
    settle(&search, action->dot);
    action->label.is_remote |= is_table;
}

static void place_at_state(CpClutter *clutter, CpSceneState *state)
{
    Search search = {clutter, &state->reward, .cost = INFINITY};
    for (int i = 1; i <= 16; i++) {
        const int sixteenths = i % 2 ? -(i / 2) : i / 2;
        const double angle = G_PI_2 + sixteenths * G_PI / 8;
        try_place(&search, cp_point_polar(state->centre, state->radius, angle),
                  cp_point_polar((CpPoint){0, 0}, 1, angle), 2 * GAP, 2.0 * i);
    }
    settle(&search, cp_point_polar(state->centre, state->radius, G_PI_2));
}

static void place_table(CpScene *scene, CpClutter *clutter, CpSceneAction *bundle)
{
    place_at_stem(clutter, bundle);
    for (guint i = scene->states[bundle->source].first_action; i != CP_NO_INDEX; i = scene->actions[i].next) {
        CpSceneAction *row = &scene->actions[i];
        if (row->label.text) {
            row->label.box.x += bundle->label.box.x;
            row->label.box.y += bundle->label.box.y;
        }
    }
}

void cp_scene_place_labels(CpScene *scene, CpClutter *clutter)
{
    /* On paper, with no pointer to ask, two labels one above the other read as one. */
    if (scene->medium != CP_SCENE_SCREEN)
        cp_clutter_space_boxes(clutter, 2 * GAP);
    for (guint i = scene->n_actions; i-- > 0;)
        if (scene->actions[i].form == CP_FORM_BUNDLE)
            place_table(scene, clutter, &scene->actions[i]);
    for (guint i = 0; i < scene->n_actions; i++) {
        CpSceneAction *action = &scene->actions[i];
        if (action->form == CP_FORM_BRANCH)
            place_at_stem(clutter, action);
        else if (action->form == CP_FORM_ARROW || action->form == CP_FORM_LOOP)
            place_beside(scene, clutter, &action->label, &action->outcomes[0].curve, 0.5);
    }
    for (guint i = 0; i < scene->n_actions; i++) {
        for (guint k = 0; k < scene->actions[i].n_outcomes; k++) {
            CpSceneOutcome *outcome = &scene->actions[i].outcomes[k];
            if (outcome->label.text)
                place_beside(scene, clutter, &outcome->label, &outcome->curve, 0.47);
        }
    }
    for (guint i = 0; i < scene->n_states; i++)
        if (scene->states[i].reward.text)
            place_at_state(clutter, &scene->states[i]);
    if (scene->start.state != CP_NO_INDEX)
        place_beside(scene, clutter, &scene->start.label, &scene->start.curve, 0.38);
}
