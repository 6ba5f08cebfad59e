ui_sources += files('analysis.c', 'compilation.c', 'description.c', 'history.c', 'job.c', 'session.c')
ui_sources += files('sample-job.c')
