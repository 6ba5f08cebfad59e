/* What the files that edit the drawing share. */
#pragma once

#include "core/edit/drawing/drawing.h"
#include "core/edit/drawing/inventory.h"

struct CpDrawingEdit {
    CpDraft *draft;
    CpLooks *looks;
    GError *error;
    gboolean is_continuous;
};

void cp_drawing_refuse(CpDrawingEdit *edit, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* NULL if there is no such line of this kind. Valid until that line is changed. */
const CpLine *cp_drawing_line(const CpDrawingEdit *edit, CpLineId id, CpLineKind kind);
/* References to the lines of a kind as they now stand, so that they can be changed in a loop. */
GPtrArray *cp_drawing_lines(const CpDrawingEdit *edit, CpLineKind kind);

/* What the user typed without the blanks around it, or NULL once refused. */
char *cp_drawing_accept_name(CpDrawingEdit *edit, const char *typed);

/* `wish` if it is free, else the same with another number at its end. With no `wish`, a letter. */
char *cp_drawing_free_action_name(const CpDrawingEdit *edit, const char *state, const char *wish);
gboolean cp_drawing_has_action(const CpDrawingEdit *edit, const char *state, const char *name);

/* These add just the line. */
CpLineId cp_drawing_declare_unplaced(CpDrawingEdit *edit, const char *name);
CpLineId cp_drawing_declare_state(CpDrawingEdit *edit, const char *name, double x, double y);

/* An action's line taken apart. It borrows its strings; those that are absent are NULL. */
typedef struct {
    const char *probability, *target, *update; /* a reset begins with "=" */
    const char *family;
} CpOutcomeWords;

typedef struct {
    const CpLine *line;
    const char *state, *name, *family, *update;
    char *guard;
    GStringChunk *strings;
    GArray *outcomes; /* of CpOutcomeWords */
} CpActionWords;

CpActionWords *cp_action_words_new(const CpLine *action);
void cp_action_words_free(CpActionWords *words);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpActionWords, cp_action_words_free)
CpOutcomeWords *cp_action_words_outcome(const CpActionWords *words, guint outcome);
/* Gives the outcomes that have no probability theirs, where an expression can. */
void cp_action_words_spell_shares(CpActionWords *words);
char *cp_action_words_spell(const CpActionWords *words);
void cp_action_words_write(const CpActionWords *words, CpDrawingEdit *edit);

/* Every other mention of a name. */
void cp_references_rename_state(CpDrawingEdit *edit, const char *name, const char *new_name);
void cp_references_rename_action(CpDrawingEdit *edit, const char *state, const char *name,
                                 const char *new_name);
/* Takes out of strategies, rewards, questions, the start and the targets what `before` declared and the draft
 * no longer does. */
void cp_references_prune(CpDrawingEdit *edit, const CpDocument *before);
void cp_references_set_targets(CpDrawingEdit *edit, const GPtrArray *states, gboolean are_targets);

/* Both are parts of cp_references_prune(). */
void cp_questions_prune(CpDrawingEdit *edit, const CpInventory *before, const CpInventory *after);
void cp_rewards_prune(CpDrawingEdit *edit, const CpInventory *before, const CpInventory *after);
/* Call it before the action's own lines change. Whatever was paid is paid afterwards, and nothing else. */
void cp_rewards_rename_action(CpDrawingEdit *edit, const char *state, const char *name, const char *new_name);

typedef struct {
    /* What a state or, unless that is NULL, one of its actions is called in the copy; NULL if it has none. */
    const char *(*name)(const char *state, const char *action, gconstpointer user_data);
    gconstpointer user_data;
    GHashTable *whole_states; /* the names of those that are copied, and not just their actions; or NULL */
} CpCopyNames;
/* Lets the rewards that `source` pays to particular states and actions be paid to their copies too. */
void cp_rewards_carry(CpDrawingEdit *edit, const CpDocument *source, const CpCopyNames *copy);

/* An action's name in a pick or after `by`, with another name for the action or its family. */
char *cp_action_respell(const CpField *action, const CpMemberSyntax *member, const char *name,
                        const char *new_name);
