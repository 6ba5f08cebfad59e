/* A chain being looked at: its zoom and scroll, what is pointed at and what is selected. Points are on the
 * screen. All that the widget does, but free of GTK. */
#pragma once

#include "ui/draw/chain/scene/arrows.h"

typedef enum {
    CP_CHAIN_PART_NONE,
    CP_CHAIN_PART_NODE,
    CP_CHAIN_PART_RIBBON,
    CP_CHAIN_PART_JUMP,
    CP_CHAIN_PART_BAND,
    CP_CHAIN_PART_PIECE,
} CpChainPartKind;

typedef struct {
    CpChainPartKind kind;
    CpConfiguration configuration; /* NODE and RIBBON */
    const CpChainArrow *arrow;     /* JUMP; valid until the viewer next changes */
    guint index;                   /* BAND and PIECE */
} CpChainPart;

/* Read its fields freely; only the functions below change them. */
typedef struct {
    CpChainDiagram *diagram;
    CpChainLayout *layout;
    CpChainArrows *arrows;
    CpChainStage stage; /* before the last, nothing can be pointed at */
    double zoom;
    CpPoint scroll;

    gboolean has_pointer;
    CpPoint pointer;
    CpChainPart pointed;
    CpConfiguration selected; /* may be CP_NO_CONFIGURATION */
    guint selected_jump;      /* among the selected configuration's, or CP_NO_INDEX */
    CpConfiguration focus;    /* the selected one, else the node pointed at */
    GPtrArray *focus_arrows;  /* NULL without a focus */
} CpChainViewer;

/* Takes the diagram over, and shows it as the document's `view chain` lines say. */
CpChainViewer *cp_chain_viewer_new(CpChainDiagram *diagram, const CpDocument *document, double width,
                                   double height);
void cp_chain_viewer_free(CpChainViewer *viewer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpChainViewer, cp_chain_viewer_free)

/* Takes on the zoom, scroll and selection of the viewer of an earlier version of the chain. */
void cp_chain_viewer_continue(CpChainViewer *viewer, const CpChainViewer *earlier);
void cp_chain_viewer_configure(CpChainViewer *viewer, const CpDocument *document);
void cp_chain_viewer_resize(CpChainViewer *viewer, double width, double height);
void cp_chain_viewer_scroll_to(CpChainViewer *viewer, CpPoint scroll);
/* The column at `x` stays there. */
void cp_chain_viewer_zoom(CpChainViewer *viewer, double factor, double x);

CpChainPart cp_chain_viewer_hit(CpChainViewer *viewer, CpPoint point);
/* NULL when the pointer has left. */
void cp_chain_viewer_point(CpChainViewer *viewer, const CpPoint *point);

/* Zooms and scrolls as far as it takes to show the configuration as a node. */
void cp_chain_viewer_select(CpChainViewer *viewer, CpConfiguration configuration);
/* To the next configuration along the lane or the column; from no selection, to the start. */
void cp_chain_viewer_step(CpChainViewer *viewer, int slots, int lanes);
/* Selects the next or the previous jump of the selected configuration. */
void cp_chain_viewer_step_jump(CpChainViewer *viewer, int step);
/* Selects where the selected jump leads. */
void cp_chain_viewer_follow_jump(CpChainViewer *viewer);

/* About what is pointed at, or else selected; NULL for neither. */
char *cp_chain_viewer_explain(const CpChainViewer *viewer);
void cp_chain_viewer_paint(CpChainViewer *viewer, cairo_t *cr, const CpTheme *theme);
