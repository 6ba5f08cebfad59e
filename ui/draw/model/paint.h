/* Paints a scene, in its own coordinates. */
#pragma once

#include "ui/draw/model/scene.h"

/* Leaves out what lies outside the clip, and text that would be too small to read. */
void cp_scene_paint(const CpScene *scene, cairo_t *cr, const CpTheme *theme);
void cp_scene_paint_state(const CpSceneState *state, cairo_t *cr, const CpTheme *theme);
/* Marks the state in which a simulation stands. */
void cp_scene_paint_token(const CpSceneState *state, cairo_t *cr, const CpTheme *theme);

/* A translucent glow over a part, for selection and pointing. */
void cp_scene_paint_glow(const CpScene *scene, cairo_t *cr, CpPart part, CpColour colour);

CpColour cp_scene_action_colour(const CpScene *scene, const CpSceneAction *action, const CpTheme *theme);
