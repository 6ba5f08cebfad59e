subdir('cli')
cli_library = static_library('cp-cli', cli_sources, dependencies: [draw, json_glib])
cli_program = executable('counterpoint-cli', 'cli/main.c', link_with: cli_library,
                         dependencies: [draw, json_glib], install: true)
z3_helper = executable('counterpoint-z3', 'z3/main.c', dependencies: z3, install: true,
                       install_dir: get_option('libexecdir'))

window_program = executable('counterpoint', 'counterpoint.c', dependencies: ui, install: true)

subdir('library')
