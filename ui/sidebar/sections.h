/* The sidebar's own sections. Each follows the session for as long as it lives. */
#pragma once

#include <adwaita.h>

#include "ui/session/session.h"

/* The probability and the verdict, with progress and Stop while they are awaited. */
GtkWidget *cp_result_card_new(CpSession *session);
/* The popover of the result card: enclosure, fraction, more digits, copy. */
GtkWidget *cp_result_details_new(CpSession *session);

/* Hidden while there is no fault. */
GtkWidget *cp_fault_list_new(CpSession *session);
GtkWidget *cp_question_section_new(CpSession *session);
GtkWidget *cp_strategy_list_new(CpSession *session);
GtkWidget *cp_constants_section_new(CpSession *session);
/* Title, note, and the counter's name and offset. */
GtkWidget *cp_description_section_new(CpSession *session);
