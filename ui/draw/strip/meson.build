draw_sources += files('counter-axis.c', 'curve.c', 'paint.c', 'picture.c', 'scene.c', 'table.c')
