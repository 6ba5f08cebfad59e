#include "ui/draw/chain/landmarks.h"

#include "ui/draw/chain/diagram.h"

enum {
    MAX_LANDMARKS = 64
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

/* A negative index counts from the run's end. */
static void add_of_run(GArray *landmarks, const CpChainRun *run, int index)
{
    if ((guint)ABS(index) < run->n_jumps)
        cp_chain_add_landmark(landmarks, cp_chain_run_column(run, (index < 0 ? run->n_jumps : 0) + index));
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

void cp_chain_choose_landmarks(GArray *landmarks, const CpChain *chain, const CpChainRun *run,
                               const guint8 *has_column)
{
    for (guint column = 0; column < chain->n_columns; column++) {
        if (has_column[column] && chain->columns[column].kind != CP_COLUMN_INNER)
            cp_chain_add_landmark(landmarks, column);
    }
    add_of_run(landmarks, run, 0);
    add_of_run(landmarks, run, -1);
    add_of_run(landmarks, run, 1);
    add_cuts(landmarks, chain, has_column, FALSE);
    add_of_run(landmarks, run, 2);
    add_of_run(landmarks, run, -2);
    if (run->n_jumps > 0)
        cp_chain_add_landmark(landmarks, run->landing);
    add_of_run(landmarks, run, 3);
    add_cuts(landmarks, chain, has_column, TRUE);
    for (guint i = 0; i < landmarks->len; i++)
        for (int step = 1; step >= -1; step -= 2)
            cp_chain_add_landmark(landmarks,
                                  neighbour(chain, has_column, g_array_index(landmarks, guint, i), step));
}
