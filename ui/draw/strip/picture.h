/* A strategy as the counter strip draws it, for export. */
#pragma once

#include "core/model/model.h"
#include "ui/draw/common/picture.h"

/* The strategy must fit the model; the picture keeps what it needs of both. It has a TikZ form. */
CpPicture *cp_strategy_picture_new(const CpModel *model, const CpStrategy *strategy);
