#include "core/base/numbers.h"

void cp_fmpz_release(fmpz_t *number)
{
    fmpz_clear(*number);
}

void cp_fmpq_release(fmpq_t *number)
{
    fmpq_clear(*number);
}

void cp_fmpq_poly_release(fmpq_poly_t *polynomial)
{
    fmpq_poly_clear(*polynomial);
}

void cp_arb_release(arb_t *number)
{
    arb_clear(*number);
}

void cp_arf_release(arf_t *number)
{
    arf_clear(*number);
}

static void leave_thread(gpointer unused)
{
    flint_cleanup();
}

void cp_numbers_enter_thread(void)
{
    static GPrivate has_entered = G_PRIVATE_INIT(leave_thread);
    g_private_set(&has_entered, GINT_TO_POINTER(TRUE));
}

char *cp_fmpz_text(const fmpz_t number)
{
    return fmpz_get_str(g_malloc(fmpz_sizeinbase(number, 10) + 2), 10, number);
}

char *cp_fmpq_text(const fmpq_t number)
{
    const size_t size = fmpz_sizeinbase(fmpq_numref(number), 10) + fmpz_sizeinbase(fmpq_denref(number), 10);
    return fmpq_get_str(g_malloc(size + 3), 10, number);
}
