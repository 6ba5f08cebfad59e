/* The two laws behind a simulation's confidence intervals. */
#pragma once

#include <glib.h>

/* Clopper and Pearson's lower end: the chance at which so many hits or more in `n` trials have the chance
 * `risk`. */
double cp_binomial_lower_end(guint64 hits, guint64 n, double risk);

/* Student's t lies within this distance of 0 with the chance `level`. It has at least 1 degree of freedom. */
double cp_student_radius(guint64 degrees, double level);
