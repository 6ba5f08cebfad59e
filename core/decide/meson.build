core_sources += files('encode.c', 'equations.c', 'formula.c', 'verify.c', 'z3-client.c')
