core_sources = []
subdir('base')
subdir('document')
subdir('model')
subdir('edit')
subdir('io')
subdir('arith')
subdir('chain')
subdir('decide')
subdir('synth')
subdir('explore')
subdir('export')
subdir('prism')
subdir('generate')

core_dependencies = [gio, flint, libm]
core_library = static_library('cp-core', core_sources, include_directories: root_include,
                              dependencies: core_dependencies, gnu_symbol_visibility: 'hidden')
core = declare_dependency(link_with: core_library, include_directories: root_include,
                          dependencies: core_dependencies)
