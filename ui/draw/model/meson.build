draw_sources += files('clutter.c', 'hit.c', 'labels.c', 'lattice-spread.c', 'lattice-tidy.c', 'layout.c', 'listing.c',
                      'paint.c', 'parts.c', 'payments.c', 'picture.c', 'route.c', 'scene.c', 'stretch.c', 'tikz.c',
                      'words.c')
draw_sources += files('squeeze.c')
