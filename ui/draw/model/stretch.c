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
    return cp_point_sub(scene->states[state].centre, base->states[state].centre);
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
                                                 cp_scene_bundle(base, action->source)->dot));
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

void cp_scene_carry_over(CpScene *scene, const CpScene *base)
{
    /* Backwards, so that a table comes before its rows. */
    for (guint i = scene->n_actions; i-- > 0;)
        carry_action(scene, base, &scene->actions[i], &base->actions[i]);
    if (scene->start.state == CP_NO_INDEX)
        return;
    const CpPoint by = displacement(scene, base, scene->start.state);
    scene->start = base->start;
    scene->start.curve = shift_curve(&base->start.curve, by);
    shift_label(&scene->start.label, by);
}
