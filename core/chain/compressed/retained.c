#include "core/chain/compressed/retained.h"

#include "core/base/counters.h"
#include "core/base/error.h"
#include "core/chain/process/stretches.h"

enum {
    MAX_COLUMNS = 300000,
    MAX_SPELLED_BANDS = 64, /* whole periods that would make more bands are compressed once more */
};

typedef struct {
    CpRungKind kind;
    guint n_rungs, first_rung;
    guint column; /* the first that uses it */
    const fmpz *period;
} Ladder;

typedef struct {
    const CpProcess *process;
    const CpRetainedOptions *options;
    CpRetained *retained;
    fmpz_t start, one;
    GArray *ladders;
    GHashTable *ladder_of_key;
    GArray *ladder_of_column; /* of guint; a column's `table` holds its height until the rungs are numbered */
} Builder;

static void band_clear(CpChainBand *band)
{
    fmpz_clear(band->from);
    fmpz_clear(band->to);
}

static void piece_clear(CpChainPiece *piece)
{
    fmpz_clear(piece->from);
    fmpz_clear(piece->to);
}

static void column_clear(CpChainColumn *column)
{
    fmpz_clear(column->counter);
}

static void rung_clear(CpRung *rung)
{
    fmpz_clear(rung->counter);
    fmpz_clear(rung->period);
}

static GArray *array_new(guint element_size, GDestroyNotify clear)
{
    GArray *array = g_array_new(FALSE, TRUE, element_size);
    g_array_set_clear_func(array, clear);
    return array;
}

static gpointer append(GArray *array)
{
    g_array_set_size(array, array->len + 1);
    return array->data + (gsize)(array->len - 1) * g_array_get_element_size(array);
}

static gboolean has_room(const Builder *self)
{
    return self->retained->columns->len <= MAX_COLUMNS;
}

static guint find_ladder(Builder *self, CpRungKind kind, const fmpz_t counter, const fmpz *period)
{
    const CpProcess *process = self->process;
    const guint stretch = cp_process_find_stretch(process, counter);
    const CpRun *run = cp_stretch_run_at(&process->stretches[stretch], counter);
    guint64 key = kind == CP_RUNG_STEPS ? run->kernel : stretch;
    if (kind == CP_RUNG_STEPS && !self->options->shares_kernels)
        key = (guint64)stretch << 30 | run->interval;
    key = key << 3 | kind;
    gpointer index;
    if (g_hash_table_lookup_extended(self->ladder_of_key, GSIZE_TO_POINTER(key), NULL, &index))
        return GPOINTER_TO_UINT(index);
    const Ladder ladder = {.kind = kind, .column = self->retained->columns->len, .period = period};
    g_array_append_val(self->ladders, ladder);
    g_hash_table_insert(self->ladder_of_key, GSIZE_TO_POINTER(key), GUINT_TO_POINTER(self->ladders->len - 1));
    return self->ladders->len - 1;
}

static void add_column(Builder *self, const fmpz_t counter, CpColumnKind kind, guint ladder, guint height)
{
    CpChainColumn *column = append(self->retained->columns);
    fmpz_set(column->counter, counter);
    column->kind = kind;
    column->piece = kind == CP_COLUMN_END || kind == CP_COLUMN_NEXT_PERIOD ? CP_NO_INDEX
                                                                           : self->retained->pieces->len - 1;
    column->table = height;
    g_array_append_val(self->ladder_of_column, ladder);
    if (ladder != CP_NO_INDEX) {
        Ladder *used = &g_array_index(self->ladders, Ladder, ladder);
        used->n_rungs = MAX(used->n_rungs, height + 1);
    }
}

/* A NULL `to` makes it open. */
static void add_band(const Builder *self, const fmpz_t from, const fmpz *to, guint interval)
{
    CpChainBand *band = append(self->retained->bands);
    fmpz_set(band->from, from);
    band->is_open = to == NULL;
    if (to != NULL)
        fmpz_set(band->to, to);
    band->interval = interval;
}

static CpChainPiece *add_piece(const Builder *self, const fmpz_t from)
{
    CpChainPiece *piece = append(self->retained->pieces);
    fmpz_set(piece->from, from);
    piece->band = self->retained->bands->len - 1;
    return piece;
}

/* Refine: pieces of 2^k - 1 strides, the largest first. Each retains what lies 2^j strides inside an end. */
static void refine(Builder *self, const fmpz_t from, const fmpz_t to, CpRungKind kind, const fmpz *stride)
{
    cp_auto_fmpz(below);
    cp_auto_fmpz(above);
    cp_auto_fmpz(counter);
    const guint ladder = find_ladder(self, kind, from, stride);
    for (fmpz_sub(below, from, stride); fmpz_cmp(below, to) < 0; fmpz_sub(below, above, stride)) {
        fmpz_sub(counter, to, below);
        fmpz_divexact(counter, counter, stride);
        fmpz_add_ui(counter, counter, 1);
        const guint k = (guint)fmpz_bits(counter) - 1;
        fmpz_mul_2exp(above, stride, k);
        fmpz_add(above, above, below);
        fmpz_add(counter, below, stride);
        fmpz_sub(add_piece(self, counter)->to, above, stride);
        for (guint i = 0; i < 2 * k - 1; i++) {
            const guint height = i < k ? i : 2 * k - 2 - i;
            fmpz_mul_2exp(counter, stride, height);
            (i < k ? fmpz_add : fmpz_sub)(counter, i < k ? below : above, counter);
            add_column(self, counter, CP_COLUMN_INNER, ladder, height);
        }
    }
}

static gboolean is_retained_by_refine(const fmpz_t counter, const fmpz_t from, const fmpz_t to)
{
    cp_auto_fmpz(place);
    cp_auto_fmpz(left);
    cp_auto_fmpz(span);
    fmpz_sub(place, counter, from);
    fmpz_add_ui(place, place, 1);
    fmpz_sub(left, to, from);
    fmpz_add_ui(left, left, 2);
    for (;;) {
        fmpz_one_2exp(span, fmpz_bits(left) - 1);
        if (fmpz_cmp(place, span) < 0)
            break;
        fmpz_sub_ui(span, span, 1);
        fmpz_sub(place, place, span);
        fmpz_sub(left, left, span);
    }
    fmpz_sub(span, span, place);
    return fmpz_popcnt(place) == 1 || fmpz_popcnt(span) == 1;
}

/* Isolate: the start ends a piece, unless it is retained anyway. */
static void add_interval(Builder *self, const fmpz_t from, const fmpz *to, guint interval)
{
    add_band(self, from, to, interval);
    if (fmpz_is_zero(from) || (self->process->is_bounded && fmpz_equal(from, self->process->bound))) {
        const CpRungKind kind = fmpz_is_zero(from) ? CP_RUNG_OFF_FLOOR : CP_RUNG_OFF_BOUND;
        fmpz_set(add_piece(self, from)->to, from);
        add_column(self, from, CP_COLUMN_HELD, find_ladder(self, kind, from, self->one), 0);
        return;
    }
    cp_auto_fmpz(rest);
    fmpz_set(rest, from);
    if (fmpz_cmp(self->start, from) > 0 &&
        (to == NULL || (fmpz_cmp(self->start, to) < 0 && !is_retained_by_refine(self->start, from, to)))) {
        refine(self, from, self->start, CP_RUNG_STEPS, self->one);
        fmpz_add_ui(rest, self->start, 1);
    }
    if (to != NULL) {
        refine(self, rest, to, CP_RUNG_STEPS, self->one);
        return;
    }
    add_piece(self, rest)->is_open = TRUE;
    add_column(self, rest, CP_COLUMN_OPEN, find_ladder(self, CP_RUNG_DESCENT, rest, self->one), 0);
}

/* Every pass of every interval from `from` to `to`, within one stretch that repeats. */
static void spell_out(Builder *self, const CpStretch *stretch, const fmpz_t from, const fmpz_t to)
{
    cp_auto_fmpz(next);
    cp_auto_fmpz(end);
    for (fmpz_set(next, from); fmpz_cmp(next, to) <= 0 && has_room(self); fmpz_add_ui(next, end, 1)) {
        const CpRun *run = cp_stretch_run_at(stretch, next);
        fmpz_sub(end, next, stretch->from);
        fmpz_mod(end, end, stretch->period);
        fmpz_sub(end, next, end);
        fmpz_add(end, end, run->offset);
        fmpz_add(end, end, run->length);
        fmpz_sub_ui(end, end, 1);
        if (fmpz_cmp(end, to) > 0)
            fmpz_set(end, to);
        add_interval(self, next, end, run->interval);
    }
}

/* Of many whole periods, the first and the last are spelled out; between them, the last value of each jumps
 * whole periods. */
static void add_periods(Builder *self, const CpStretch *stretch, const fmpz_t from, const fmpz_t to)
{
    cp_auto_fmpz(first);
    cp_auto_fmpz(last);
    fmpz_sub(last, to, from);
    fmpz_fdiv_q(last, last, stretch->period);
    if (fmpz_cmp_ui(last, MAX(MAX_SPELLED_BANDS / stretch->n_runs, 3)) < 0) {
        spell_out(self, stretch, from, to);
        return;
    }
    fmpz_add(first, from, stretch->period);
    fmpz_sub_ui(last, first, 2);
    spell_out(self, stretch, from, last);
    fmpz_sub_ui(first, first, 1);
    fmpz_sub(last, to, stretch->period);
    add_band(self, first, last, CP_NO_INDEX);
    refine(self, first, last, CP_RUNG_PERIODS, stretch->period);
    fmpz_add_ui(first, last, 1);
    spell_out(self, stretch, first, to);
}

static void add_periodic_stretch(Builder *self, const CpStretch *stretch)
{
    cp_auto_fmpz(periods);
    cp_auto_fmpz(end);
    cp_auto_fmpz(next);
    fmpz_sub(periods, self->start, stretch->from);
    fmpz_fdiv_q(periods, periods, stretch->period);
    if (fmpz_sgn(periods) < 0 || (!stretch->is_open && fmpz_cmp(self->start, stretch->to) > 0)) {
        fmpz_zero(periods);
        if (!stretch->is_open) {
            add_periods(self, stretch, stretch->from, stretch->to);
            return;
        }
    }
    if (stretch->is_open && !self->options->reaches_start) {
        fmpz_submul(self->start, periods, stretch->period);
        fmpz_swap(self->retained->start_periods, periods);
    }
    /* The start's period is the last of a run, and so is spelled out. */
    fmpz_add(next, stretch->from, stretch->period);
    fmpz_addmul(next, periods, stretch->period);
    fmpz_sub_ui(end, next, 1);
    add_periods(self, stretch, stretch->from, end);
    if (stretch->is_open)
        add_column(self, next, CP_COLUMN_NEXT_PERIOD,
                   find_ladder(self, CP_RUNG_DESCENT, next, stretch->period), 0);
    else
        add_periods(self, stretch, next, stretch->to);
}

static guint find_column(const CpRetained *retained, const fmpz_t counter)
{
    return cp_last_up_to(cp_retained_column(retained, 0)->counter, sizeof(CpChainColumn),
                         retained->columns->len, counter);
}

static void number_rungs(const Builder *self)
{
    CpRetained *retained = self->retained;
    for (guint l = 0; l < self->ladders->len; l++) {
        Ladder *ladder = &g_array_index(self->ladders, Ladder, l);
        ladder->first_rung = retained->rungs->len;
        for (guint height = 0; height < ladder->n_rungs; height++) {
            CpRung *rung = append(retained->rungs);
            rung->kind = ladder->kind;
            rung->height = height;
            fmpz_set(rung->counter, cp_retained_column(retained, ladder->column)->counter);
            fmpz_set(rung->period, ladder->period);
        }
    }
}

static void link_columns(const Builder *self)
{
    const CpRetained *retained = self->retained;
    cp_auto_fmpz(jump);
    cp_auto_fmpz(landing);
    for (guint c = 0; c < retained->columns->len; c++) {
        CpChainColumn *column = cp_retained_column(retained, c);
        column->successor[CP_JUMP_DOWN] = column->successor[CP_JUMP_UP] = CP_NO_INDEX;
        if (column->kind == CP_COLUMN_END) {
            column->table = CP_NO_INDEX;
            continue;
        }
        const Ladder *ladder =
            &g_array_index(self->ladders, Ladder, g_array_index(self->ladder_of_column, guint, c));
        fmpz_mul_2exp(jump, ladder->period, column->table);
        column->table += ladder->first_rung;
        fmpz_sub(landing, column->counter, jump);
        if (ladder->kind != CP_RUNG_OFF_FLOOR)
            column->successor[CP_JUMP_DOWN] = find_column(retained, landing);
        fmpz_add(landing, column->counter, jump);
        if (column->kind == CP_COLUMN_INNER || ladder->kind == CP_RUNG_OFF_FLOOR)
            column->successor[CP_JUMP_UP] = find_column(retained, landing);
    }
}

static Builder builder_start(const CpProcess *process, const CpRetainedOptions *options)
{
    CpRetained *retained = g_new0(CpRetained, 1);
    retained->bands = array_new(sizeof(CpChainBand), (GDestroyNotify)band_clear);
    retained->pieces = array_new(sizeof(CpChainPiece), (GDestroyNotify)piece_clear);
    retained->columns = array_new(sizeof(CpChainColumn), (GDestroyNotify)column_clear);
    retained->rungs = array_new(sizeof(CpRung), (GDestroyNotify)rung_clear);
    Builder self = {.process = process,
                    .options = options,
                    .retained = retained,
                    .ladders = array_new(sizeof(Ladder), NULL),
                    .ladder_of_key = g_hash_table_new(NULL, NULL),
                    .ladder_of_column = array_new(sizeof(guint), NULL)};
    fmpz_one(self.one);
    return self;
}

static CpRetained *builder_finish(Builder *self, GError **error)
{
    if (has_room(self)) {
        number_rungs(self);
        link_columns(self);
        self->retained->start_column = find_column(self->retained, self->start);
    } else {
        g_set_error(error, CP_ERROR, CP_ERROR_LIMIT,
                    "the compressed chain would retain more than %d counter values", MAX_COLUMNS);
        g_clear_pointer(&self->retained, cp_retained_free);
    }
    fmpz_clear(self->start);
    g_array_unref(self->ladders);
    g_array_unref(self->ladder_of_column);
    g_hash_table_unref(self->ladder_of_key);
    return self->retained;
}

CpRetained *cp_retained_new(const CpProcess *process, const CpRetainedOptions *options, GError **error)
{
    Builder self = builder_start(process, options);
    if (!process->floor_stays)
        add_column(&self, self.start, CP_COLUMN_END, CP_NO_INDEX, 0);
    fmpz_set(self.start, options->start);
    for (guint i = 0; i < process->n_stretches && has_room(&self); i++) {
        const CpStretch *stretch = &process->stretches[i];
        if (stretch->is_periodic)
            add_periodic_stretch(&self, stretch);
        else
            add_interval(&self, stretch->from, stretch->is_open ? NULL : stretch->to,
                         stretch->runs[0].interval);
    }
    if (process->is_bounded && !process->bound_stays)
        add_column(&self, process->bound, CP_COLUMN_END, CP_NO_INDEX, 0);
    return builder_finish(&self, error);
}

CpRetained *cp_retained_new_gap(const CpProcess *process, const fmpz_t counter, const fmpz_t period,
                                const CpRetainedOptions *options, GError **error)
{
    Builder self = builder_start(process, options);
    cp_auto_fmpz(from);
    cp_auto_fmpz(to);
    fmpz_sub(from, counter, period);
    add_column(&self, from, CP_COLUMN_END, CP_NO_INDEX, 0);
    fmpz_add_ui(from, from, 1);
    fmpz_sub_ui(to, counter, 1);
    spell_out(&self, &process->stretches[cp_process_find_stretch(process, counter)], from, to);
    add_column(&self, counter, CP_COLUMN_END, CP_NO_INDEX, 0);
    return builder_finish(&self, error);
}

void cp_retained_free(CpRetained *retained)
{
    if (retained == NULL)
        return;
    g_array_unref(retained->bands);
    g_array_unref(retained->pieces);
    g_array_unref(retained->columns);
    g_array_unref(retained->rungs);
    fmpz_clear(retained->start_periods);
    g_free(retained);
}
