/* Compiling for the session: at once where that is quick, and else on a worker. */
#pragma once

#include "core/model/model.h"

/* Sets `*is_whole` to FALSE, and gives a faulty model of what it got to, where it would hold up a frame. */
CpModel *cp_compile_briefly(const CpDocument *document, gboolean *is_whole);

typedef struct CpCompilation CpCompilation;

/* `done` borrows the model. */
typedef void (*CpCompiledFunc)(gpointer owner, const CpModel *model);

CpCompilation *cp_compilation_new(CpCompiledFunc done, gpointer owner);
void cp_compilation_free(CpCompilation *compilation);

typedef enum {
    CP_COMPILE_AS_IT_IS,
    CP_COMPILE_COMPLETING, /* the model is that of the document with its strategies made whole */
    CP_COMPILE_IN_DRAG,    /* work under way is left to finish */
} CpCompileMode;

void cp_compilation_start(CpCompilation *compilation, const CpDocument *document, CpCompileMode mode);
void cp_compilation_cancel(CpCompilation *compilation);
