/* A model whose every name would mean something else in some format. */
#pragma once

#define AWKWARD                                                                                              \
    "ocmdp 1\n"                                                                                              \
    "title 100% of \\u0041 <b> */\n"                                                                         \
    "counter \"#jobs_\" offset -1\n"                                                                         \
    "state \"=a,\\\"b\\\"\"\n"                                                                               \
    "state \"50% \\\\ <é>\"\n"                                                                              \
    "action \"=a,\\\"b\\\"\" \"x&y\" -> 1/3: \"=a,\\\"b\\\"\" [+2], 2/3: \"50% \\\\ <é>\" [-1]\n"           \
    "action \"=a,\\\"b\\\"\" module [-1] -> \"=a,\\\"b\\\"\"\n"                                              \
    "action \"50% \\\\ <é>\" on [+1] -> 1/2: \"=a,\\\"b\\\"\", 1/2: \"50% \\\\ <é>\"\n"                    \
    "bound 9\n"                                                                                              \
    "start \"=a,\\\"b\\\"\" at 2\n"                                                                          \
    "objective max top *\n"                                                                                  \
    "threshold 1/2\n"                                                                                        \
    "strategy mixed\n"                                                                                       \
    "  1: \"=a,\\\"b\\\"\" -> \"x&y\"\n"                                                                     \
    "  2..3: \"=a,\\\"b\\\"\" -> 1/4: \"x&y\", 3/4: module\n"                                                \
    "  4: \"=a,\\\"b\\\"\" -> \"x&y\"\n"                                                                     \
    "  repeat from 2\n"
