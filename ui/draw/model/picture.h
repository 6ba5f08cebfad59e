/* The drawing of a model, for exports and thumbnails. */
#pragma once

#include "core/model/model.h"
#include "ui/draw/common/picture.h"

/* Any model will do, a faulty one too. States that have no position are laid out first, which takes a while
 * for hundreds of them: call it off the main thread. NULL if it was stopped. It has a TikZ form. */
CpPicture *cp_model_picture_new(const CpModel *model, const CpControl *control);
/* The same, with its states moved closer if it is wider than a `room` above 0. If it is then still wider than
 * `widest`, its actions are listed under a bare graph. */
CpPicture *cp_model_figure_new(const CpModel *model, double room, double widest, const CpControl *control);
