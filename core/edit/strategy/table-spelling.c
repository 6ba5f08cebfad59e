/* The expressions that spell a table's cuts. */
#include "core/edit/strategy/strategy-table.h"

char *cp_table_cut_text(const CpStrategyTable *table, guint cut)
{
    if (cut < table->intervals->len)
        return g_strdup(cp_table_interval(table, cut)->from_text);
    cp_auto_fmpz(one);
    fmpz_one(one);
    return cp_expression_shift(cp_table_interval(table, cut - 1)->to_text, one, table->model->constants);
}
