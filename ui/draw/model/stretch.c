/* Carries the arrows and labels of one scene over to states that have moved, without looking for room. */
#include <math.h>

#include "ui/draw/model/scene-private.h"

static void shift_label(CpSceneLabel *label, CpPoint by)
{
    label->box.x += by.x;
    label->box.y += by.y;
    label->anchor = cp_point_add(label->anchor, by);
}

static CpPoint displacement(const CpScene *scene, const CpScene *base, guint state)
{
    const CpSceneState *now = &scene->states[state], *old = cp_scene_state(base, now->line);
    return old ? cp_point_sub(now->centre, old->centre) : (CpPoint){0, 0};
}

/* A dot that the user did not place goes halfway with its state, and halfway with where it leads. */
static CpPoint carry_dot(const CpScene *scene, const CpScene *base, const CpSceneAction *action, CpPoint dot)
{
    if (!isnan(action->look->dot_x))
        return cp_point_add(scene->states[action->source].centre,
                            (CpPoint){action->look->dot_x, action->look->dot_y});
    dot = cp_point_step(dot, displacement(scene, base, action->source), 0.5);
    for (guint i = 0; i < action->n_outcomes; i++)
        dot = cp_point_step(dot, displacement(scene, base, action->outcomes[i].target),
                            0.5 / action->n_outcomes);
    return dot;
}

static CpCurve shift_curve(const CpCurve *curve, CpPoint by)
{
    return (CpCurve){cp_point_add(curve->from, by), cp_point_add(curve->control1, by),
                     cp_point_add(curve->control2, by), cp_point_add(curve->to, by)};
}

static void carry_outcome(const CpScene *scene, const CpScene *base, CpSceneAction *action, guint index,
                          const CpSceneOutcome *old)
{
    const CpSceneState *source = &scene->states[action->source];
    CpSceneOutcome *outcome = &action->outcomes[index];
    *outcome = *old;
    if (!isnan(cp_look_bend(action->look, index)))
        outcome->bend = cp_look_bend(action->look, index);
    if (action->form == CP_FORM_LOOP && isnan(action->look->loop))
        outcome->curve = shift_curve(&old->curve, displacement(scene, base, action->source));
    else if (action->form == CP_FORM_LOOP)
        outcome->curve = cp_scene_loop(source, -action->look->loop * G_PI / 180, 1);
    else
        outcome->curve = cp_scene_leg(scene, action, index, outcome->bend);
    shift_label(&outcome->label,
                cp_point_sub(cp_curve_point(&outcome->curve, 0.5), cp_curve_point(&old->curve, 0.5)));
}

static void carry_action(const CpScene *scene, const CpScene *base, CpSceneAction *action,
                         const CpSceneAction *old)
{
    action->label = old->label;
    action->name_width = old->name_width;
    action->is_short = old->is_short;
    if (action->form == CP_FORM_ROW) {
        shift_label(&action->label, cp_point_sub(cp_scene_bundle(scene, action->source)->dot,
                                                 cp_scene_bundle(base, old->source)->dot));
        return;
    }
    if (cp_form_has_stem(action->form)) {
        action->dot = carry_dot(scene, base, action, old->dot);
        action->stem = cp_scene_stem(scene, action);
    }
    for (guint i = 0; i < action->n_outcomes; i++)
        carry_outcome(scene, base, action, i, &old->outcomes[i]);
    if (!cp_form_has_stem(action->form))
        action->dot = cp_curve_point(&action->outcomes[0].curve, 0.5);
    shift_label(&action->label, cp_point_sub(action->dot, old->dot));
}

/* What `base` drew for the same line in the same form, or NULL. */
static const CpSceneAction *find_counterpart(const CpScene *scene, const CpScene *base,
                                             const CpSceneAction *action)
{
    if (!base)
        return NULL;
    const CpSceneAction *whole =
        action->form == CP_FORM_ROW ? cp_scene_bundle(scene, action->source) : action;
    const CpSceneState *owner = cp_scene_state(base, whole->line->id);
    const CpSceneAction *old =
        owner ? cp_scene_bundle(base, (guint)(owner - base->states)) : cp_scene_action(base, whole->line->id);
    if (!old || old->form != whole->form || old->n_outcomes != whole->n_outcomes)
        return NULL;
    old = whole == action ? old : cp_scene_action(base, action->line->id);
    return old && old->form == action->form ? old : NULL;
}

static void place_anywhere(const CpScene *scene, CpSceneAction *action)
{
    const CpSceneState *source = &scene->states[action->source];
    if (action->form == CP_FORM_ROW) {
        action->label.box = CP_RECT_NONE;
        return;
    }
    if (cp_form_has_stem(action->form)) {
        action->dot = cp_point_polar(source->centre, source->radius + 60, G_PI_4);
        action->stem = cp_scene_stem(scene, action);
    }
    for (guint i = 0; i < action->n_outcomes; i++) {
        CpSceneOutcome *outcome = &action->outcomes[i];
        outcome->bend = outcome->target == action->source ? 32 : 0;
        outcome->curve = action->form == CP_FORM_LOOP ? cp_scene_loop(source, -G_PI_2, 1)
                                                      : cp_scene_leg(scene, action, i, outcome->bend);
    }
    if (!cp_form_has_stem(action->form))
        action->dot = cp_curve_point(&action->outcomes[0].curve, 0.5);
    action->label =
        (CpSceneLabel){.text = action->form == CP_FORM_BUNDLE ? "…" : action->line->action.name.text,
                       .box = {action->dot.x + 8, action->dot.y - 24, 48, 20},
                       .anchor = action->dot};
}

static void carry_start(CpScene *scene, const CpScene *base)
{
    CpSceneStart *start = &scene->start;
    const CpSceneState *state = &scene->states[start->state];
    if (!base || base->start.state == CP_NO_INDEX) {
        start->curve = cp_curve_line(cp_point_polar(state->centre, state->radius + 60, G_PI),
                                     cp_point_polar(state->centre, state->radius + 1, G_PI));
        return;
    }
    const CpPoint by = cp_point_sub(state->centre, base->states[base->start.state].centre);
    start->curve = shift_curve(&base->start.curve, by);
    start->label = base->start.label;
    shift_label(&start->label, by);
}

void cp_scene_carry_over(CpScene *scene, const CpScene *base)
{
    for (guint i = 0; base && i < scene->n_states; i++) {
        const CpSceneState *old = cp_scene_state(base, scene->states[i].line);
        scene->states[i].reward = old ? old->reward : (CpSceneLabel){0};
        shift_label(&scene->states[i].reward, displacement(scene, base, i));
    }
    /* Backwards, so that a table comes before its rows. */
    for (guint i = scene->n_actions; i-- > 0;) {
        const CpSceneAction *old = find_counterpart(scene, base, &scene->actions[i]);
        if (old)
            carry_action(scene, base, &scene->actions[i], old);
        else
            place_anywhere(scene, &scene->actions[i]);
    }
    if (scene->start.state != CP_NO_INDEX)
        carry_start(scene, base);
}
