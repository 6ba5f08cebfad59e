/* A strategy as a table for print: intervals across, states down, broken into as many blocks as it takes. */
#pragma once

#include "core/model/model.h"
#include "ui/draw/common/picture.h"

/* The strategy must fit the model; the picture keeps what it needs of both. It is at most `room` wide. */
CpPicture *cp_strategy_figure_new(const CpModel *model, const CpStrategy *strategy, double room);
