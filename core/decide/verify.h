/* The value of a strategy and, where the question has a threshold, a proved verdict on it. */
#pragma once

#include "core/base/control.h"
#include "core/base/value.h"
#include "core/model/model.h"

typedef enum {
    CP_VERDICT_NONE, /* there is no threshold */
    CP_VERDICT_YES,
    CP_VERDICT_NO,
    CP_VERDICT_UNKNOWN,
} CpVerdict;

typedef enum {
    CP_METHOD_GRAPH,
    CP_METHOD_ENCLOSURE,
    CP_METHOD_RATIONAL,
    CP_METHOD_Z3,
    CP_METHOD_SEARCH,
} CpMethod;

typedef struct {
    guint digits;
    gboolean force_z3;     /* decide by the formula alone */
    const char *z3_helper; /* the path of counterpoint-z3; NULL where there is none */
} CpVerifyOptions;

typedef struct {
    CpValue value; /* always encloses the value, however the work ended */
    CpVerdict verdict;
    CpMethod method; /* what decided, or with no verdict what gave the value */
    char *reason;    /* NULL if complete; else why the verdict is unknown or digits are missing */
} CpVerification;

/* Takes a sound model and a strategy that fits it, and always gives a result. */
CpVerification *cp_verify(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy,
                          const CpVerifyOptions *options, const CpControl *control);
/* The same. Where only the search for a short fraction is left, and that is not over at once, `preview` first
 * gets a copy of the result so far to keep. */
typedef void (*CpPreviewFunc)(CpVerification *so_far, gpointer user_data);
CpVerification *cp_verify_with_preview(const CpModel *model, const CpQuestion *question,
                                       const CpStrategy *strategy, const CpVerifyOptions *options,
                                       const CpControl *control, CpPreviewFunc preview, gpointer user_data);
void cp_verification_free(CpVerification *verification);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpVerification, cp_verification_free)

/* The words of the JSON output. The verdict's is NULL for CP_VERDICT_NONE. */
const char *cp_verdict_name(CpVerdict verdict);
const char *cp_method_name(CpMethod method);

/* A sentence that tells a user what decided. */
const char *cp_verification_explain(const CpVerification *verification);
