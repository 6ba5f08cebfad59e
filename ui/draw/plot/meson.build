draw_sources += files('frame.c', 'paint.c', 'picture.c', 'plot.c', 'readout.c')
