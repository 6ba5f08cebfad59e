cli_sources = files('answer.c', 'input.c', 'interrupt.c', 'output.c', 'progress.c', 'strategy-table.c')
cli_sources += files('verify.c')
cli_sources += files('chain.c')
cli_sources += files('synth.c')
