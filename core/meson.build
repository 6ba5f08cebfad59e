# From the bottom up: a folder includes only from those above it in this list.
core_sources = []
subdir('base')
subdir('text')
subdir('graph')
subdir('arith/number')
subdir('arith/dense')
subdir('arith/sparse')
subdir('document')
subdir('question')
subdir('model')
subdir('edit/lines')
subdir('edit/drawing')
subdir('edit/strategy')
subdir('chain/process')
subdir('chain/solve')
subdir('chain/compressed')
subdir('mdp')
subdir('decide')
subdir('synth/class')
subdir('synth/relax')
subdir('synth/find')
subdir('synth/prove')
subdir('synth/search')
subdir('explore')
subdir('exchange/prism')
subdir('exchange/export')
subdir('exchange/generate')

core_dependencies = [gio, flint, libm]
core_library = static_library('cp-core', core_sources, include_directories: root_include,
                              dependencies: core_dependencies, gnu_symbol_visibility: 'hidden')
core = declare_dependency(link_with: core_library, include_directories: root_include,
                          dependencies: core_dependencies)
