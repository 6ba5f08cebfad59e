/* Markowitz's rule: always eliminate the row with the fewest pairs of an entry into it and one out of it. */
#include "core/mdp/finite/pattern.h"

#include <string.h>

enum {
    WORK_BETWEEN_CHECKS = 1 << 20
};

/* Lists live in one pool, and move to its end when they outgrow their room. */
typedef struct {
    gsize start;
    guint length, room;
} List;

typedef struct {
    List out;  /* the rows left that it leads to */
    List into; /* those that lead to it, some of which are eliminated */
    guint n_into;
    guint step;  /* CP_NO_INDEX until it is eliminated */
    guint place; /* in the heap */
} Row;

typedef struct {
    guint64 cost;
    guint row;
} Rank;

typedef struct {
    Row *rows;
    guint *pool;
    gsize pool_used, pool_room, n_entries, work;
    Rank *heap;
    guint n_waiting;
    guint *marks, mark;
} Elimination;

static void append(Elimination *self, List *list, guint item)
{
    if (list->length == list->room) {
        list->room = 2 * list->room + 4;
        if (self->pool_used + list->room > self->pool_room) {
            self->pool_room = 2 * (self->pool_used + list->room);
            self->pool = g_renew(guint, self->pool, self->pool_room);
        }
        memcpy(self->pool + self->pool_used, self->pool + list->start, sizeof(guint) * list->length);
        list->start = self->pool_used;
        self->pool_used += list->room;
    }
    self->pool[list->start + list->length++] = item;
}

static void add_entry(Elimination *self, guint from, guint to)
{
    append(self, &self->rows[from].out, to);
    append(self, &self->rows[to].into, from);
    self->rows[to].n_into++;
    self->n_entries++;
}

static gboolean precedes(Rank a, Rank b)
{
    return a.cost != b.cost ? a.cost < b.cost : a.row < b.row;
}

static void put(Elimination *self, guint place, Rank rank)
{
    self->heap[place] = rank;
    self->rows[rank.row].place = place;
}

static void sift(Elimination *self, guint place, Rank rank)
{
    for (; place > 0 && precedes(rank, self->heap[(place - 1) / 2]); place = (place - 1) / 2)
        put(self, place, self->heap[(place - 1) / 2]);
    for (guint child; (child = 2 * place + 1) < self->n_waiting; place = child) {
        child += child + 1 < self->n_waiting && precedes(self->heap[child + 1], self->heap[child]);
        if (!precedes(self->heap[child], rank))
            break;
        put(self, place, self->heap[child]);
    }
    put(self, place, rank);
}

static void rerank(Elimination *self, guint row)
{
    const Row *changed = &self->rows[row];
    sift(self, changed->place, (Rank){(guint64)changed->n_into * changed->out.length, row});
}

/* Replaces a row's entry in the pivot's column by the pivot's entries. */
static void bypass(Elimination *self, guint row, guint pivot)
{
    List *out = &self->rows[row].out;
    const List through = self->rows[pivot].out;
    guint *columns = self->pool + out->start, *marks = self->marks;
    const guint mark = ++self->mark, length = out->length;
    guint gone = 0;
    for (guint i = 0; i < length; i++) {
        marks[columns[i]] = mark;
        gone = columns[i] == pivot ? i : gone;
    }
    columns[gone] = columns[--out->length];
    marks[row] = mark;
    for (guint i = 0; i < through.length; i++)
        if (marks[self->pool[through.start + i]] != mark)
            add_entry(self, row, self->pool[through.start + i]);
    self->work += length + through.length;
}

static guint eliminate_next(Elimination *self, guint step)
{
    const guint pivot = self->heap[0].row;
    if (--self->n_waiting > 0)
        sift(self, 0, self->heap[self->n_waiting]);
    Row *eliminated = &self->rows[pivot];
    eliminated->step = step;
    guint n_kept = 0;
    for (guint i = 0; i < eliminated->into.length; i++) {
        const guint row = self->pool[eliminated->into.start + i];
        if (self->rows[row].step != CP_NO_INDEX)
            continue;
        self->pool[eliminated->into.start + n_kept++] = row;
        bypass(self, row, pivot);
        rerank(self, row);
    }
    eliminated->into.length = n_kept;
    for (guint i = 0; i < eliminated->out.length; i++) {
        const guint column = self->pool[eliminated->out.start + i];
        self->rows[column].n_into--;
        rerank(self, column);
    }
    return pivot;
}

static void read_policy(Elimination *self, const CpBellman *bellman, const guint *policy, guint anchor)
{
    for (guint row = 0; row < bellman->n_rows; row++) {
        self->rows[row].step = CP_NO_INDEX;
        self->mark++;
        cp_for_owned (entry, bellman->first_entry, policy[row]) {
            const guint column = bellman->columns[entry];
            if (column != anchor && self->marks[column] != self->mark)
                add_entry(self, row, column);
            self->marks[column] = self->mark;
        }
    }
    for (guint row = 0; row < bellman->n_rows; row++) {
        self->rows[row].place = self->n_waiting++;
        rerank(self, row);
    }
}

static void record(CpPattern *pattern, const Elimination *self)
{
    const guint n = pattern->n_steps;
    pattern->first_earlier = g_new0(guint, n + 2);
    pattern->first_later = g_new0(guint, n + 1);
    guint *next_earlier = pattern->first_earlier + 1;
    for (guint step = 0; step < n; step++) {
        const Row *row = &self->rows[pattern->rows[step]];
        pattern->first_later[step + 1] = pattern->first_later[step] + row->out.length;
        for (guint i = 0; i < row->into.length; i++)
            next_earlier[self->rows[self->pool[row->into.start + i]].step + 1]++;
    }
    for (guint step = 0; step < n; step++)
        next_earlier[step + 1] += next_earlier[step];
    pattern->earlier = g_new(guint, next_earlier[n] + 1);
    pattern->later = g_new(guint, pattern->first_later[n] + 1);
    for (guint step = 0; step < n; step++) {
        const Row *row = &self->rows[pattern->rows[step]];
        memcpy(pattern->later + pattern->first_later[step], self->pool + row->out.start,
               sizeof(guint) * row->out.length);
        for (guint i = 0; i < row->into.length; i++)
            pattern->earlier[next_earlier[self->rows[self->pool[row->into.start + i]].step]++] = step;
    }
}

CpPattern *cp_pattern_new(const CpBellman *bellman, const guint *policy, guint anchor, gsize max_entries,
                          const CpControl *control)
{
    const guint n = bellman->n_rows;
    g_autofree Row *rows = g_new0(Row, n);
    g_autofree Rank *heap = g_new0(Rank, n);
    g_autofree guint *marks = g_new0(guint, n);
    Elimination self = {.rows = rows, .heap = heap, .marks = marks, .pool_room = 16 * (gsize)n};
    self.pool = g_new(guint, self.pool_room);
    read_policy(&self, bellman, policy, anchor);

    g_autoptr(CpPattern) pattern = g_new0(CpPattern, 1);
    pattern->rows = g_new(guint, n);
    for (; pattern->n_steps < n && self.n_entries <= max_entries; pattern->n_steps++) {
        if (self.work >= WORK_BETWEEN_CHECKS) {
            self.work = 0;
            if (cp_control_stopped(control))
                break;
        }
        pattern->rows[pattern->n_steps] = eliminate_next(&self, pattern->n_steps);
    }
    if (pattern->n_steps == n)
        record(pattern, &self);
    g_free(self.pool);
    return pattern->n_steps == n ? g_steal_pointer(&pattern) : NULL;
}

void cp_pattern_free(CpPattern *pattern)
{
    if (pattern == NULL)
        return;
    g_free(pattern->rows);
    g_free(pattern->first_earlier);
    g_free(pattern->earlier);
    g_free(pattern->first_later);
    g_free(pattern->later);
    g_free(pattern);
}
