/* What `synth` found, in JSON and in text. */
#pragma once

#include "app/cli/command.h"
#include "core/synth/class/request.h"

void cp_synthesis_add(const CpInvocation *invocation, const CpModel *model, const CpStrategyClass *chosen,
                      const CpSynthesis *synthesis);
void cp_synthesis_print(CpInvocation *invocation, const CpModel *model, const CpStrategyClass *chosen,
                        const CpSynthesis *synthesis);
