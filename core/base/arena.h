/* Many small things that are freed together, with no cost for each. */
#pragma once

#include <glib.h>

typedef struct CpArena CpArena;

CpArena *cp_arena_new(void);
void cp_arena_free(CpArena *arena);

/* Zeroed, and aligned for pointers and integers. */
gpointer cp_arena_take(CpArena *arena, gsize size);
#define cp_arena_array(arena, Type, count) ((Type *)cp_arena_take((arena), sizeof(Type) * (gsize)(count)))
