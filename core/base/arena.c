#include "core/base/arena.h"

enum {
    SMALLEST_BLOCK = 1 << 12,
    LARGEST_BLOCK = 1 << 25, /* from this size on, malloc always gives a freed block back to the system */
};

struct CpArena {
    GPtrArray *blocks;
    char *free_space;
    gsize room, block_size;
};

CpArena *cp_arena_new(void)
{
    CpArena *arena = g_new(CpArena, 1);
    *arena = (CpArena){.blocks = g_ptr_array_new_with_free_func(g_free), .block_size = SMALLEST_BLOCK};
    return arena;
}

void cp_arena_free(CpArena *arena)
{
    g_ptr_array_unref(arena->blocks);
    g_free(arena);
}

gpointer cp_arena_take(CpArena *arena, gsize size)
{
    size = (size + sizeof(guint64) - 1) / sizeof(guint64) * sizeof(guint64);
    if (size > arena->room || arena->free_space == NULL) {
        arena->room = MAX(size, arena->block_size);
        arena->free_space = g_malloc0(arena->room);
        g_ptr_array_add(arena->blocks, arena->free_space);
        arena->block_size = MIN(2 * arena->block_size, LARGEST_BLOCK);
    }
    char *taken = arena->free_space;
    arena->free_space += size;
    arena->room -= size;
    return taken;
}
