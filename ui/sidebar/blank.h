/* An entry for one part of the document. Enter or leaving it commits what was typed, and Escape takes it
 * back. It is marked while its line has a fault, and takes the focus when that line is revealed. */
#pragma once

#include <adwaita.h>

#include "ui/session/session.h"

#define CP_TYPE_BLANK (cp_blank_get_type())
G_DECLARE_FINAL_TYPE(CpBlank, cp_blank, CP, BLANK, GtkEntry)

/* As the functions of core/edit. `line` is the blank's own, or NULL; `typed` has no spaces around it. */
typedef CpDocument *(*CpBlankEdit)(const CpDocument *document, const CpLine *line, const char *typed,
                                   GError **error);

GtkWidget *cp_blank_new(CpSession *session, const char *name, const char *placeholder, CpBlankEdit edit);

/* What the document now says, and on which line; both may be NULL. Typing under way is kept if that is the
 * same as before. */
void cp_blank_show(GtkWidget *widget, const CpLine *line, const char *text);
