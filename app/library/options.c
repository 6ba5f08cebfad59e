#include "app/library/objects.h"

enum {
    DEFAULT_DIGITS = 15,
    MAX_DIGITS = 100000,
};

CounterpointOptions *counterpoint_options_new(void)
{
    CounterpointOptions *options = g_new(CounterpointOptions, 1);
    *options = (CounterpointOptions){.digits = DEFAULT_DIGITS, .cancellable = g_cancellable_new()};
    return options;
}

void counterpoint_options_free(CounterpointOptions *options)
{
    if (options == NULL)
        return;
    g_object_unref(options->cancellable);
    g_free(options->strategy);
    g_free(options->partition);
    g_free(options->size);
    g_free(options);
}

static void replace(char **text, const char *new_text)
{
    g_free(*text);
    *text = g_strdup(new_text);
}

void counterpoint_options_set_digits(CounterpointOptions *options, unsigned digits)
{
    options->digits = CLAMP(digits, 1, MAX_DIGITS);
}

void counterpoint_options_set_timeout(CounterpointOptions *options, double seconds)
{
    options->seconds = seconds;
}

void counterpoint_options_set_strategy(CounterpointOptions *options, const char *name)
{
    replace(&options->strategy, name);
}

void counterpoint_options_set_partition(CounterpointOptions *options, const char *partition)
{
    counterpoint_options_set_intervals(options, 0, NULL, false);
    replace(&options->partition, partition);
}

void counterpoint_options_set_intervals(CounterpointOptions *options, unsigned count, const char *size,
                                        bool cyclic)
{
    replace(&options->size, size);
    options->n_intervals = count;
    options->cyclic = cyclic;
    options->any = FALSE;
}

void counterpoint_options_set_any(CounterpointOptions *options)
{
    options->any = TRUE;
}

void counterpoint_options_set_randomised(CounterpointOptions *options, bool randomised)
{
    options->randomised = randomised;
}

void counterpoint_options_set_best(CounterpointOptions *options, bool best)
{
    options->best = best;
}

void counterpoint_options_stop(CounterpointOptions *options)
{
    g_cancellable_cancel(options->cancellable);
}
