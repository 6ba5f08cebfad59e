/* Where the states are kept. There may be a million, so their values are packed and share an arena. */
#include "core/exchange/prism/space/space.h"

#include <string.h>

enum {
    MOST_BYTES_IN_A_VALUE = 10,
    GOES_ON = 0x80, /* in every byte of a value but its last */
};

static guint hash_state(gconstpointer key)
{
    const CpPrismState *state = key;
    guint64 hash = 0;
    for (guint i = 0; i < state->n_packed; i += sizeof hash) {
        guint64 word = 0;
        memcpy(&word, state->packed + i, MIN(sizeof word, state->n_packed - i));
        hash = (hash + word) * G_GUINT64_CONSTANT(0x9e3779b97f4a7c15);
        hash ^= hash >> 32;
    }
    return (guint)hash;
}

static gboolean equal_states(gconstpointer first, gconstpointer second)
{
    const CpPrismState *a = first, *b = second;
    return a->n_packed == b->n_packed && memcmp(a->packed, b->packed, a->n_packed) == 0;
}

static void clear_pieces(const CpPrismState *state)
{
    for (CpPrismPiece *piece = state->pieces; piece < state->pieces + state->n_pieces; piece++) {
        for (CpPrismSide side = CP_SIDE_LOW; side <= CP_SIDE_HIGH; side++) {
            fmpz_clear(piece->ends[side]);
            fmpz_clear(piece->extremes[side].value);
        }
        fmpz_clear(piece->stride);
    }
}

static void space_free(gpointer data)
{
    CpPrismSpace *space = data;
    GHashTableIter known;
    g_hash_table_iter_init(&known, space->known);
    for (gpointer state; g_hash_table_iter_next(&known, &state, NULL);)
        if (((const CpPrismState *)state)->pieces != NULL)
            clear_pieces(state);
    g_hash_table_unref(space->known);
    g_ptr_array_unref(space->long_integers);
    g_array_unref(space->starts);
    cp_arena_free(space->arena);
    g_free(space);
}

CpPrismSpace *cp_prism_space_new(CpPrismContext *context, const CpPrismProgram *program,
                                 const GPtrArray *queries, const CpPrismCounter *counter)
{
    CpPrismSpace *space = g_new(CpPrismSpace, 1);
    *space = (CpPrismSpace){.context = context,
                            .program = program,
                            .counter = *counter,
                            .queries = queries,
                            .rewards = cp_prism_list(context),
                            .arena = cp_arena_new(),
                            .known = g_hash_table_new(hash_state, equal_states),
                            .states = cp_prism_list(context),
                            .starts = g_array_new(FALSE, FALSE, sizeof(CpPrismConfiguration)),
                            .long_integers = g_ptr_array_new_with_free_func((GDestroyNotify)fmpz_clear)};
    for (guint q = 0; q < queries->len; q++) {
        const CpPrismQuery *query = queries->pdata[q];
        space->is_timed = cp_prism_query_is_timed(query);
        space->is_endless |= space->is_timed || cp_prism_query_is_endless(query);
        if (query->reward != NULL && !g_ptr_array_find(space->rewards, query->reward, NULL))
            g_ptr_array_add(space->rewards, (gpointer)query->reward);
    }
    return cp_prism_own(context, space, space_free);
}

CpPrismState *cp_prism_space_state(CpPrismSpace *space, const slong *values)
{
    guint8 packed[CP_PRISM_MAX_VARIABLES * MOST_BYTES_IN_A_VALUE];
    CpPrismState key = {.packed = packed};
    for (guint v = 0; v < space->program->n_variables; v++) {
        ulong bits = values[v] < 0 ? ~((ulong)values[v] << 1) : (ulong)values[v] << 1;
        for (; bits >= GOES_ON; bits /= GOES_ON)
            packed[key.n_packed++] = (guint8)(bits | GOES_ON);
        packed[key.n_packed++] = (guint8)bits;
    }
    CpPrismState *state = g_hash_table_lookup(space->known, &key);
    if (state == NULL) {
        state = cp_arena_take(space->arena, sizeof *state + key.n_packed);
        state->packed = memcpy(state + 1, packed, key.n_packed);
        state->n_packed = key.n_packed;
        g_hash_table_add(space->known, state);
    }
    return state;
}

void cp_prism_state_values(slong *values, const CpPrismState *state)
{
    ulong bits = 0, scale = 1;
    for (guint i = 0; i < state->n_packed; i++) {
        bits += state->packed[i] % GOES_ON * scale;
        scale *= GOES_ON;
        if (state->packed[i] < GOES_ON) {
            *values++ = (slong)(bits % 2 != 0 ? ~(bits >> 1) : bits >> 1);
            bits = 0;
            scale = 1;
        }
    }
}

guint cp_prism_state_piece_from(const CpPrismState *state, const fmpz_t value)
{
    guint first = 0;
    for (guint past = state->n_pieces; first < past;) {
        const guint middle = (first + past) / 2;
        if (fmpz_cmp(state->pieces[middle].ends[CP_SIDE_HIGH], value) < 0)
            first = middle + 1;
        else
            past = middle;
    }
    return first;
}

const fmpz *cp_prism_space_integer(CpPrismSpace *space, const fmpz_t value)
{
    fmpz *copy = cp_arena_array(space->arena, fmpz, 1);
    fmpz_set(copy, value);
    if (COEFF_IS_MPZ(*copy))
        g_ptr_array_add(space->long_integers, copy);
    return copy;
}
