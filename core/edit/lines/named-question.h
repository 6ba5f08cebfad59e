/* Edits of `question` and `ask` lines. Each returns a new document, or NULL with a message for the user. */
#pragma once

#include "core/document/draft.h"

/* The `question` or `objective` line that is asked, or NULL. */
const CpLine *cp_asked_line(const CpDocument *document);
/* The line that holds its start: itself, or the `start` line, or NULL. */
const CpLine *cp_asked_start(const CpDocument *document, const CpField **state, const CpField **counter);

/* Asks the question of a `question` or the `objective` line. */
CpDocument *cp_edit_ask_line(const CpDocument *document, const CpLine *line, GError **error);
/* Adds a question under a name of its own, and asks it. It is about the first reward, if there is one. */
CpDocument *cp_edit_add_question(const CpDocument *document, GError **error);
/* Of a `question` or the `objective` line, with the threshold that belongs to it. */
CpDocument *cp_edit_remove_question(const CpDocument *document, const CpLine *line, GError **error);

typedef enum {
    CP_QUESTION_NAME,
    CP_QUESTION_REWARD,
    CP_QUESTION_GOAL, /* an event; a range alone, such as "0" or "jobs >= 10", holds in every state */
    CP_QUESTION_BARRIER,
    CP_QUESTION_DISCOUNT,
    CP_QUESTION_START_STATE,
    CP_QUESTION_START_COUNTER,
    CP_QUESTION_TEST, /* "0.9" or "< 1e-9" */
    CP_N_QUESTION_PARTS,
} CpQuestionPart;

/* "" where the question has no such part. Names are not quoted. */
char *cp_question_part(const CpLine *line, CpQuestionPart part);
/* Blank text removes a part that may be absent. */
CpDocument *cp_edit_set_question_part(const CpDocument *document, const CpLine *line, CpQuestionPart part,
                                      const char *typed, GError **error);
CpDocument *cp_edit_set_direction(const CpDocument *document, const CpLine *line, CpDirection direction,
                                  GError **error);
/* Keeps the parts that the new measure has too. An `objective` line becomes a `question`. */
CpDocument *cp_edit_set_measure(const CpDocument *document, const CpLine *line, CpMeasure measure,
                                GError **error);

/* For edits that make several changes. `text` is in the format's spelling. */
void cp_draft_set_question_part(CpDraft *draft, CpLineId id, CpQuestionPart part, const char *text);
