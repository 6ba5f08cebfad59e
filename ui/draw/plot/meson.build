draw_sources += files('charts.c', 'frame.c', 'paint.c', 'picture.c', 'plot.c', 'readout.c')
