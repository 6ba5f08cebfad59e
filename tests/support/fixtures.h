/* Documents, models and numbers for tests. Each function fails the test rather than return NULL. */
#pragma once

#include "core/base/value.h"
#include "core/model/model.h"

/* The path of tests/cases/NAME.ocmdp, and of a program in the build tree's app folder. */
char *fixture_path(const char *name);
char *fixture_program(const char *name);

/* Compiles de_DE.UTF-8, which has decimal commas, into the folder, and points LOCPATH there. */
void fixture_german_locale(const char *folder);

CpDocument *fixture_document(const char *text);
/* The model may have faults. */
CpModel *fixture_compile(const char *text);

/* These must be sound. `constants` is NULL or like "p=1/3 r=24". */
CpModel *fixture_model(const char *text);
CpModel *fixture_case(const char *name, const char *constants);

/* Of CpModel: every document of the gallery. */
GPtrArray *fixture_gallery(void);

/* The strategy of this name, or with NULL the selected one. */
CpStrategy *fixture_strategy(const CpModel *model, const char *name);

/* The value of the selected strategy. */
void fixture_value(CpValue *value, const CpModel *model, guint digits);

void fixture_number(fmpq_t number, const char *expression);
void assert_encloses(const CpValue *value, const fmpq_t number);
void assert_encloses_text(const CpValue *value, const char *expression);

void assert_contains(const char *text, const char *part);
