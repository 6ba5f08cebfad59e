#include "ui/draw/chain/landmarks.h"

#include "ui/draw/chain/diagram.h"

enum {
    MAX_LANDMARKS = 64,
    SHORT_RUN = 3, /* columns: enough to show that the jumps double */
};

void cp_chain_add_landmark(GArray *landmarks, guint column)
{
    for (guint i = 0; i < landmarks->len; i++) {
        if (g_array_index(landmarks, guint, i) == column)
            return;
    }
    if (landmarks->len < MAX_LANDMARKS && column != CP_NO_INDEX)
        g_array_append_val(landmarks, column);
}

static guint neighbour(const CpChain *chain, const guint8 *has_column, guint column, int step)
{
    do
        column += step;
    while (column < chain->n_columns && !has_column[column]);
    return column < chain->n_columns ? column : CP_NO_INDEX;
}

/* How many of the columns beside this one each jump to the next, within one piece. */
static guint count_doublings(const CpChain *chain, const guint8 *has_column, guint column, int step)
{
    guint count = 0;
    for (guint at = neighbour(chain, has_column, column, step); at != CP_NO_INDEX; count++) {
        const guint next = neighbour(chain, has_column, at, step);
        if (next == CP_NO_INDEX || chain->columns[next].piece != chain->columns[at].piece ||
            chain->columns[at].successor[step > 0 ? CP_JUMP_UP : CP_JUMP_DOWN] != next)
            break;
        at = next;
    }
    return count;
}

/* The longest run that sets out from one of the landmarks, where the start's counts double. */
static void add_run(GArray *landmarks, const CpChain *chain, const guint8 *has_column)
{
    guint column = CP_NO_INDEX, longest = SHORT_RUN - 1;
    int way = 0;
    for (guint i = 0; i < landmarks->len; i++) {
        for (int step = 1; step >= -1; step -= 2) {
            const guint from = g_array_index(landmarks, guint, i);
            const guint length = count_doublings(chain, has_column, from, step) * (i == 0 ? 2 : 1);
            if (length > longest) {
                longest = length;
                column = from;
                way = step;
            }
        }
    }
    for (guint i = 0; i < SHORT_RUN && column != CP_NO_INDEX; i++) {
        column = neighbour(chain, has_column, column, way);
        cp_chain_add_landmark(landmarks, column);
    }
}

static void add_cuts(GArray *landmarks, const CpChain *chain, const guint8 *has_column, gboolean at_ends)
{
    for (guint column = 0, last = CP_NO_INDEX; column < chain->n_columns; column++) {
        if (!has_column[column])
            continue;
        const guint below = cp_chain_band_of(chain, last), above = cp_chain_band_of(chain, column);
        if (last != CP_NO_INDEX && below != above &&
            at_ends == (below == CP_NO_INDEX || above == CP_NO_INDEX)) {
            cp_chain_add_landmark(landmarks, last);
            cp_chain_add_landmark(landmarks, column);
        }
        last = column;
    }
}

void cp_chain_choose_landmarks(GArray *landmarks, const CpChain *chain, const guint8 *has_column)
{
    for (guint column = 0; column < chain->n_columns; column++) {
        if (has_column[column] && chain->columns[column].kind != CP_COLUMN_INNER)
            cp_chain_add_landmark(landmarks, column);
    }
    if (!chain->is_plain)
        add_run(landmarks, chain, has_column);
    add_cuts(landmarks, chain, has_column, FALSE);
    add_cuts(landmarks, chain, has_column, TRUE);
    for (guint i = 0; i < landmarks->len; i++)
        for (int step = 1; step >= -1; step -= 2)
            cp_chain_add_landmark(landmarks,
                                  neighbour(chain, has_column, g_array_index(landmarks, guint, i), step));
}
