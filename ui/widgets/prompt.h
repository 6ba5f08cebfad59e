/* Popovers that exist only while they are open. */
#pragma once

#include <adwaita.h>

#include "ui/draw/common/shapes.h"
#include "ui/session/session.h"

/* Opens the popover at a place in `parent`. It goes away when it is closed, when the parent is hidden, and
 * when the document takes another meaning, since what it shows would then be wrong. */
void cp_popover_open(GtkWidget *popover, GtkWidget *parent, CpRect place, CpSession *session);

/* A label for what is wrong with typed text; hidden until cp_commit_or_complain() needs it. */
GtkWidget *cp_complaint_new(void);
/* Takes an edit's result over: commits it and closes the complaint's popover, or shows the error there. */
void cp_commit_or_complain(CpSession *session, CpDocument *edited, const GError *error, GtkWidget *complaint);

typedef CpDocument *(*CpPromptFunc)(const CpModel *model, guint subject, const char *text, GError **error);

typedef struct {
    const char *heading;
    const char *help; /* may be NULL */
    const char *text;
    CpPromptFunc edit;
    guint subject;
} CpPrompt;

/* Asks for one line of text, and stays open until the edit accepts it. */
void cp_prompt_open(const CpPrompt *prompt, GtkWidget *parent, CpRect place, CpSession *session);
