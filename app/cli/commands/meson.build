cli_sources += files('chain.c', 'distribution.c', 'export.c', 'generate.c', 'import.c', 'simulate.c', 'sweep.c',
                     'synth.c', 'verify.c')
