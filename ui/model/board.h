/* What the parts of the Model view share: the scene of the session's document, and the selection.
 *
 * Signals: "scene-changed" and "selection-changed". */
#pragma once

#include "ui/draw/model/scene.h"
#include "ui/session/session.h"

#define CP_TYPE_BOARD (cp_board_get_type())
G_DECLARE_FINAL_TYPE(CpBoard, cp_board, CP, BOARD, GObject)

CpBoard *cp_board_new(CpSession *session);
CpSession *cp_board_session(CpBoard *board);

/* Built when first asked for, and valid until "scene-changed". A large one is rough at first. */
const CpScene *cp_board_scene(CpBoard *board);

/* Shows a document that differs only in positions and looks, which the session need not hear of until the
 * drag ends. NULL goes back to the session's. */
void cp_board_sketch(CpBoard *board, const CpDocument *document);

CpDrawingEdit *cp_board_edit(CpBoard *board);
/* Finishes the edit as one step to undo, or tells the user why it was refused. */
gboolean cp_board_commit(CpBoard *board, CpDrawingEdit *edit);

/* Of CpPart, in the order in which they were selected. Parts that leave the document leave it too. */
const GArray *cp_board_selection(CpBoard *board);
/* The last of them, or CP_NO_PART. */
CpPart cp_board_current(CpBoard *board);
gboolean cp_board_is_selected(CpBoard *board, CpPart part);
/* CP_NO_PART selects nothing. */
void cp_board_select(CpBoard *board, CpPart part);
void cp_board_select_many(CpBoard *board, const GArray *parts);
void cp_board_toggle(CpBoard *board, CpPart part);

/* The line of a state of the scene. One that is only mentioned is declared where it is drawn. */
CpLineId cp_declared_state(CpDrawingEdit *edit, const CpSceneState *state);
/* Moves the selected states from where `scene` has them. */
void cp_board_move_selection(CpBoard *board, CpDrawingEdit *edit, const CpScene *scene, CpPoint by);
