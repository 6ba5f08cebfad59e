/* The open document, its history and its analysis: what all the views of one window share. Main thread only.
 *
 * Signals, whose handlers take (CpSession *, the argument if any, gpointer user_data):
 *   "opened"           another document took the place of the last: forget selection and zoom. It comes
 *                      before the next two, which follow it.
 *   "changed"          the document or the model is another, or a preview began or ended.
 *   "meaning-changed"  after "changed", unless only positions, `view` lines, comments, title or notes differ:
 *                      what was computed from the old model is out of date. Indices of states, actions and
 *                      strategies last until this signal.
 *   "analysis-changed" the verification, its staleness or progress, or the reached cells.
 *   "history-changed"  what can be undone or redone, or whether there is unsaved work.
 *   "message"          (const char *text) plain text to show the user in passing.
 *   "reveal"           (guint line_id) the user asks to see this line: the view that draws it goes there.
 *   "token-changed"    the simulation moved its token. */
#pragma once

#include "core/decide/verify.h"

#define CP_TYPE_SESSION (cp_session_get_type())
G_DECLARE_FINAL_TYPE(CpSession, cp_session, CP, SESSION, GObject)

/* On an empty document. */
CpSession *cp_session_new(void);

/* Starts afresh, with no history. `is_saved` is FALSE for work that is in no file, such as an import. */
void cp_session_open(CpSession *session, const CpDocument *document, gboolean is_saved);
/* The same, for a document that a worker has compiled. */
void cp_session_open_model(CpSession *session, const CpModel *model, gboolean is_saved);
/* Opens what the file now holds, as a step that can be undone. */
void cp_session_reload(CpSession *session, const CpModel *model);

/* What is shown: the preview during one. Never NULL, always of each other, and valid until "changed". */
const CpDocument *cp_session_document(CpSession *session);
const CpModel *cp_session_model(CpSession *session);

/* Whether the model is only as much as could be compiled within a frame. It then counts as faulty, and its
 * faults say nothing of the document. "meaning-changed" comes with the whole one. */
gboolean cp_session_is_compiling(CpSession *session);
/* The document without the preview: what each step of a drag should edit, and what is saved. */
const CpDocument *cp_session_committed(CpSession *session);

/* One step to undo, unless nothing changed. Ends a preview, and fills the cells that the edit left open. */
void cp_session_commit(CpSession *session, const CpDocument *document);

/* The same, but a run of commits of the same `gesture` (nudges, say) is one step. */
void cp_session_commit_run(CpSession *session, const CpDocument *document, const char *gesture);

/* The same, but nothing is filled in: the user is typing the text, and may be about to. */
void cp_session_commit_typed(CpSession *session, const CpDocument *document, const char *gesture);
/* For `cp_session_take(session, cp_edit_...(document, ..., &error), &error)`: commits and releases the
 * document; with NULL ends a preview, shows the error as a message, clears it and returns FALSE. */
gboolean cp_session_take(CpSession *session, CpDocument *edited, GError **error);

/* Changes the present step in place, and leaves saved work saved: for positions that a file lacked. */
void cp_session_amend(CpSession *session, const CpDocument *document);

/* Shown and analysed, but no step of the history. End it by a commit, or by cancelling. */
void cp_session_preview(CpSession *session, const CpDocument *document);
void cp_session_cancel_preview(CpSession *session);
gboolean cp_session_is_previewing(CpSession *session);

gboolean cp_session_can_undo(CpSession *session);
gboolean cp_session_can_redo(CpSession *session);
void cp_session_undo(CpSession *session);
void cp_session_redo(CpSession *session);

gboolean cp_session_is_dirty(CpSession *session);
/* `document` is what the file now holds; NULL if no file holds the work. */
void cp_session_mark_saved(CpSession *session, const CpDocument *document);

/* The strategy under analysis, valid until "meaning-changed": the selected one, or an empty one where the
 * model has no choices. NULL if the model cannot be analysed, and then there are obstacles to say why. For
 * editing, a faulty model's selected strategy is model->strategies[model->selected]. */
const CpStrategy *cp_session_strategy(CpSession *session);
const CpFaults *cp_session_obstacles(CpSession *session);

/* The latest result, or NULL. While it is stale it belongs to an earlier model. */
const CpVerification *cp_session_verification(CpSession *session);
gboolean cp_session_is_stale(CpSession *session);
/* Whether more may come: after the digits, a fraction and the cells that plays reach. */
gboolean cp_session_is_analysing(CpSession *session);
/* The present model's value, where that is known while the verdict is still awaited; else NULL. */
const CpValue *cp_session_early_value(CpSession *session);

/* What the analysis under way last reported: NULL and a negative fraction if nothing. */
const char *cp_session_progress(CpSession *session, double *fraction);
/* Settles for the enclosure so far. */
void cp_session_stop_analysis(CpSession *session);
/* Analyses again, to so many significant digits from now on. */
void cp_session_set_digits(CpSession *session, guint digits);
guint cp_session_digits(CpSession *session);

/* Whether the start is known never to use this cell of the strategy under analysis. */
gboolean cp_session_is_unreached(CpSession *session, guint interval, guint state);

/* The path of the Z3 helper, or NULL. It lasts as long as the program, and any thread may ask. */
const char *cp_session_z3_helper(void);

void cp_session_say(CpSession *session, const char *format, ...) G_GNUC_PRINTF(2, 3);
void cp_session_reveal(CpSession *session, CpLineId line_id);

/* The name of the state in which the simulation stands, or NULL. */
const char *cp_session_token(CpSession *session);
void cp_session_set_token(CpSession *session, const char *state);
