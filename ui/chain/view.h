/* The Chain view: the compressed chain of the strategy under analysis. It computes only while it is shown. */
#pragma once

#include <adwaita.h>

#include "ui/session/session.h"

#define CP_TYPE_CHAIN_VIEW (cp_chain_view_get_type())
G_DECLARE_FINAL_TYPE(CpChainView, cp_chain_view, CP, CHAIN_VIEW, GtkBox)

GtkWidget *cp_chain_view_new(CpSession *session);
