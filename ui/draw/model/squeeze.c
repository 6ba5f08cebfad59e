#include "ui/draw/model/squeeze.h"

#include <math.h>

#include "ui/draw/model/scene-private.h"

enum {
    MAX_ARROWS = 200, /* more never fit a page, and take long to lay out again */
    FEW_ARROWS = 40,  /* with these there is time for finer steps */
};

static const double MOST_SQUEEZED = 0.6, LEAST_VERTICAL = 0.8;
static const double DETOUR = 0.4; /* the demerit of an arrow that is not straight */
static const double STATE_GAP = 36, DOT_GAP = 22;

static CpScene *scaled(const CpScene *scene, double factor, CpSceneMedium medium)
{
    const double vertical = fmax(factor, LEAST_VERTICAL);
    g_autoptr(CpDrawingEdit) edit = cp_drawing_edit_new(scene->document);
    for (const CpSceneState *state = scene->states; state < scene->states + scene->n_states; state++) {
        if (state->line != CP_NO_LINE)
            cp_drawing_move_state(edit, state->line, state->centre.x * factor, state->centre.y * vertical);
    }
    for (const CpSceneAction *action = scene->actions; action < scene->actions + scene->n_actions; action++) {
        if (isnan(action->look->dot_x))
            continue;
        CpLook *look = cp_drawing_look(edit, action->line->id);
        look->dot_x *= factor;
        look->dot_y *= vertical;
    }
    g_autoptr(CpDocument) document = cp_drawing_edit_finish(edit, NULL);
    return document != NULL ? cp_scene_new_for_page(document, scene->model, medium) : NULL;
}

/* Of states, dots and labels. */
static guint count_crowded(const CpScene *scene)
{
    guint count = scene->start.label.is_remote;
    for (const CpSceneState *state = scene->states; state < scene->states + scene->n_states; state++) {
        for (const CpSceneState *other = scene->states; other < state; other++)
            count +=
                cp_point_distance(state->centre, other->centre) < state->radius + other->radius + STATE_GAP;
        for (const CpSceneAction *action = scene->actions; action < scene->actions + scene->n_actions;
             action++)
            count += action->form == CP_FORM_BRANCH &&
                     cp_point_distance(state->centre, action->dot) < state->radius + DOT_GAP;
    }
    for (const CpSceneAction *action = scene->actions; action < scene->actions + scene->n_actions; action++) {
        count += action->label.is_remote;
        for (guint i = 0; i < action->n_outcomes; i++)
            count += action->outcomes[i].label.is_remote;
    }
    return count;
}

static gboolean crosses(const CpCurve *curve, CpRect box)
{
    const guint n_samples = 48;
    for (guint i = 0; i <= n_samples; i++)
        if (cp_rect_contains(box, cp_curve_point(curve, (double)i / n_samples)))
            return TRUE;
    return FALSE;
}

/* The lines that run through a label, and the labels that would read as its continuation. */
static guint count_clashes_of(const CpScene *scene, const CpSceneLabel *label)
{
    if (label->text == NULL)
        return 0;
    const CpRect letters = {label->box.x - 1, label->box.y + 1, label->box.width + 2, label->box.height - 2};
    const CpRect line = {letters.x - 9, letters.y + 1, letters.width + 18, letters.height - 2};
    const CpRect stack = {letters.x, letters.y - 7, letters.width, letters.height + 14};
    guint count = 0;
    for (const CpSceneAction *action = scene->actions; action < scene->actions + scene->n_actions; action++) {
        count += cp_form_has_stem(action->form) && crosses(&action->stem, letters);
        for (const CpSceneOutcome *outcome = action->outcomes;
             outcome < action->outcomes + action->n_outcomes; outcome++)
            count +=
                crosses(&outcome->curve, letters) +
                (&outcome->label != label && outcome->label.text != NULL &&
                 (cp_rect_overlaps(line, outcome->label.box) || cp_rect_overlaps(stack, outcome->label.box)));
    }
    return count;
}

/* Being too wide is worst, then clashes, then detours, and last being unlike the user's own drawing. */
static double demerits(const CpScene *scene, double width, double widest, double squeeze)
{
    double sum = squeeze + (scene->medium == CP_SCENE_NARROW_PAGE ? MOST_SQUEEZED : 0) +
                 fmax(scene->bounds.width - width, 0) / 20 +
                 (scene->bounds.width > widest ? scene->bounds.width : 0);
    sum += count_clashes_of(scene, &scene->start.label);
    for (const CpSceneAction *action = scene->actions; action < scene->actions + scene->n_actions; action++) {
        sum += count_clashes_of(scene, &action->label);
        for (const CpSceneOutcome *outcome = action->outcomes;
             outcome < action->outcomes + action->n_outcomes; outcome++)
            sum += count_clashes_of(scene, &outcome->label) +
                   (outcome->target != action->source && outcome->bend != 0 ? DETOUR : 0);
    }
    return sum;
}

CpScene *cp_scene_squeeze(const CpScene *scene, double width, double widest, const CpControl *control)
{
    CpScene *best = cp_scene_ref(scene);
    if (scene->n_arrows + scene->n_states > MAX_ARROWS || scene->bounds.width <= width)
        return best;
    const guint tolerated = count_crowded(scene), n_steps = scene->n_arrows <= FEW_ARROWS ? 30 : 10;
    double least = demerits(scene, width, widest, 0);
    for (CpSceneMedium medium = CP_SCENE_PAGE; medium <= CP_SCENE_NARROW_PAGE; medium++) {
        for (guint step = 0; step <= n_steps && least > MOST_SQUEEZED && !cp_control_stopped(control);
             step++) {
            const double squeeze = MOST_SQUEEZED * step / n_steps;
            g_autoptr(CpScene) closer = scaled(scene, 1 - squeeze, medium);
            const double sum = closer != NULL && count_crowded(closer) <= tolerated
                                   ? demerits(closer, width, widest, squeeze)
                                   : INFINITY;
            if (sum < least) {
                least = sum;
                cp_scene_unref(best);
                best = g_steal_pointer(&closer);
            }
        }
    }
    return best;
}
