# The core is linked in with its symbols hidden, so only what the public header declares is exported.
# It is never unloaded, since a thread that has used it runs its code once more on ending.
public_library = shared_library('counterpoint', 'analysis.c', 'model.c', 'options.c', dependencies: core,
                                gnu_symbol_visibility: 'hidden', version: '0.1.0',
                                link_args: '-Wl,-z,nodelete', install: true)
public = declare_dependency(link_with: public_library, include_directories: include_directories('include'))
install_headers('include/counterpoint.h')

# Spelled out, since the target would bring in its own dependencies, which users of the header do not need.
import('pkgconfig').generate(name: 'counterpoint', libraries: ['-L${libdir}', '-lcounterpoint'],
                             description: 'Certified analysis of one-counter Markov decision processes')
