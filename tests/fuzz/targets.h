/* Each takes any bytes, and aborts only if the product breaks a promise. */
#pragma once

#include "core/model/model.h"

void fuzz_document(const char *bytes, gsize length);
void fuzz_prism(const char *bytes, gsize length);
void fuzz_table(const char *bytes, gsize length);

/* What must hold of every document that opens, however it was made. */
void fuzz_check_document(const CpDocument *document);
