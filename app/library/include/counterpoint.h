/* Certified analysis of one-counter Markov decision processes. See docs/library.md.
 *
 * All text is UTF-8, and numbers go in as expressions and come out as strings. A function that takes `error`
 * returns NULL or false when it fails, and then, unless `error` is NULL, sets it to a message that the caller
 * releases with free(). Objects may be used on any thread, and several threads may read one at once. */
#ifndef COUNTERPOINT_H
#define COUNTERPOINT_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

typedef struct CounterpointModel CounterpointModel;
typedef struct CounterpointOptions CounterpointOptions;
typedef struct CounterpointResult CounterpointResult;

typedef enum {
    COUNTERPOINT_VERDICT_NONE, /* there was nothing to decide */
    COUNTERPOINT_VERDICT_YES,
    COUNTERPOINT_VERDICT_NO,
    COUNTERPOINT_VERDICT_UNKNOWN
} CounterpointVerdict;

const char *counterpoint_version(void);

/* An .ocmdp document. Only bad syntax fails here; other faults fail the analysis. */
CounterpointModel *counterpoint_model_load(const char *path, char **error);
CounterpointModel *counterpoint_model_parse(const char *text, char **error);
/* Each function that frees accepts NULL. */
void counterpoint_model_free(CounterpointModel *model);

/* Changes a constant that the document declares. */
bool counterpoint_model_set_constant(CounterpointModel *model, const char *name, const char *expression,
                                     char **error);
/* Asks the question of this name, as an `ask` line does; with NULL, the `objective` line or else the first.
 */
bool counterpoint_model_set_question(CounterpointModel *model, const char *name, char **error);
/* That of the question now asked. It may begin with >=, >, <= or <, and NULL removes it. */
bool counterpoint_model_set_threshold(CounterpointModel *model, const char *expression, char **error);

/* With 15 digits, no time limit, the selected strategy, and pure strategies on the document's partition; or
 * all strategies, for a version 2 document that has none. */
CounterpointOptions *counterpoint_options_new(void);
void counterpoint_options_free(CounterpointOptions *options);

/* Significant digits, from 1 to 100000. */
void counterpoint_options_set_digits(CounterpointOptions *options, unsigned digits);
/* For each analysis; 0 for no limit. */
void counterpoint_options_set_timeout(CounterpointOptions *options, double seconds);
/* The strategy to analyse; NULL for the selected one. */
void counterpoint_options_set_strategy(CounterpointOptions *options, const char *name);

/* The class to search: one partition, as in "1..7, 8..", or NULL for the document's; or else every partition
 * into at most `count` intervals whose finite ones hold at most `size` values; or else all strategies,
 * with any memory and any mixing. The last call holds. */
void counterpoint_options_set_partition(CounterpointOptions *options, const char *partition);
void counterpoint_options_set_intervals(CounterpointOptions *options, unsigned count, const char *size,
                                        bool cyclic);
void counterpoint_options_set_any(CounterpointOptions *options);
void counterpoint_options_set_randomised(CounterpointOptions *options, bool randomised);
/* Optimise, even if there is a threshold. */
void counterpoint_options_set_best(CounterpointOptions *options, bool best);

/* Stops every analysis that uses these options, now or later. Call it from another thread. */
void counterpoint_options_stop(CounterpointOptions *options);

/* `options` may be NULL. An analysis that was stopped still gives a result, whose reason says so. */
CounterpointResult *counterpoint_verify(const CounterpointModel *model, const CounterpointOptions *options,
                                        char **error);
CounterpointResult *counterpoint_synthesise(const CounterpointModel *model,
                                            const CounterpointOptions *options, char **error);
/* The long-run share of time for which the counter is at least `from` and, unless `to` is NULL, at most `to`,
 * from the start of the question asked. A play that ends rests at that end. */
CounterpointResult *counterpoint_distribution(const CounterpointModel *model,
                                              const CounterpointOptions *options, const char *from,
                                              const char *to, char **error);
/* The best of all from a state at a counter value, with the value of each action there. The result is optimal
 * if that is proved, and else holds the values of the best strategy found. */
CounterpointResult *counterpoint_explain(const CounterpointModel *model, const CounterpointOptions *options,
                                         const char *state, const char *counter, char **error);
void counterpoint_result_free(CounterpointResult *result);

/* The strings below last as long as the result. */
CounterpointVerdict counterpoint_result_verdict(const CounterpointResult *result);
/* "probability", "total" or "average". */
const char *counterpoint_result_measure(const CounterpointResult *result);
/* Decimals that enclose the value, and may be negative, "inf" or "-inf"; NULL if a search found no strategy.
 */
const char *counterpoint_result_lower(const CounterpointResult *result);
const char *counterpoint_result_upper(const CounterpointResult *result);
/* The fraction where it is proved and short, "inf" or "-inf" where that is proved, else NULL. */
const char *counterpoint_result_exact(const CounterpointResult *result);
/* "graph", "enclosure", "rational", "z3" or "search". */
const char *counterpoint_result_method(const CounterpointResult *result);
/* Why the work stopped, the verdict is unknown or the class is empty; else NULL. */
const char *counterpoint_result_reason(const CounterpointResult *result);

/* These are NULL or false unless a search found a strategy: a proved bound on every strategy of the class,
 * whether the one found comes within a relative 1e-9 of it, and the document with that one selected as
 * `best`. */
const char *counterpoint_result_limit(const CounterpointResult *result);
bool counterpoint_result_is_optimal(const CounterpointResult *result);
const char *counterpoint_result_document(const CounterpointResult *result);

/* Of a search, its class in words; of an action, its name; else NULL. */
const char *counterpoint_result_name(const CounterpointResult *result);
/* These results belong to this one. After a search of a narrower class: the best of all strategies, as far as
 * a short search got, or NULL. */
const CounterpointResult *counterpoint_result_best_of_all(const CounterpointResult *result);
/* From counterpoint_explain(): each action on offer, and then NULL. Those tied for best are optimal. */
const CounterpointResult *counterpoint_result_action(const CounterpointResult *result, unsigned index);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif
