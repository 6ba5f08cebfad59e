ui_sources += files('alternatives-page.c', 'curves-page.c', 'distribution-page.c', 'endings-page.c',
  'estimate-page.c', 'explore-view.c', 'fields.c', 'intervals-page.c', 'page.c', 'play-page.c',
  'table-export.c', 'plot-view.c', 'sweep-page.c', 'why-page.c')
