/* What is wrong with a document, and where. */
#pragma once

#include <glib.h>

/* Names a line across edits, within one open document. */
typedef guint CpLineId;
#define CP_NO_LINE 0U

typedef enum {
    CP_FAULT_ERROR,    /* analysis refuses the document */
    CP_FAULT_STRATEGY, /* only the use of that one strategy is refused */
    CP_FAULT_QUESTION, /* only questions that are not asked would be refused */
    CP_FAULT_WARNING,
} CpSeverity;

typedef struct {
    CpSeverity severity;
    CpLineId line_id;   /* CP_NO_LINE where the fault is that a line is missing */
    guint line, column; /* both from 1; columns count characters */
    char *message;      /* what is wrong, and what would mend it */
} CpFault;

typedef struct CpFaults CpFaults;

CpFaults *cp_faults_new(void);
void cp_faults_free(CpFaults *faults);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpFaults, cp_faults_free)

void cp_faults_add(CpFaults *faults, CpSeverity severity, CpLineId line_id, guint line, guint column,
                   const char *format, ...) G_GNUC_PRINTF(6, 7);
guint cp_faults_count(const CpFaults *faults);
const CpFault *cp_faults_get(const CpFaults *faults, guint index);

/* The first fault of severity CP_FAULT_ERROR, or NULL. */
const CpFault *cp_faults_first_error(const CpFaults *faults);
