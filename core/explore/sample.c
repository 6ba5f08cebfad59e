#include "core/explore/sample.h"

#include "core/base/decimal.h"
#include "core/text/escape.h"

CpSample *cp_sample_new(const char *series)
{
    CpSample *sample = g_new0(CpSample, 1);
    sample->series = g_strdup(series);
    fmpq_init(sample->x);
    cp_value_init(&sample->value);
    return sample;
}

void cp_sample_free(CpSample *sample)
{
    g_free(sample->series);
    g_free(sample->name);
    g_free(sample->gap);
    g_free(sample->note);
    fmpq_clear(sample->x);
    cp_value_clear(&sample->value);
    g_free(sample);
}

GPtrArray *cp_samples_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)cp_sample_free);
}

static void collect(CpSample *sample, gpointer samples)
{
    g_ptr_array_add(samples, sample);
}

CpSink cp_sink_collecting(GPtrArray *samples, guint digits, const CpControl *control)
{
    return (CpSink){collect, samples, digits, control};
}

/* Spreadsheets read "1/3" as a date, so a fraction becomes a decimal. */
static char *x_text(const fmpq_t x)
{
    return fmpz_is_one(fmpq_denref(x)) ? cp_fmpq_text(x)
                                       : cp_decimal_of_fraction(x, 20, CP_ROUND_NEAREST_FROM_BELOW);
}

/* Takes the field over; NULL leaves it empty. */
static void append_field(GString *out, char *field, char separator)
{
    g_string_append_printf(out, "%s%c", field ? field : "", separator);
    g_free(field);
}

char *cp_samples_csv(const GPtrArray *samples, const char *x_name, guint digits)
{
    GString *out = g_string_new("series,");
    append_field(out, cp_escape_csv(x_name), ',');
    g_string_append(out, "lower,upper,exact,verdict,note\n");
    for (guint i = 0; i < samples->len; i++) {
        const CpSample *sample = samples->pdata[i];
        const char *note = sample->gap ? sample->gap : sample->note;
        append_field(out, cp_escape_csv(sample->series), ',');
        append_field(out, sample->name ? cp_escape_csv(sample->name) : x_text(sample->x), ',');
        append_field(out, sample->gap ? NULL : cp_value_lower_text(&sample->value, digits), ',');
        append_field(out, sample->gap ? NULL : cp_value_upper_text(&sample->value, digits), ',');
        append_field(out, sample->gap ? NULL : cp_value_exact_text(&sample->value), ',');
        append_field(out, g_strdup(cp_verdict_name(sample->verdict)), ',');
        append_field(out, note ? cp_escape_csv(note) : NULL, '\n');
    }
    return g_string_free(out, FALSE);
}
