/* Fitting a drawing to a page by moving its states closer, so that its labels can keep their size. */
#pragma once

#include "ui/draw/model/scene.h"

/* The narrowest such scene in which nothing is crowded, or the first that is at most `width` wide. */
CpScene *cp_scene_squeeze(const CpScene *scene, double width, const CpControl *control);
