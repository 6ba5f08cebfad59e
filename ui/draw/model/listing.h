/* A model whose labelled drawing is too wide for its page: the bare graph of its states, and its actions in
 * words under that. */
#pragma once

#include "ui/draw/common/picture.h"
#include "ui/draw/model/scene.h"

/* It is `room` wide. NULL where the model has too many states or actions for a page. */
CpPicture *cp_model_listing_new(const CpScene *scene, double room);
