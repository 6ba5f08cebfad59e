#include "core/arith/dense/tally.h"

static CpTallies lay_out(const guint lengths[CP_N_TALLY_SERIES])
{
    CpTallies tallies = {{0}};
    for (CpTallySeries series = 0; series < CP_N_TALLY_SERIES; series++)
        tallies.first[series + 1] = tallies.first[series] + lengths[series];
    return tallies;
}

CpTallies cp_tallies_of_total(guint n_gained, guint n_paid)
{
    return lay_out((const guint[CP_N_TALLY_SERIES]){[CP_TALLY_GAINED] = n_gained,
                                                    [CP_TALLY_PAID] = n_paid,
                                                    [CP_TALLY_INFINITE] = 1,
                                                    [CP_TALLY_UNSETTLED] = 1});
}

CpTallies cp_tallies_of_average(guint n_gained, guint n_paid, gboolean is_endless)
{
    guint lengths[CP_N_TALLY_SERIES] = {[CP_TALLY_TIME] = 1,
                                        [CP_TALLY_GAINED] = n_gained,
                                        [CP_TALLY_PAID] = n_paid,
                                        [CP_TALLY_RATE_GAINED] = n_gained,
                                        [CP_TALLY_RATE_PAID] = n_paid};
    for (CpTallySeries series = CP_TALLY_LEVEL_TIME; is_endless && series < CP_N_TALLY_SERIES; series++)
        lengths[series] = 1;
    return lay_out(lengths);
}

guint cp_tallies_degree(const CpTallies *tallies)
{
    const guint longest =
        MAX(cp_series_length(tallies, CP_TALLY_GAINED), cp_series_length(tallies, CP_TALLY_PAID));
    return MAX(longest, 1) - 1;
}

typedef struct {
    CpArith *arith;
    const CpTallies *tallies;
    CpNumber *numbers;
} Row;

static CpNumber *entry(Row row, CpTallySeries series, guint power)
{
    return cp_number_at(row.arith, row.numbers, row.tallies->first[series] + power);
}

static gboolean has_any(Row row, CpTallySeries series)
{
    for (guint power = 0; power < cp_series_length(row.tallies, series); power++)
        if (!row.arith->ops->is_zero(entry(row, series, power)))
            return TRUE;
    return FALSE;
}

static guint span(Row row, CpTallySeries first, CpTallySeries last)
{
    return row.tallies->first[last + 1] - row.tallies->first[first];
}

static void erase(Row row, CpTallySeries first, CpTallySeries last)
{
    cp_numbers_set_zero(row.arith, entry(row, first, 0), span(row, first, last));
}

static void add_series(Row row, CpTallySeries sum, CpTallySeries term)
{
    const guint length = MIN(cp_series_length(row.tallies, sum), cp_series_length(row.tallies, term));
    for (guint power = 0; power < length; power++)
        row.arith->ops->add(row.arith, entry(row, sum, power), entry(row, term, power));
}

static void close_average(Row row)
{
    const CpTallySeries time = has_any(row, CP_TALLY_LEVEL_TIME) ? CP_TALLY_LEVEL_TIME : CP_TALLY_TIME;
    const CpTallySeries gained = time + 1, paid = time + 2;
    erase(row, CP_TALLY_RATE_GAINED, CP_TALLY_RATE_PAID);
    if (!has_any(row, time))
        return;
    row.arith->ops->normalise(row.arith, entry(row, time, 0), 1, span(row, time, paid));
    add_series(row, CP_TALLY_RATE_GAINED, gained);
    add_series(row, CP_TALLY_RATE_PAID, paid);
    add_series(row, CP_TALLY_INFINITE, CP_TALLY_LEVEL_INFINITE);
    add_series(row, CP_TALLY_MINUS_INFINITE, CP_TALLY_LEVEL_MINUS_INFINITE);
}

void cp_tallies_close(CpArith *arith, const CpTallies *tallies, CpNumber *numbers)
{
    const Row row = {arith, tallies, numbers};
    if (cp_tallies_are_average(tallies))
        close_average(row);
    else if (has_any(row, CP_TALLY_GAINED))
        cp_number_set_one(arith, entry(row, CP_TALLY_INFINITE, 0));
    erase(row, CP_TALLY_TIME, CP_TALLY_PAID);
    erase(row, CP_TALLY_LEVEL_TIME, CP_TALLY_LEVEL_MINUS_INFINITE);
}
