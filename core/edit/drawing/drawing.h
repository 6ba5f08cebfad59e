/* Edits of the drawing: states, actions, outcomes and how they look.
 *
 * A gesture opens a CpDrawingEdit, makes any number of changes and finishes it. The first change that is
 * refused is remembered and reported at the end; a change to a line that is no longer there does nothing.
 * Renames and deletions carry through to strategies, rewards, questions, the start and `view` lines. */
#pragma once

#include "core/edit/drawing/looks.h"

typedef struct CpDrawingEdit CpDrawingEdit;

CpDrawingEdit *cp_drawing_edit_new(const CpDocument *document);
void cp_drawing_edit_free(CpDrawingEdit *edit);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpDrawingEdit, cp_drawing_edit_free)

/* Call it once. NULL, with a message for the user, if a change was refused. */
CpDocument *cp_drawing_edit_finish(CpDrawingEdit *edit, GError **error);

/* A state, an action's line, or one outcome of it. */
typedef struct {
    CpLineId line;
    int outcome;
} CpPart;

#define CP_WHOLE_LINE (-1)
#define CP_PART(line_id) ((CpPart){(line_id), CP_WHOLE_LINE})
#define CP_NO_PART CP_PART(CP_NO_LINE)

static inline gboolean cp_part_equal(CpPart a, CpPart b)
{
    return a.line == b.line && a.outcome == b.outcome;
}

/* With a NULL name it gets one that is free. The first state of a drawing also becomes the start, and brings
 * an objective if there is none. */
CpLineId cp_drawing_add_state(CpDrawingEdit *edit, const char *name, double x, double y);
/* The state of this name, which is declared, with no position, if there is none. */
CpLineId cp_drawing_ensure_state(CpDrawingEdit *edit, const char *name);
void cp_drawing_move_state(CpDrawingEdit *edit, CpLineId state, double x, double y);
void cp_drawing_rename_state(CpDrawingEdit *edit, CpLineId state, const char *name);
/* For the question asked. Keeps the starting counter. */
void cp_drawing_set_start(CpDrawingEdit *edit, CpLineId state);
/* Among the states that the goal of the question asked names first. With none named, every state counts. */
void cp_drawing_set_targets(CpDrawingEdit *edit, const CpPart *parts, guint n_parts, gboolean are_targets);
/* Whether there are states among the parts, and all are named so. */
gboolean cp_drawing_are_targets(const CpDocument *document, const CpPart *parts, guint n_parts);

/* With one outcome, and the first of a, b, c... that the state does not use. */
CpLineId cp_drawing_add_action(CpDrawingEdit *edit, CpLineId state, CpLineId target);
/* Renames every guarded line of the action. Two actions may take one name only if all their lines have
 * guards. */
void cp_drawing_rename_action(CpDrawingEdit *edit, CpLineId action, const char *name);
/* Gives the line to another state, under a new name if its own is taken there. */
void cp_drawing_set_source(CpDrawingEdit *edit, CpLineId action, CpLineId state);
/* "a in 1..50" makes the action, or one outcome, stand for many; "" for one. */
void cp_drawing_set_family(CpDrawingEdit *edit, CpPart part, const char *typed);
/* A range such as "2..goal-1" or "counter < 990", or "" for none. */
void cp_drawing_set_guard(CpDrawingEdit *edit, CpLineId action, const char *range);
/* Of a whole action, or of one outcome while the others keep theirs. "" is 0, and "=k" sets the counter. */
void cp_drawing_set_update(CpDrawingEdit *edit, CpPart part, const char *expression);
/* Adds to each update of the part that is a plain number; an expression is left alone. */
void cp_drawing_step_update(CpDrawingEdit *edit, CpPart part, int step);
/* All the outcomes at once, as they stand after the arrow. States that it names are ensured. */
void cp_drawing_set_outcomes(CpDrawingEdit *edit, CpLineId action, const char *text);

/* It shares what the typed probabilities leave. */
CpPart cp_drawing_add_outcome(CpDrawingEdit *edit, CpLineId action, CpLineId target);
/* "" makes it share what the others leave. */
void cp_drawing_set_probability(CpDrawingEdit *edit, CpPart outcome, const char *expression);
void cp_drawing_set_destination(CpDrawingEdit *edit, CpPart outcome, CpLineId state);

/* A state takes its actions and the outcomes that lead to it along; an action goes with its last outcome. */
void cp_drawing_delete(CpDrawingEdit *edit, const CpPart *parts, guint n_parts);

/* In continuous time every outcome gets a number, which is then its rate. Going back, each action's rates are
 * divided by their sum. */
void cp_drawing_set_time(CpDrawingEdit *edit, gboolean is_continuous);

/* The states named in the goal of the question asked, as `const CpField *`. */
GPtrArray *cp_drawing_targets(const CpDocument *document);

/* The look of a state or an action, to be changed in place. */
CpLook *cp_drawing_look(CpDrawingEdit *edit, CpLineId subject);

/* What an action's line says, as the functions above take it. An update is "" where there is none, and for
 * a whole action also where its outcomes differ. */
char *cp_action_guard_text(const CpLine *action);
char *cp_action_outcomes_text(const CpLine *action);
char *cp_action_update_text(const CpLine *action, int outcome);
char *cp_action_family_text(const CpLine *action, int outcome);

/* What the typed probabilities leave of 1, and how many outcomes share it. FALSE if one has no value. */
gboolean cp_action_remainder(fmpq_t rest, guint *n_sharing, const CpLine *action,
                             const CpConstants *constants);

/* A share of the rest: as a decimal where the line's own probabilities are decimals. */
char *cp_action_share_text(const CpLine *action, const fmpq_t share);
