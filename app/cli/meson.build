cli_sources = files('answer.c', 'class-options.c', 'deliver.c', 'figure-options.c', 'input.c', 'interrupt.c', 'output.c',
                    'plots.c', 'progress.c', 'range-options.c', 'reasons.c', 'strategy-table.c', 'synth-report.c', 'watchdog.c')
subdir('commands')
