#include "core/base/counters.h"
#include "core/base/error.h"
#include "core/document/expression.h"
#include "core/exchange/generate/finish.h"
#include "core/exchange/table/list.h"

enum {
    MAX_NUMBERS = 10000,
    MAX_BITS = 1000,
    MAX_NUMBERS_IN_TITLE = 6,
};

typedef struct {
    GPtrArray *spellings;
    fmpz_t largest, total;
    fmpz_t whole_roots; /* the sum of the roots, if every number is a square */
    gboolean are_squares;
    ulong n_bits; /* of the numbers and the total together */
} Input;

static void input_clear(Input *input)
{
    g_ptr_array_unref(input->spellings);
    fmpz_clear(input->largest);
    fmpz_clear(input->total);
    fmpz_clear(input->whole_roots);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Input, input_clear)

static gboolean read_integer(fmpz_t number, const char *text, slong least, const char *what, GError **error)
{
    cp_auto_fmpq(value);
    if (!cp_expression_evaluate(value, text, NULL, NULL, error)) {
        g_prefix_error(error, "%s '%s': ", what, text);
        return FALSE;
    }
    fmpz_set(number, fmpq_numref(value));
    if (!fmpz_is_one(fmpq_denref(value)) || fmpz_cmp_si(number, least) < 0)
        return cp_refuse(error, "%s '%s' must be an integer of at least %ld", what, text, (long)least);
    if (fmpz_bits(number) > MAX_BITS)
        return cp_refuse(error, "%s '%s' has more than %d bits", what, text, MAX_BITS);
    return TRUE;
}

static gboolean add_number(const CpCell *cell, gpointer data, GError **error)
{
    Input *input = data;
    if (input->spellings->len == MAX_NUMBERS)
        return cp_refuse(error, "there are more than %d numbers", MAX_NUMBERS);
    cp_auto_fmpz(number);
    if (!read_integer(number, cell->expression, 1, "the number", error)) {
        g_prefix_error(error, "line %u, cell %u: ", cell->line, cell->position);
        return FALSE;
    }
    g_ptr_array_add(input->spellings, cp_fmpz_text(number));
    input->n_bits += fmpz_bits(number);
    input->are_squares &= fmpz_is_square(number);
    cp_raise_to(input->largest, number);
    fmpz_sqrt(number, number);
    fmpz_add(input->whole_roots, input->whole_roots, number);
    return TRUE;
}

static gboolean read_input(Input *input, const CpSqrtSum *problem, const CpSheetReading *reading,
                           GError **error)
{
    if (!cp_sheet_read_list(problem->numbers, reading, add_number, input, error))
        return FALSE;
    if (input->spellings->len == 0)
        return cp_refuse(error, "give the numbers whose square roots are added, as in 2, 3, 5");
    g_autofree char *total = g_strstrip(cp_generate_clean(problem->total));
    if (*total == '\0')
        return cp_refuse(error, "give the total with which the sum is compared");
    if (!read_integer(input->total, total, 0, "the total", error))
        return FALSE;
    input->n_bits += MAX(fmpz_bits(input->total), 1);
    cp_auto_fmpz(number);
    fmpz_mul_ui(number, input->largest, input->spellings->len);
    if (fmpz_cmp(input->total, number) > 0)
        return cp_refuse(error, "the total is above the count of the numbers times the largest, so the "
                                "sum falls short and the threshold would be no probability");
    return TRUE;
}

static void write_title(GString *out, const Input *input)
{
    g_autofree char *total = cp_fmpz_text(input->total);
    g_string_append(out, "ocmdp 1\ntitle Is ");
    for (guint i = 0; i < MIN(input->spellings->len, MAX_NUMBERS_IN_TITLE); i++)
        g_string_append_printf(out, "%s√%s", i > 0 ? " + " : "", (const char *)input->spellings->pdata[i]);
    g_string_append_printf(out, "%s at least %s?\n",
                           input->spellings->len > MAX_NUMBERS_IN_TITLE ? " + …" : "", total);
}

/* Any bound takes a little from the probability, which would turn a tie into a no. */
static void write_tie(GString *out)
{
    g_string_append(
        out, "note Every number is a square, and the sum equals the total. The reduction with a bound\n"
             "note settles that case beforehand, with this model, which plainly meets its threshold.\n"
             "\nstate q\naction q a [-1] -> q\n"
             "\nbound 2\nstart q at 1\nobjective max terminate q\nthreshold 1\n");
}

static void write_gadgets(GString *out, const Input *input)
{
    const guint count = input->spellings->len;
    g_autofree char *largest = cp_fmpz_text(input->largest);
    g_autofree char *total = cp_fmpz_text(input->total);
    g_string_append_printf(
        out,
        "note The play ends in t with the sum of the roots, divided by n*m, as its probability.\n"
        "\nconst n = %u\nconst m = %s\nconst total = %s\n\nstate init\nstate t\n",
        count, largest, total);
    for (guint i = 1; i <= count; i++)
        g_string_append_printf(out, "state q%u\nstate up%u\nstate down%u\n", i, i, i);
    g_string_append(out, "\naction init a [0] ->");
    for (guint i = 1; i <= count; i++)
        g_string_append_printf(out, "%s 1/n: q%u", i > 1 ? "," : "", i);
    g_string_append(out, "\naction t a [-1] -> t\n");
    for (guint i = 1; i <= count; i++) {
        const char *number = input->spellings->pdata[i - 1];
        g_string_append_printf(out, "action q%u a [0] -> 1/2: up%u, 1/2: down%u\n", i, i, i);
        g_string_append_printf(out, "action up%u a [+1] -> q%u\n", i, i);
        g_string_append_printf(out, "action down%u a [-1] -> %s/m^2: t, 1 - %s/m^2: q%u\n", i, number, number,
                               i);
    }
}

CpDocument *cp_generate_sqrt_sum(const CpSqrtSum *problem, const CpControl *control, CpFaults *warnings,
                                 GError **error)
{
    g_auto(Input) input = {.spellings = g_ptr_array_new_with_free_func(g_free), .are_squares = TRUE};
    fmpz_init(input.largest);
    fmpz_init(input.total);
    fmpz_init(input.whole_roots);
    if (!read_input(&input, problem, &(CpSheetReading){NULL, TRUE, control, warnings}, error))
        return NULL;
    g_autoptr(GString) out = g_string_new(NULL);
    write_title(out, &input);
    if (problem->is_bounded && input.are_squares && fmpz_equal(input.whole_roots, input.total)) {
        write_tie(out);
        return cp_generate_finish(out, control, error);
    }
    write_gadgets(out, &input);
    if (problem->is_bounded)
        g_string_append_printf(out, "\nbound 2^n*m*(%lu + 1) + n*m^2 + 1  # %lu bits of input\n",
                               (unsigned long)input.n_bits, (unsigned long)input.n_bits);
    else
        g_string_append(out, "\nbound inf\n");
    g_string_append(out, "start init at 1\nobjective max terminate t\nthreshold total/(n*m)\n");
    return cp_generate_finish(out, control, error);
}
