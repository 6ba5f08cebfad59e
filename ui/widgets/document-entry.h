/* An entry for one part of the document. Enter or leaving it commits what was typed, and Escape takes it
 * back. It is marked while its line has a fault, and takes the focus when that line is revealed. */
#pragma once

#include <adwaita.h>

#include "ui/session/session.h"

#define CP_TYPE_DOCUMENT_ENTRY (cp_document_entry_get_type())
G_DECLARE_FINAL_TYPE(CpDocumentEntry, cp_document_entry, CP, DOCUMENT_ENTRY, GtkEntry)

/* As the functions of core/edit. `line` is the entry's own, or NULL; `typed` has no spaces around it. */
typedef CpDocument *(*CpEntryEdit)(const CpDocument *document, const CpLine *line, const char *typed,
                                   GError **error);

GtkWidget *cp_document_entry_new(CpSession *session, const char *name, const char *placeholder,
                                 CpEntryEdit edit);

/* What the document now says, and on which line; both may be NULL. Typing under way is kept if that is the
 * same as before. */
void cp_document_entry_show(GtkWidget *widget, const CpLine *line, const char *text);
