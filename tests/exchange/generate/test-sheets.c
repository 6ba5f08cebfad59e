/* A table gives what its clean form gives, or a message that names the cell and the cause. */
#include <string.h>

#include "core/exchange/generate/generate.h"
#include "core/exchange/table/edges.h"
#include "core/exchange/table/list.h"
#include "core/exchange/table/matrix.h"
#include "core/exchange/table/settings.h"
#include "core/exchange/table/tidy.h"
#include "tests/support/fixtures.h"

/* `expected` is the values, or after '!' a part of the message. */
typedef struct {
    const char *text, *expected;
} Sample;

static void assert_outcome(const Sample *sample, const GString *found, const GError *error)
{
    const gboolean is_right = *sample->expected == '!'
                                  ? error != NULL && strstr(error->message, sample->expected + 1) != NULL
                                  : error == NULL && g_str_equal(found->str, sample->expected);
    if (!is_right)
        g_test_fail_printf("not as expected");
    if (!is_right)
        g_test_message("'%s' gave '%s', not '%s'", sample->text, error != NULL ? error->message : found->str,
                       sample->expected);
}

static void append_value(GString *found, const char *expression, const CpConstants *constants)
{
    cp_auto_fmpq(value);
    g_assert_true(cp_expression_evaluate(value, expression, constants, NULL, NULL));
    g_autofree char *text = cp_fmpq_text(value);
    g_string_append_printf(found, "%s%s", found->len > 0 ? " " : "", text);
}

static void test_matrices(void)
{
    static const char clean[] = "3/10 0 1/8 1/4";
    static const Sample samples[] = {
        {"0.3 0; 0.125 0.25", clean},
        {"0.3, 0;\n0.125, 0.25;", clean},
        {"1 - p 0; 1/8 1 / 4", clean},
        {"1 - p, 0; (1 - 0.75) / 2, 25%", clean},
        {"0.3\t\t0\n0.125\t0.25", clean},
        {"A = [0.3 0\n     0.125 0.25];", clean},
        {"{{3/10, 0}, {1/8, 1/4}}", clean},
        {"[[3.00e-01\n  0.e+00]\n [0.125 0.25 ]]", clean},
        {"np.array([[0.3, 0.   ],\n  [0.125, np.float64(0.25)]], dtype=float32)", clean},
        {"\"0.3\",\"0\"\r\n\"0.125\",\"0.25\"\r\n", clean},
        {"0,3;0\r0,125;0,25", clean},
        {"\"0,3\",0\n\"0,125\",\"0,25\"", clean},
        {"0,3\t\n0,125\t0,25\n", clean},
        {"sep=;\n30 %;;\n12,5 %;25 %;\n;;\n", clean},
        {"```csv\n# made by hand\n０．３,0\n\n0.125,0.25\n```", clean},
        {"Service,\n,\n0.3,0\n0.125,0.25\n,\n", clean},
        {"Rates of 2024\n,busy,idle,Remarks\n,-,-,\nbusy,0.3,0,checked\nidle,0.125,0.25,\nTotal,0.425,0.25,",
         clean},
        {"IDLE,BUSY,\n0,0.3,busy\n0.25,0.125,idle", clean},
        {",busy,idle,Sum\nbusy,0.3,0,0.3\nidle,0.125,0.25,0.375", clean},
        {",,\n,0.3,0\n,0.125,0.25", clean},
        {",0,1\n0,0.3,0.0\n1,0.125,0.25", clean},
        {"0,1\n0.3,0.0\n0.125,0.25", clean},
        {"       0     1\n0  0.300  0.00\n1  0.125  0.25", clean},
        {"\"\",\"V1\",\"V2\"\n\"1\",0.3,0\n\"2\",0.125,0.25", clean},
        {"      [,1] [,2]\n[1,] 0.300 0.00\n[2,] 0.125 0.25", clean},
        {"| | a | b |\n|---|---|---|\n| a | 0.3 | 0 |\n| b | 0.125 | 0.25 |", clean},
        {"0,3;\n;0,25", "3/10 0 0 1/4"},
        {",\n1,2", "0 0 1 2"},
        {"1,\n2,", "1 0 2 0"},
        {",a,b\na,,\nb,1,2", "0 0 1 2"},
        {",1,2\n,,\n,3,4", "0 1 2 0 0 0 0 3 4"},
        {"1.250;0,5\n1;2", "1250 1/2 1 2"},
        {"\"1,250\",0.5\n1,2", "1250 1/2 1 2"},
        {"1,250;3\n1;2",
         "!line 1, cell 1: '1,250' is 1250 with a decimal point and 1.250 with a decimal comma"},
        {"0.3,#DIV/0!\n1,2", "!line 1, cell 2: '#DIV/0!' is a spreadsheet's error"},
        {"1,2\nNaN,3", "!line 2, cell 1: 'NaN' is a missing"},
        {"about 0.3,0\n1,2", "!line 1, cell 1: 'about 0.3'"},
        {"mu 0; mu 0", "!'mu' has no value"},
        {"mu", "!'mu' has no value"},
        {"[[1, ..., 2],\n [3, ..., 4]]", "!left out"},
        {"1 2\n3", "!row 2 is 1 wide"},
        {"1,2,3\n4,5,6", "!not square"},
    };
    g_autoptr(CpConstants) constants = cp_constants_new();
    cp_auto_fmpq(p);
    fmpq_set_si(p, 7, 10);
    cp_constants_set(constants, "p", p);
    for (gsize i = 0; i < G_N_ELEMENTS(samples); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(GString) found = g_string_new(NULL);
        g_autoptr(CpSheetMatrix) matrix =
            cp_sheet_read_matrix(samples[i].text, NULL, &(CpSheetReading){.constants = constants}, &error);
        for (guint k = 0; matrix != NULL && matrix->entries[k] != NULL; k++)
            append_value(found, matrix->entries[k], constants);
        assert_outcome(&samples[i], found, error);
    }
}

static gboolean note_number(const CpCell *cell, gpointer found, GError **error)
{
    append_value(found, cell->expression, NULL);
    return TRUE;
}

static void test_lists(void)
{
    static const char clean[] = "1200 35 2500 7";
    static const Sample samples[] = {
        {"1200,35 2500;\n7 # the last", clean},
        {"array([1200., 35.,\n 2500., 7.])", clean},
        {"1000 + 200, 35, 50^2, 7", clean},
        {"\"1,200\"\r\n\"35\"\r\n\"2,500\"\r\n\"7\"", clean},
        {"1\u00a0200\n35\n2\u202f500\n7", clean},
        {"1'200 35 2’500 7", clean},
        {"amount\n1,200\n35\n2,500\n7", clean},
        {"amount\n1 200\n35\n2 500\n7", clean},
        {"Betrag\n1.200,00\n35,00\n2.500,00\n7,00", clean},
        {"Report 2024\n\"\"\namount\n$\n1.2E+03\n35.0\n\n2500\n7", clean},
        {"My numbers\n1200, 35, 2500, 7", clean},
        {"amount,\n1200,\n35,\n2500,\n7,\n,", clean},
        {",amount\n0,1200\n1,35\n2,2500\n3,7", clean},
        {"#;name;amount\n1;a;1200\n2;b;35\n3;c;2500\n4;d;7", clean},
        {"a\t1,200\nb\t35\nc\t2,500\nd\t7\nTotal\t3,742", clean},
        {"amount,1200,35,2500,7", clean},
        {"100,200,300", "100 200 300"},
        {"1,2,300\n4,500", "1 2 300 4 500"},
        {"1,200\n35\n2,500\n7",
         "!line 1, cell 1: '1,200' may be one number with a comma between its thousands"},
        {"35, 1,200, 7", "!cell 2: '1,200' may be"},
        {"1,050", "!thousands"},
        {"35\n1 200", "!line 2, cell 1: '1 200' may be one number with a space"},
        {"2.000\n35", "!'2.000' is 2.000 with a decimal point and 2000"},
        {"1200\n#DIV/0!\n35", "!line 2, cell 1: '#DIV/0!' is a spreadsheet's error"},
        {"#N/A\n35", "!'#N/A' is a spreadsheet's error"},
        {"amount\nn/a\n35\n7", "!line 2, cell 1: 'n/a'"},
        {"about 1200\n35", "!line 1, cell 1: 'about'"},
        {"amount\n12kg\n35\n7", "!line 2, cell 1: '12kg'"},
        {"amount\n\"$1,200.00\"\n$35\n2500 €\n£ 7", clean},
        {"name,amount\na,\nb,35", "!line 2, cell 2: '' is empty"},
        {"year,amount\n2023,$5\n2024,$6", "!'$5' is in a second column"},
        {"year,amount\n2023,5\n2024,6", "!second column of numbers"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(samples); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(GString) found = g_string_new(NULL);
        cp_sheet_read_list(samples[i].text, &(CpSheetReading){.are_integers = TRUE}, note_number, found,
                           &error);
        assert_outcome(&samples[i], found, error);
    }
}

static gboolean note_edge(const char *from, const char *to, gboolean is_both_ways, gpointer data,
                          GError **error)
{
    GString *found = data;
    g_string_append_printf(found, "%s%s%s%s", found->len > 0 ? " " : "", from, is_both_ways ? "=" : ">", to);
    return TRUE;
}

static void test_edges(void)
{
    static const char clean[] = "a>b b>c c>a", numbered[] = "1>2 2>3 3>1";
    static const Sample samples[] = {
        {"a->b->c, c a", clean},
        {"a b, b c\nc a", clean},
        {"a,b; b,c; c,a", clean},
        {"a,b\nb,c\nc,a", clean},
        {"from\tto\na\tb\nb\tc\nc\ta", clean},
        {"Source Target\na b\nb c\nc a", clean},
        {"My graph,\n,\nFROM ,TO\n\"a\", b\nb,c\nc,a\n,\n", clean},
        {"My graph\n\na->b\nb->c\nc->a", clean},
        {"edge\n\"a->b\"\n\"b->c\"\n\"c->a\"", clean},
        {"weight;to;from\n0,5;b;a\n1;c;b\n2;a;c\n", clean},
        {"Sender,Receiver\na,b\nb,c\nc,a", clean},
        {",source,target\n0,a,b\n1,b,c\n2,c,a", clean},
        {"a b {}\nb c {}\nc a {}", clean},
        {"[('a', 'b'), ('b', 'c'), ('c', 'a')]", clean},
        {"array([[1, 2],\n [2, 3],\n [3, 1]])", numbered},
        {"1.0e+00 2.0e+00\n2.0e+00 3.0e+00\n3.0e+00 1.0e+00", numbered},
        {"1E+00,2E+00\n2E+00,3E+00\n3E+00,1E+00", numbered},
        {"from,to,length\n-,-,km\n1,2,5\n2,3,5\n3,1,5", numbered},
        {"from,to\n1,2\n2,3\n3,1\nTotal,6", numbered},
        {"a-b\nc d\nd c", "a=b c>d d>c"},
        {"a b\nc d\nd c", "a>b c>d d>c"},
        {"source sink\nsink source", "source>sink sink>source"},
        {"New York\tLos Angeles\nLos Angeles\tNew York", "New York>Los Angeles Los Angeles>New York"},
        {"from,to\nSaint-Denis,Zu\u0308rich\nZürich,\"a, b\"", "Saint-Denis>Zürich Zürich>a, b"},
        {"Oslo,Bergen\nParis,Rome\nRome,Paris", "!line 1, cell 1: 'Oslo' may begin a header"},
        {"1,2,3\n2,3,1\n3,1,2", "!line 1, cell 3: '3' may be a weight or another vertex"},
        {"from,to\na,\nb,a", "!line 2, cell 2: '' is empty"},
        {"a,b\nb,#REF!", "!line 2, cell 2: '#REF!' is a spreadsheet's error"},
        {"a-b, b-c\nc-d, e", "!line 2, cell 2: 'e' is not an edge"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(samples); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(GString) found = g_string_new(NULL);
        cp_sheet_read_edges(samples[i].text, &(CpSheetReading){0}, note_edge, found, &error);
        assert_outcome(&samples[i], found, error);
    }
}

static char *queue_text(const CpQueue *queue, CpFaults *warnings)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(CpDocument) document = cp_generate_queue(queue, NULL, warnings, &error);
    return document != NULL ? cp_document_text(document) : g_strdup(error->message);
}

static void test_matrices_agree(void)
{
    g_autofree char *clean =
        queue_text(&(CpQueue){"1 0; 0 0", "0 2; 3 0", "4 5; 6 7", .are_rates = TRUE}, NULL);
    g_autofree char *saved =
        queue_text(&(CpQueue){"1,\n,\n", ",x,y\nx,,2\ny,3,", ",y,x\ny,7,6\nx,5,4", .are_rates = TRUE}, NULL);
    g_assert_cmpstr(saved, ==, clean);
}

static void test_rounded_sums(void)
{
    g_autoptr(CpFaults) warnings = cp_faults_new();
    g_autofree char *divided = queue_text(&(CpQueue){.down = "0.333333333", .up = "0.666666666"}, warnings);
    assert_contains(divided, "0.333333333/out1");
    g_autofree char *rates =
        queue_text(&(CpQueue){"0.1", "-0.30000000000000004", "0.2", .are_rates = TRUE}, warnings);
    assert_contains(rates, "const out1 = 0.1 + 0.2\n");
    g_assert_cmpuint(cp_faults_count(warnings), ==, 2);
    assert_contains(cp_faults_get(warnings, 0)->message,
                    "row 1 of the three matrices has the sum 0.999999999");
    g_autofree char *refused = queue_text(&(CpQueue){.down = "0.333333333", .up = "0.6666666659"}, NULL);
    assert_contains(refused, "not 1");
}

static void test_decoding(void)
{
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autofree char *text = cp_sheet_decode("Z\xfcrich 1\xa0", 9, faults);
    g_assert_cmpstr(text, ==, "Zürich 1\u00a0");
    g_assert_null(cp_sheet_decode("PK\3\4", 4, faults));
    assert_contains(cp_faults_first_error(faults)->message, "CSV");
}

static void test_settings(void)
{
    g_auto(GStrv) settings =
        cp_settings_split((const char *[]){"a=1,b=min(2, c), \"x,y=\" = 3;", "p=0,5", "", NULL});
    g_assert_cmpstrv(settings, ((const char *[]){"a=1", "b=min(2, c)", "\"x,y=\" = 3", "p=0,5", "", NULL}));
}

/* The sanitizers watch this one. */
static void test_any_text_is_read_or_refused(void)
{
    static const char *const parts[] = {"1",  "0", "200", ",",     ";", "\n", "\n",   "\t", " ",
                                        "\"", "[", "]",   "(",     ")", "a",  "from", "to", "#",
                                        "-",  "|", ".",   "Total", "−", "é",  "sep=", "'"};
    g_autoptr(GRand) random = g_rand_new_with_seed(12);
    for (guint round = 0; round < 1500; round++) {
        g_autoptr(GString) text = g_string_new(NULL);
        for (int count = g_rand_int_range(random, 0, 16); count > 0; count--)
            g_string_append(text, parts[g_rand_int_range(random, 0, G_N_ELEMENTS(parts))]);
        g_autoptr(GError) of_matrix = NULL, of_list = NULL, of_edges = NULL;
        g_autoptr(GString) found = g_string_new(NULL);
        const CpSheetReading reading = {0};
        g_autoptr(CpSheetMatrix) matrix =
            cp_sheet_read_matrix(text->str, &(CpSheetMatrix){.size = round % 3}, &reading, &of_matrix);
        g_assert_true((matrix == NULL) == (of_matrix != NULL));
        g_assert_true(cp_sheet_read_list(text->str, &reading, note_number, found, &of_list) ==
                      (of_list == NULL));
        g_assert_true(cp_sheet_read_edges(text->str, &reading, note_edge, found, &of_edges) ==
                      (of_edges == NULL));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/sheets/matrices", test_matrices);
    g_test_add_func("/sheets/lists", test_lists);
    g_test_add_func("/sheets/edges", test_edges);
    g_test_add_func("/sheets/matrices-agree", test_matrices_agree);
    g_test_add_func("/sheets/rounded-sums", test_rounded_sums);
    g_test_add_func("/sheets/decoding", test_decoding);
    g_test_add_func("/sheets/settings", test_settings);
    g_test_add_func("/sheets/any-text", test_any_text_is_read_or_refused);
    return g_test_run();
}
