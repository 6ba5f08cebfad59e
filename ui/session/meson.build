ui_sources += files('analysis.c', 'compilation.c', 'description.c', 'history.c', 'job.c', 'meaning.c',
  'session.c')
ui_sources += files('sample-job.c')
