core_sources += files('action-words.c', 'actions.c', 'clipboard.c', 'drawing.c', 'looks.c', 'namer.c',
  'paste.c', 'references.c')
