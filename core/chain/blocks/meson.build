core_sources += files('block.c', 'blocks.c', 'factors.c', 'ladder.c', 'long-block.c', 'precision.c', 'walk.c')
