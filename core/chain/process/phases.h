/* The engine moves the counter by one at a time. A phase is a state, or a wide update on its way to one. */
#pragma once

#include <glib.h>

typedef struct {
    guint state;
    int steps_to_go; /* 0 in the state itself */
} CpPhase;

typedef enum {
    CP_JUMP_DOWN,
    CP_JUMP_UP,
} CpJumpDirection;
