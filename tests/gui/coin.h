/* A fair walk from 1, which gets to a bound B with probability 1/B. */
#pragma once

#define COIN                                                                                                 \
    "ocmdp 1\n"                                                                                              \
    "state q at (100, 100)\n"                                                                                \
    "action q toss -> q [+1], q [-1]\n"                                                                      \
    "start q at 1\n"                                                                                         \
    "objective max top *\n"
