/* The compressed chain as a picture for export, with a TikZ form. */
#pragma once

#include "core/model/model.h"
#include "ui/draw/common/picture.h"

/* Builds the chain of a sound model under a strategy that fits it, and shows it as the document's `view
 * chain` lines say. With a `room` above 0 it is a figure of that width, with no caption. NULL with
 * CP_ERROR_STOPPED or CP_ERROR_LIMIT. Any thread may call it. */
CpPicture *cp_chain_picture_new(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy,
                                double room, const CpControl *control, GError **error);

/* Of CpChainArrow: those of such a picture. NULL if it shows the stages. */
const GPtrArray *cp_chain_picture_arrows(const CpPicture *picture);
