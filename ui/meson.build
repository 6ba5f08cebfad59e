# From the bottom up: a folder includes only from those above it in this list, and from core.
draw_sources = []
subdir('draw/common')
subdir('draw/model')
subdir('draw/chain')
subdir('draw/strip')
subdir('draw/plot')
subdir('draw/export')

draw_library = static_library('cp-draw', draw_sources, dependencies: [core, pangocairo])
draw = declare_dependency(link_with: draw_library, dependencies: [core, pangocairo])

ui_sources = []
subdir('session')
subdir('widgets')
subdir('help')
subdir('text')
subdir('model')
subdir('chain')
subdir('strip')
subdir('synthesis')
subdir('exchange')
subdir('explore')
subdir('sidebar')
subdir('window')

ui_library = static_library('cp-ui', ui_sources, dependencies: [draw, adwaita, sourceview, md4c])
ui = declare_dependency(link_with: ui_library, dependencies: [draw, adwaita])
