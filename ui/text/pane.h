/* The document as text, in step with the session. It does no work while it is hidden.
 *
 * Signals: "line-entered" (guint line_id) when the user's cursor comes to a line, and "soundness-changed". */
#pragma once

#include <adwaita.h>

#include "ui/session/session.h"

#define CP_TYPE_TEXT_PANE (cp_text_pane_get_type())
G_DECLARE_FINAL_TYPE(CpTextPane, cp_text_pane, CP, TEXT_PANE, GtkBox)

CpTextPane *cp_text_pane_new(CpSession *session);
/* Whether it holds a line that does not parse yet, so that the session shows an older one in its place. */
gboolean cp_text_pane_is_unfinished(CpTextPane *pane);
/* Goes to a line, unless the user is typing. */
void cp_text_pane_show_line(CpTextPane *pane, CpLineId line_id);
