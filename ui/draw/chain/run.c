#include "ui/draw/chain/run.h"

enum {
    LEAST_JUMPS = 3 /* enough to show that they double */
};

static CpChainRun run_into(const CpChain *chain, const guint8 *has_direction, guint middle, guint half,
                           CpJumpDirection direction)
{
    CpChainRun run = {
        .middle = middle, .landing = chain->columns[middle].successor[direction], .direction = direction};
    for (; run.n_jumps <= half; run.n_jumps++) {
        const guint column = direction == CP_JUMP_UP ? middle - run.n_jumps : middle + run.n_jumps;
        if (!has_direction[2 * column + direction])
            break;
        run.first = column;
    }
    return run;
}

static gboolean is_shown_anyway(const CpChain *chain, guint column)
{
    return column == chain->start_column || chain->columns[column].kind != CP_COLUMN_INNER;
}

/* A long one is best, but a shorter one may save a fold by touching a column that is shown anyway. */
static double worth(const CpChain *chain, const CpChainRun *run)
{
    const guint behind = run->direction == CP_JUMP_UP ? run->first - 1 : run->first + 1;
    const gboolean is_at_start = run->first == chain->start_column || behind == chain->start_column;
    return run->n_jumps * (1 + 0.4 * is_at_start + 0.1 * is_shown_anyway(chain, behind) +
                           0.1 * is_shown_anyway(chain, run->landing));
}

CpChainRun cp_chain_find_run(const CpChain *chain, const guint8 *has_direction)
{
    CpChainRun best = {0};
    for (guint first = 0, end; !chain->is_plain && first < chain->n_columns; first = end) {
        end = first + 1;
        if (chain->columns[first].kind != CP_COLUMN_INNER)
            continue;
        while (end < chain->n_columns && chain->columns[end].piece == chain->columns[first].piece)
            end++;
        const guint half = (end - first) / 2;
        for (int direction = CP_JUMP_UP; direction >= CP_JUMP_DOWN; direction--) {
            const CpChainRun run = run_into(chain, has_direction, first + half, half, direction);
            if (run.n_jumps >= LEAST_JUMPS && (best.n_jumps == 0 || worth(chain, &run) > worth(chain, &best)))
                best = run;
        }
    }
    return best;
}
