/* Puts the nodes of a graph on distinct points of the integer lattice. */
#pragma once

#include "core/base/control.h"
#include "core/graph/graph.h"

typedef struct {
    int x, y;
} CpCell;

/* Both functions take a symmetric graph with no loops or repeats, and the node that would like to be
 * leftmost. */

/* Near in the graph is near in the plane. It heeds neither crossings nor the lattice's directions. */
void cp_lattice_spread(CpCell *cells, const CpGraph *graph, guint leftmost, GRand *random,
                       const CpControl *control);

/* Improves on `cells`: short edges, few crossings, none through a node, level or upright if they can be.
 * The result counts in half cells, and any two nodes are still a whole cell apart along some axis. */
void cp_lattice_tidy(CpCell *cells, const CpGraph *graph, guint leftmost, GRand *random,
                     const CpControl *control);

/* Which node is where. */
typedef GHashTable CpOccupancy;

CpOccupancy *cp_occupancy_new(void);
/* G_MAXUINT stands for none. */
guint cp_occupancy_get(CpOccupancy *occupancy, CpCell cell);
void cp_occupancy_set(CpOccupancy *occupancy, CpCell cell, guint node);
/* Gives the node the free cell that is nearest to a point. */
CpCell cp_occupancy_claim(CpOccupancy *occupancy, double x, double y, guint node);
