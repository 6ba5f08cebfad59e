#include "tests/support/random-model.h"

enum {
    MOST_STATES = 16,
    HIGHEST_MARK = 10, /* guards, events and resets lie up to here */
};

typedef enum {
    NO_ACTIONS,
    TWO_ACTIONS, /* a and b */
    ONE_FAMILY,  /* a(0) and a(1) */
} StateKind;

typedef struct {
    GRand *rand;
    const RandomShape *shape;
    GString *text;
    int n_states, bound;
    gboolean is_continuous, floor_stays, has_resets;
    StateKind kinds[MOST_STATES];
} Writer;

static int between(const Writer *self, int lowest, int highest)
{
    return g_rand_int_range(self->rand, lowest, highest + 1);
}

static gboolean one_in(const Writer *self, int count)
{
    return between(self, 1, count) == 1;
}

#define ANY_OF(self, list) ((list)[between((self), 0, G_N_ELEMENTS(list) - 1)])

static int any_state(const Writer *self)
{
    return between(self, 0, self->n_states - 1);
}

static void write_range(const Writer *self)
{
    const int from = one_in(self, 3)                      ? 0
                     : self->bound > 0 && one_in(self, 4) ? self->bound
                                                          : between(self, 1, HIGHEST_MARK);
    g_string_append_printf(self->text, " when %d", from);
    if (one_in(self, 3))
        g_string_append(self->text, "..");
    else if (one_in(self, 2))
        g_string_append_printf(self->text, "..%d", from + between(self, 1, 5));
}

static void write_update(const Writer *self, gboolean has_index)
{
    const int widest = self->shape->max_update, update = between(self, -widest, widest);
    if (self->has_resets && one_in(self, 5))
        g_string_append_printf(self->text, " [=%d]", between(self, 0, HIGHEST_MARK));
    else if (has_index && update < widest && one_in(self, 2))
        g_string_append_printf(self->text, " [%d+i]", update);
    else
        g_string_append_printf(self->text, " [%+d]", update);
}

static void write_outcomes(const Writer *self, gboolean has_index)
{
    const int count = between(self, 1, 3), heaviest = one_in(self, 2) ? 1 : 5;
    int weights[3], total = 0;
    for (int i = 0; i < count; i++)
        total += weights[i] = between(self, 1, heaviest);
    if (self->is_continuous)
        total = between(self, 1, 3);
    for (int i = 0; i < count; i++) {
        const int target = any_state(self);
        g_string_append(self->text, i == 0 ? " -> " : ", ");
        if (one_in(self, 10)) {
            g_string_append_printf(self->text, "%d/%d: s%d [d] for d in -1..1", weights[i], 3 * total,
                                   target);
            continue;
        }
        g_string_append_printf(self->text, "%d/%d: s%d", weights[i], total, target);
        write_update(self, has_index);
    }
    g_string_append_c(self->text, '\n');
}

static void write_action(const Writer *self, int state, const char *name, gboolean has_index)
{
    g_string_append_printf(self->text, "action s%d %s", state, name);
    if (self->shape->guards && one_in(self, 4)) {
        const int cut = between(self, 0, HIGHEST_MARK);
        const gboolean has_lower = !one_in(self, 4), has_upper = !has_lower || !one_in(self, 3);
        if (has_lower)
            g_string_append_printf(self->text, " when 0..%d%s", cut, has_index ? "+i" : "");
        if (has_lower && has_upper) {
            write_outcomes(self, has_index);
            g_string_append_printf(self->text, "action s%d %s", state, name);
        }
        if (has_upper)
            g_string_append_printf(self->text, " when %d%s..", cut + 1, has_index ? "+i" : "");
    }
    write_outcomes(self, has_index);
}

static void write_states(Writer *self)
{
    for (int state = 0; state < self->n_states; state++) {
        g_string_append_printf(self->text, "state s%d\n", state);
        self->kinds[state] = state > 0 && one_in(self, 10) ? NO_ACTIONS
                             : one_in(self, 5)             ? ONE_FAMILY
                                                           : TWO_ACTIONS;
        if (self->kinds[state] == ONE_FAMILY)
            write_action(self, state, "a for i in 0..1", TRUE);
        for (int i = 0; i < 2 && self->kinds[state] == TWO_ACTIONS; i++)
            write_action(self, state, i == 0 ? "a" : "b", FALSE);
    }
}

static void write_reward_line(const Writer *self, gboolean may_be_negative)
{
    /* The last two have negative coefficients, and the very last is negative between 3 and 4. */
    static const char *const gains[] = {"1", "1",     "1",           "5/2",     "k",
                                        "k", "k^2/3", "k^4/100 + 1", "(k-3)^2", "(2*k-7)^2 - 1"};
    static const char *const others[] = {"-1", "-1", "-k", "4 - k", "k^3 - 20*k", "1/2 - k^2/50"};
    const int state = any_state(self);
    const gboolean has_by = self->kinds[state] != NO_ACTIONS && one_in(self, 2);
    const gboolean has_in = one_in(self, 2);
    g_string_append(self->text, "reward r");
    if (has_in)
        g_string_append_printf(self->text, " in s%d", state);
    if (has_by)
        g_string_append(self->text, self->kinds[state] == TWO_ACTIONS && one_in(self, 2) ? " by b" : " by a");
    if (one_in(self, 3))
        write_range(self);
    g_string_append(self->text, has_by && one_in(self, 3) ? " once = " : " = ");
    if (has_in && has_by && self->kinds[state] == ONE_FAMILY)
        g_string_append(self->text, "3*i + ");
    g_string_append_printf(self->text, "%s\n",
                           may_be_negative && one_in(self, 3) ? ANY_OF(self, others) : ANY_OF(self, gains));
}

static void write_event(const Writer *self, const char *word)
{
    g_string_append_printf(self->text, " %s ", word);
    for (int n_parts = between(self, 1, 2); n_parts > 0; n_parts--) {
        const gboolean is_all = self->n_states == 1 || one_in(self, 2);
        if (is_all)
            g_string_append_c(self->text, '*');
        else
            g_string_append_printf(self->text, "s%d",
                                   between(self, one_in(self, 3) ? 0 : 1, self->n_states - 1));
        if (is_all || !one_in(self, 3))
            write_range(self);
        g_string_append(self->text, n_parts > 1 ? " or " : "");
    }
}

static void write_question(const Writer *self, RandomMeasure measure)
{
    static const char *const discounts[] = {"1/2", "9/10", "999/1000"};
    g_string_append_printf(self->text, "question q: %s", one_in(self, 2) ? "max" : "min");
    if (measure == RANDOM_REACH || measure == RANDOM_AVOID) {
        write_event(self, measure == RANDOM_REACH ? "reach" : "avoid");
        if (one_in(self, 2))
            write_event(self, "before");
    } else {
        g_string_append(self->text, measure == RANDOM_AVERAGE ? " average r"
                                    : one_in(self, 6)         ? " total time"
                                                              : " total r");
    }
    if (measure == RANDOM_TOTAL_UNTIL || (measure == RANDOM_DISCOUNTED && one_in(self, 3)))
        write_event(self, "until");
    if (measure == RANDOM_DISCOUNTED)
        g_string_append_printf(self->text, " discount %s", ANY_OF(self, discounts));
    const int lowest = self->floor_stays ? 0 : 1;
    g_string_append_printf(self->text, "\nstart s0 at %d\n",
                           between(self, lowest, self->bound > 0 ? self->bound - 1 : 8));
}

static void write_strategy(const Writer *self)
{
    static const char *const picks[][4] = {
        [TWO_ACTIONS] = {"a", "b", "a, b", "1/3: a, b"},
        [ONE_FAMILY] = {"a(0)", "a(1)", "a(0), a(1)", "1/3: a(0), a(1)"},
    };
    const int n_rows = between(self, 1, 3);
    const int repeat_row = self->shape->repeats && one_in(self, 2) ? between(self, 0, n_rows - 1) : -1;
    int repeat_from = 0;
    g_string_append(self->text, "strategy given\n");
    for (int row = 0, from = self->floor_stays ? 0 : 1; row < n_rows; row++) {
        const int next = from + between(self, 1, 4);
        g_string_append_printf(self->text, "  %d..", from);
        if (row < n_rows - 1 || repeat_row >= 0)
            g_string_append_printf(self->text, "%d", next - 1);
        for (int state = 0; state < self->n_states; state++)
            if (self->kinds[state] != NO_ACTIONS)
                g_string_append_printf(
                    self->text, "%s s%d -> %s", state == 0 ? ":" : ";", state,
                    picks[self->kinds[state]][between(self, 0, self->shape->mixes ? 3 : 1)]);
        g_string_append_c(self->text, '\n');
        if (row == repeat_row)
            repeat_from = from;
        from = next;
    }
    if (repeat_row >= 0)
        g_string_append_printf(self->text, "  repeat from %d\n", repeat_from);
}

char *random_question_text(GRand *rand, const RandomShape *shape, RandomMeasure measure)
{
    g_assert_cmpuint(shape->max_states, <=, MOST_STATES);
    Writer self = {.rand = rand, .shape = shape, .text = g_string_new("ocmdp 2\ncounter k\n")};
    self.n_states = between(&self, 1, (int)shape->max_states);
    self.bound = shape->max_bound > 0 ? between(&self, 2, (int)shape->max_bound) : 0;
    self.is_continuous = one_in(&self, 3);
    self.has_resets = one_in(&self, 3);
    /* Plays that end have the average 0, and those that do not mostly have an infinite total. */
    const int stays_in_four = measure == RANDOM_AVERAGE ? 3 : measure == RANDOM_TOTAL ? 1 : 2;
    self.floor_stays = between(&self, 1, 4) <= stays_in_four;
    g_string_append(self.text, self.is_continuous ? "time continuous\n" : "");
    g_string_append(self.text, self.floor_stays ? "floor stay\n" : "");
    if (self.bound > 0)
        g_string_append_printf(self.text, "bound %d%s\n", self.bound,
                               between(&self, 1, 4) <= stays_in_four ? " stay" : "");
    write_states(&self);
    for (int n_lines = between(&self, 1, 3); n_lines > 0; n_lines--)
        write_reward_line(&self, measure == RANDOM_DISCOUNTED || measure == RANDOM_AVERAGE);
    write_question(&self, measure);
    write_strategy(&self);
    return g_string_free(self.text, FALSE);
}
