draw_sources += files('counter-axis.c', 'curve.c', 'figure.c', 'paint.c', 'picture.c', 'scene.c', 'table.c')
