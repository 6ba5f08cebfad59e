/* What the files of the strip's board share. */
#pragma once

#include "ui/strip/board.h"
#include "ui/strip/curve-feed.h"

/* A cut or the repeat handle, in the hand. */
typedef struct {
    CpStripSpot held;        /* CP_STRIP_NOTHING between drags */
    CpModel *base;           /* what each step edits; NULL until the pointer has really moved */
    fmpz_t origin, position; /* where the cut was, and is now */
    fmpz_t low, high;        /* and the first and last positions that it may take */
    double grip_shift;       /* from the pointer to the cut */
} CpStripDrag;

struct _CpStripBoard {
    GtkWidget parent_instance;
    CpSession *session;
    CpStripScene *scene;
    CpCurveFeed *feed;
    GtkAdjustment *across, *down;
    CpScale counter_scale;
    gboolean has_logarithmic_values;
    double zoom;
    CpStripSpot hover;
    CpStripSpot focus; /* a cell or a cut, wherever the scene has one */
    CpStripDrag drag;
    gboolean had_focus; /* when it began to wait for the model */
};

/* Moves the focus, scrolls it into view and tells screen readers. */
void cp_strip_board_focus(CpStripBoard *self, CpStripSpot spot);
CpRect cp_strip_board_focus_rect(CpStripBoard *self);
/* What is at x stays there. */
void cp_strip_board_zoom(CpStripBoard *self, double factor, double x);

void cp_strip_board_add_pointer(CpStripBoard *self);
void cp_strip_board_add_keys(CpStripBoard *self);
/* TRUE if there was a drag to take back. */
gboolean cp_strip_board_cancel_drag(CpStripBoard *self);

/* Commands. They act on the focus, and the menu has them as the actions "strip.NAME". */
void cp_strip_board_install_commands(GtkWidgetClass *class);
void cp_strip_board_open_menu(CpStripBoard *self, CpRect place);
void cp_strip_board_edit(CpStripBoard *self);
void cp_strip_board_ask_for_cut(CpStripBoard *self);
void cp_strip_board_merge(CpStripBoard *self);
void cp_strip_board_toggle_repeat(CpStripBoard *self);
void cp_strip_board_cut_at(CpStripBoard *self, const fmpz_t position);
void cp_strip_board_nudge(CpStripBoard *self, slong step);
/* The action of this rank among those on offer, or with CP_NO_INDEX the one after the present. */
void cp_strip_board_choose(CpStripBoard *self, guint rank);
