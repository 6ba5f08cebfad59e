/* `synth --at`: the value of each action at some configurations. */
#pragma once

#include "app/cli/command.h"
#include "core/synth/class/request.h"
#include "core/synth/standing/reasons.h"

typedef struct CpReasonsRequest CpReasonsRequest;

/* Each text is STATE,COUNTER. NULL if a fault was reported. */
CpReasonsRequest *cp_reasons_request_read(CpInvocation *invocation, const CpModel *model,
                                          const char *const *texts);
void cp_reasons_request_free(CpReasonsRequest *request);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpReasonsRequest, cp_reasons_request_free)

/* Works them out, and prints them or adds `at`. FALSE, with a note, if they could not be had. */
gboolean cp_reasons_request_answer(const CpReasonsRequest *request, const CpInvocation *invocation,
                                   const CpSynthesis *synthesis);
