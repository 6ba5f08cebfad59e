/* The buttons that step through the stages of a chain's compression. The stage is kept in the document. */
#pragma once

#include <adwaita.h>

#include "ui/session/session.h"

GtkWidget *cp_chain_stepper_new(CpSession *session);

/* Forwards for +1 and backwards for -1. The chain itself comes after the last stage and before the first. */
void cp_chain_step_stage(CpSession *session, int step);
