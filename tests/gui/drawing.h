/* Draws on the Model view with real events. Points are the scene's, which on an empty canvas are also the
 * widget's. States and actions go by name. */
#pragma once

#include "tests/gui/harness.h"
#include "ui/model/canvas.h"

/* These wait until the document has been laid out. What they return lasts until the next edit. */
CpCanvas *drawing_canvas(void);
const CpScene *drawing_scene(void);
const CpSceneState *drawing_state(const char *name);
const CpSceneAction *drawing_action(const char *state, const char *name);

void drawing_move(CpPoint point);
void drawing_click(CpPoint point);
void drawing_double_click(CpPoint point);
void drawing_right_click(CpPoint point);
void drawing_drag(CpPoint from, CpPoint to);

/* A point on a state's rim, on the side of another point. */
CpPoint drawing_rim(const char *state, CpPoint towards);

/* Each of these makes a gesture, types the label and presses Enter. */
void drawing_add_state(const char *name, double x, double y);
void drawing_add_action(const char *state, const char *name, const char *update, const char *target);
/* With a NULL probability, the outcome takes a share of the rest. */
void drawing_add_outcome(const char *state, const char *action, const char *target, const char *probability);

/* Saves by Ctrl+S, and asserts that the file has each of these lines, or with a leading "!" nothing that
 * contains the rest. */
void drawing_assert_saved(Gui *gui, ...) G_GNUC_NULL_TERMINATED;
