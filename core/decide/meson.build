core_sources += files('encode.c', 'equations.c', 'formula.c', 'statement.c', 'terms.c', 'verify.c', 'z3-client.c')
