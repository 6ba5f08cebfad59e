/* What an import may take on, and how its faults tell the two files apart. */
#pragma once

#include "core/document/capacity.h"

/* The line_id of a fault whose line is one of the properties. */
#define CP_PRISM_IN_PROPERTIES 1U

/* Beside the limits of documents. docs/exchange.md states these. */
enum {
    CP_PRISM_MAX_TOKENS = 1000000,
    CP_PRISM_MAX_DEPTH = 200,    /* of an expression, with its formulas and constants written out */
    CP_PRISM_MAX_TERMS = 100000, /* likewise */
    CP_PRISM_MAX_BITS = 100000,
    CP_PRISM_MAX_VARIABLES = 500,
    CP_PRISM_MAX_STATES = 1000000,
    CP_PRISM_MAX_OUTCOMES = 10000000,
    CP_PRISM_MAX_STANDING = 4000000, /* pieces with no outcome */
    CP_PRISM_MAX_STARTS = 1000000,
    CP_PRISM_MAX_LISTED = 2000000, /* states with their counter values, to find those of a filter */
    CP_PRISM_MAX_WORK = 50000000,  /* terms evaluated */
    CP_PRISM_WORK_PER_STATE = 50000,
    /* Counter values that are taken one by one where something is not linear, in all states together. */
    CP_PRISM_SINGLES_IF_GUESSED = 20000,
    CP_PRISM_SINGLES_IF_NAMED = 500000,
};
