/* What the caller hears while the search runs, and the result that it gets at the end. */
#pragma once

#include "core/synth/find/record.h"

/* Any thread may tell it of a better strategy or limit. */
typedef struct CpReport CpReport;

CpReport *cp_report_new(const CpProblem *problem, const CpSynthOptions *options);
void cp_report_free(CpReport *report);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpReport, cp_report_free)

/* A CpRecordFunc. */
void cp_report_record(const CpRecord *record, gpointer report);
void cp_report_limit(CpReport *report, const arf_t limit);

/* The value, the limit and whether they are within the gap. `best` may be NULL. */
CpSynthesis *cp_synthesis_new(const CpProblem *problem, const CpRecord *best, const arf_t limit);
