#include "tests/support/random-model.h"

static int between(GRand *rand, int lowest, int highest)
{
    return g_rand_int_range(rand, lowest, highest + 1);
}

static void append_outcomes(GString *text, GRand *rand, const RandomShape *shape, int n_states)
{
    const int count = between(rand, 1, 3);
    const int heaviest = g_rand_boolean(rand) ? 1 : 5;
    int weights[3];
    int total = 0;
    for (int i = 0; i < count; i++)
        total += weights[i] = between(rand, 1, heaviest);
    for (int i = 0; i < count; i++) {
        const int target = between(rand, 0, n_states - 1);
        const int update = between(rand, -shape->max_update, shape->max_update);
        g_string_append_printf(text, "%s %d/%d: s%d [%+d]", i == 0 ? " ->" : ",", weights[i], total, target,
                               update);
    }
    g_string_append_c(text, '\n');
}

static void append_action(GString *text, GRand *rand, const RandomShape *shape, int n_states, int state,
                          char name)
{
    g_string_append_printf(text, "action s%d %c", state, name);
    if (shape->guards && between(rand, 0, 3) == 0) {
        const int cut = between(rand, 1, 9);
        g_string_append_printf(text, " when 1..%d", cut);
        /* Only `b` is ever withdrawn, so that either action may be picked wherever there is a choice. */
        if (name == 'a' || g_rand_boolean(rand)) {
            append_outcomes(text, rand, shape, n_states);
            g_string_append_printf(text, "action s%d %c when %d..", state, name, cut + 1);
        }
    }
    append_outcomes(text, rand, shape, n_states);
}

static void append_strategy(GString *text, GRand *rand, const RandomShape *shape, int n_states)
{
    static const char *const picks[] = {"a", "b", "1/2: a, 1/2: b", "1/3: a, 2/3: b"};
    const int n_rows = between(rand, 1, 3);
    const int repeat_row = shape->repeats && g_rand_boolean(rand) ? between(rand, 0, n_rows - 1) : -1;
    int repeat_from = 0;
    g_string_append(text, "strategy given\n");
    for (int row = 0, from = 1; row < n_rows; row++) {
        const int next = from + between(rand, 1, 4);
        g_string_append_printf(text, "  %d..", from);
        if (row < n_rows - 1 || repeat_row >= 0)
            g_string_append_printf(text, "%d", next - 1);
        for (int state = 0; state < n_states; state++)
            g_string_append_printf(text, "%s s%d -> %s", state == 0 ? ":" : ";", state,
                                   picks[between(rand, 0, shape->mixes ? 3 : 1)]);
        g_string_append_c(text, '\n');
        if (row == repeat_row)
            repeat_from = from;
        from = next;
    }
    if (repeat_row >= 0)
        g_string_append_printf(text, "  repeat from %d\n", repeat_from);
}

char *random_model_text(GRand *rand, const RandomShape *shape)
{
    static const char *const objectives[] = {"terminate", "reach", "top"};
    const int n_states = between(rand, 1, (int)shape->max_states);
    GString *text = g_string_new("ocmdp 1\n");
    for (int state = 0; state < n_states; state++)
        g_string_append_printf(text, "state s%d\n", state);
    for (int state = 0; state < n_states; state++) {
        append_action(text, rand, shape, n_states, state, 'a');
        append_action(text, rand, shape, n_states, state, 'b');
    }
    const int bound = shape->max_bound > 0 ? between(rand, 2, (int)shape->max_bound) : 0;
    if (bound > 0)
        g_string_append_printf(text, "bound %d\n", bound);
    g_string_append_printf(text, "start s0 at %d\n", between(rand, 1, bound > 0 ? bound - 1 : 8));
    const char *direction = g_rand_boolean(rand) ? "max" : "min";
    const char *objective = objectives[between(rand, 0, bound > 0 ? 2 : 1)];
    g_string_append_printf(text, "objective %s %s s%d\n", direction, objective, n_states - 1);
    append_strategy(text, rand, shape, n_states);
    return g_string_free(text, FALSE);
}
