/* Fitting a drawing to a page by moving its states closer, so that its labels can keep their size. */
#pragma once

#include "ui/draw/model/scene.h"

/* The clearest such scene that is about `width` wide, and if possible no wider than `widest`. */
CpScene *cp_scene_squeeze(const CpScene *scene, double width, double widest, const CpControl *control);
