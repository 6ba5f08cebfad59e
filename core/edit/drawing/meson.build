core_sources += files('action-words.c', 'actions.c', 'clipboard.c', 'deletion.c', 'drawing.c',
  'inventory.c', 'looks.c', 'namer.c', 'paste.c', 'question-references.c', 'references.c',
  'reward-references.c', 'time.c')
