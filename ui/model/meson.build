ui_sources += files('backdrop.c', 'board.c', 'canvas.c', 'commands.c', 'drag.c', 'finder.c',
  'label-editor.c', 'label-fields.c', 'menu.c', 'model-view.c', 'outline.c', 'pointer.c', 'view-commands.c')
