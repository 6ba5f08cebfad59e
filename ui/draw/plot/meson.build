draw_sources += files('charts.c', 'choice-charts.c', 'frame.c', 'paint.c', 'picture.c', 'play-charts.c', 'plot.c',
                      'readout.c')
