/* What labels a picture has, and where. */
#pragma once

#include "ui/draw/common/picture.h"
#include "ui/draw/common/text.h"

/* Paints it to nowhere. The boxes are for g_array_unref(). */
CpTextCensus cp_picture_take_census(const CpPicture *picture);
