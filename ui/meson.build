subdir('draw')
subdir('export')

ui_sources = []
subdir('session')
subdir('widgets')
subdir('model')
subdir('chain')
subdir('strip')
subdir('explore')
subdir('synthesis')
subdir('exchange')
subdir('sidebar')
subdir('window')

ui_library = static_library('cp-ui', ui_sources, dependencies: [exports, adwaita])
ui = declare_dependency(link_with: ui_library, dependencies: [exports, adwaita])
