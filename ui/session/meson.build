ui_sources += files('analysis.c', 'history.c', 'job.c', 'session.c')
