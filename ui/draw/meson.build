draw_sources = files('theme.c')
draw_sources += files('shapes.c', 'text.c', 'viewport.c')
draw_sources += files('clutter.c', 'lattice-spread.c', 'lattice-tidy.c', 'model-hit.c', 'model-labels.c',
                      'model-layout.c', 'model-paint.c', 'model-picture.c', 'model-route.c', 'model-scene.c',
                      'model-stretch.c', 'model-tikz.c', 'model-words.c')
draw_sources += files('picture-file.c')
draw_sources += files('chain-arrows.c', 'chain-diagram.c', 'chain-frame.c', 'chain-layout.c', 'chain-paint.c',
                      'chain-picture.c', 'chain-tikz.c', 'chain-viewer.c', 'chain-words.c')
draw_sources += files('counter-axis.c', 'strategy-picture.c', 'strip-curve.c', 'strip-paint.c',
                      'strip-scene.c', 'strip-table.c')
draw_sources += files('plot.c', 'plot-frame.c', 'plot-paint.c')

draw_library = static_library('cp-draw', draw_sources, dependencies: [core, pangocairo])
draw = declare_dependency(link_with: draw_library, dependencies: [core, pangocairo])
