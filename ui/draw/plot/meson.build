draw_sources += files('frame.c', 'paint.c', 'plot.c', 'readout.c')
