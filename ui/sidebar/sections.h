/* The sidebar's own sections. Each follows the session for as long as it lives. */
#pragma once

#include <adwaita.h>

#include "ui/session/session.h"

/* The answer and the verdict, with progress and Stop while they are awaited. */
GtkWidget *cp_result_card_new(CpSession *session);
/* The popover of the result card: enclosure, fraction, more digits, copy. */
GtkWidget *cp_result_details_new(CpSession *session);

/* Hidden while there is no fault. */
GtkWidget *cp_fault_list_new(CpSession *session);
/* The questions with their answers, the one asked to be edited, and the start and the bound. */
GtkWidget *cp_question_section_new(CpSession *session);
/* Two of its parts, which fill a list of its own. `editing` is a toggle that shows the second. */
void cp_question_list_fill(GtkListBox *rows, CpSession *session, GtkWidget *editing);
void cp_question_form_fill(GtkListBox *rows, CpSession *session);
GtkWidget *cp_rewards_section_new(CpSession *session);
/* Discrete or continuous time, and what happens at the ends of the counter. */
GtkWidget *cp_play_section_new(CpSession *session);
GtkWidget *cp_strategy_list_new(CpSession *session);
GtkWidget *cp_constants_section_new(CpSession *session);
/* Title, note, and the counter's name and offset. */
GtkWidget *cp_description_section_new(CpSession *session);
