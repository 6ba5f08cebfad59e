core_sources += files('drift.c', 'remainder.c', 'tail-average.c', 'tail-guess.c', 'tail-tallies.c',
                      'tail-terms.c', 'tail.c')
