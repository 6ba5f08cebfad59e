#include "ui/draw/model/hit.h"

#include <math.h>

#include "ui/draw/model/scene-private.h"

/* So many pixels in the units of the scene, but not so many units that things swallow their neighbours. */
static double reach(double pixels, double scale)
{
    return pixels / CLAMP(scale, 0.6, 1.5);
}

double cp_scene_dot_reach(double scale)
{
    return CP_DOT_RADIUS + reach(11, scale);
}

CpPoint cp_scene_tail(const CpSceneAction *action)
{
    const CpCurve *curve = cp_form_has_stem(action->form) ? &action->stem : &action->outcomes[0].curve;
    return cp_point_step(curve->from, cp_curve_direction(curve, 0), 7);
}

const CpSceneState *cp_scene_state_near(const CpScene *scene, CpPoint point, double slack)
{
    const CpSceneState *nearest = NULL;
    for (guint i = 0; i < scene->n_states; i++) {
        const double gap = cp_point_distance(scene->states[i].centre, point) - scene->states[i].radius;
        if (gap <= slack) {
            nearest = &scene->states[i];
            slack = gap;
        }
    }
    return nearest;
}

/* The better of two hits has the lower rank, and then the shorter distance. */
typedef enum {
    RANK_HANDLE,
    RANK_LABEL,
    RANK_RIM,
    RANK_LINE,
    RANK_NONE,
} Rank;

typedef struct {
    CpPoint point;
    double scale;
    CpHit hit;
    Rank rank;
    double distance;
} Probe;

static void offer(Probe *probe, CpHit hit, Rank rank, double distance, double limit)
{
    if (distance <= limit && (rank < probe->rank || (rank == probe->rank && distance < probe->distance)))
        *probe = (Probe){probe->point, probe->scale, hit, rank, distance};
}

static CpHit action_hit(CpHitKind kind, const CpSceneAction *action, int outcome)
{
    const CpPart part = {action->line->id, action->form == CP_FORM_BRANCH ? outcome : CP_WHOLE_LINE};
    return (CpHit){kind, part, NULL, action, (guint)MAX(outcome, 0)};
}

static void probe_label(Probe *probe, const CpSceneLabel *label, CpHit hit)
{
    if (label->text)
        offer(probe, hit, RANK_LABEL, cp_rect_distance(label->box, probe->point), 1);
}

static void probe_outcome(Probe *probe, const CpSceneAction *action, int index)
{
    const CpSceneOutcome *outcome = &action->outcomes[index];
    const CpPoint head =
        cp_point_step(outcome->curve.to, cp_curve_direction(&outcome->curve, 1), -0.6 * CP_ARROWHEAD);
    if (action->form != CP_FORM_BUNDLE)
        offer(probe, action_hit(CP_HIT_HEAD, action, index), RANK_HANDLE,
              cp_point_distance(head, probe->point), reach(7, probe->scale));
    CpHit label = action_hit(CP_HIT_LABEL, action, index);
    label.part.outcome = index;
    probe_label(probe, &outcome->label, label);
    offer(probe, action_hit(CP_HIT_CURVE, action, index), RANK_LINE,
          cp_curve_distance(&outcome->curve, probe->point), reach(6, probe->scale));
}

static void probe_action(Probe *probe, const CpSceneAction *action, gboolean is_selected)
{
    if (action->form == CP_FORM_BUNDLE)
        offer(probe, action_hit(CP_HIT_TABLE_HEADING, action, CP_WHOLE_LINE), RANK_LABEL,
              cp_rect_distance(cp_scene_table_heading(action), probe->point), 0);
    else
        probe_label(probe, &action->label, action_hit(CP_HIT_LABEL, action, CP_WHOLE_LINE));
    if (action->form == CP_FORM_ROW)
        return;

    const double from_dot = cp_point_distance(action->dot, probe->point);
    offer(probe, action_hit(CP_HIT_DOT, action, CP_WHOLE_LINE), RANK_HANDLE, from_dot,
          CP_DOT_RADIUS + reach(1.5, probe->scale));
    if (action->form != CP_FORM_BUNDLE)
        offer(probe, action_hit(CP_HIT_DOT_RIM, action, CP_WHOLE_LINE), RANK_RIM, from_dot - CP_DOT_RADIUS,
              cp_scene_dot_reach(probe->scale) - CP_DOT_RADIUS);
    if (is_selected && action->form != CP_FORM_BUNDLE)
        offer(probe, action_hit(CP_HIT_TAIL, action, CP_WHOLE_LINE), RANK_HANDLE,
              cp_point_distance(cp_scene_tail(action), probe->point), reach(7, probe->scale));
    if (cp_form_has_stem(action->form))
        offer(probe, action_hit(CP_HIT_STEM, action, CP_WHOLE_LINE), RANK_LINE,
              cp_curve_distance(&action->stem, probe->point), reach(6, probe->scale));
    for (guint i = 0; i < action->n_outcomes; i++)
        probe_outcome(probe, action, (int)i);
}

CpHit cp_scene_hit(const CpScene *scene, CpPoint point, double scale, CpLineId selected)
{
    Probe probe = {point, scale, {.part = CP_NO_PART}, RANK_NONE, 0};
    const CpSceneState *state = cp_scene_state_near(scene, point, reach(10, scale));
    if (state) {
        const double gap = cp_point_distance(state->centre, point) - state->radius;
        const CpHit hit = {
            .kind = gap < -7 ? CP_HIT_STATE : CP_HIT_RIM, .part = CP_PART(state->line), .state = state};
        if (gap <= 1.5)
            return hit;
        offer(&probe, hit, RANK_RIM, gap, gap);
    }
    for (guint i = 0; i < scene->n_actions; i++) {
        const CpSceneAction *action = &scene->actions[i];
        if (cp_rect_contains(cp_rect_grow(action->bounds, cp_scene_dot_reach(scale)), point))
            probe_action(&probe, action, action->line->id == selected);
    }
    if (scene->start.state != CP_NO_INDEX) {
        const CpHit hit = {.kind = CP_HIT_START, .part = CP_PART(scene->start.line)};
        probe_label(&probe, &scene->start.label, hit);
        offer(&probe, hit, RANK_LINE, cp_curve_distance(&scene->start.curve, point), reach(6, scale));
    }
    return probe.hit;
}

void cp_scene_parts_within(const CpScene *scene, CpRect box, GArray *parts)
{
    for (guint i = 0; i < scene->n_states; i++)
        if (scene->states[i].line != CP_NO_LINE && cp_rect_contains(box, scene->states[i].centre))
            g_array_append_vals(parts, &CP_PART(scene->states[i].line), 1);
    for (guint i = 0; i < scene->n_actions; i++) {
        const CpSceneAction *action = &scene->actions[i];
        if (action->form != CP_FORM_BUNDLE && action->label.text &&
            cp_rect_contains(box, cp_rect_centre(action->label.box)))
            g_array_append_vals(parts, &CP_PART(action->line->id), 1);
    }
}

GArray *cp_scene_parts_in_order(const CpScene *scene)
{
    GArray *parts = g_array_new(FALSE, FALSE, sizeof(CpPart));
    for (guint state = 0; state < scene->n_states; state++) {
        if (scene->states[state].line != CP_NO_LINE)
            g_array_append_vals(parts, &CP_PART(scene->states[state].line), 1);
        for (guint i = scene->states[state].first_action; i != CP_NO_INDEX; i = scene->actions[i].next) {
            const CpSceneAction *action = &scene->actions[i];
            const int n_legs = action->form == CP_FORM_BRANCH ? (int)action->n_outcomes : 0;
            for (CpPart part = CP_PART(action->line->id); part.outcome < n_legs; part.outcome++)
                g_array_append_val(parts, part);
        }
    }
    return parts;
}
