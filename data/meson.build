datadir = get_option('datadir')
# Where the tree is served, for AppStream's links. The project has no public address yet, so this is a reserved one.
site = 'https://example.org/counterpoint'
release_date = '2026-12-25'

configure_file(input: app_id + '.desktop.in', output: app_id + '.desktop',
               configuration: {'bindir': get_option('prefix') / get_option('bindir')},
               install_dir: datadir / 'applications')
metainfo = configure_file(input: app_id + '.metainfo.xml.in', output: app_id + '.metainfo.xml',
                          configuration: {'site': site, 'version': meson.project_version(), 'date': release_date},
                          install_dir: datadir / 'metainfo')
install_data(app_id + '.mime.xml', rename: app_id + '.xml', install_dir: datadir / 'mime/packages')
install_data('ocmdp.lang', install_dir: datadir / 'gtksourceview-5/language-specs')
install_subdir('../icons/hicolor', install_dir: datadir / 'icons')
install_subdir('examples', install_dir: datadir / 'counterpoint')
install_subdir('prism', install_dir: datadir / 'counterpoint')
install_data('../LICENSE', install_dir: datadir / 'doc/counterpoint')
install_subdir('../docs', install_dir: datadir / 'doc/counterpoint')

# The window reads its own compiled copy, in the build tree or installed. The other is for the desktop's tools.
install_data(app_id + '.gschema.xml', install_dir: datadir / 'glib-2.0/schemas')
schemas = custom_target(
  'gschemas.compiled', input: app_id + '.gschema.xml', output: 'gschemas.compiled',
  command: [find_program('glib-compile-schemas'), '--strict', '--targetdir=@OUTDIR@', meson.current_source_dir()],
  install: true, install_dir: datadir / 'counterpoint')
subdir('po')

install_man('help/counterpoint.1')
cli_page = custom_target(
  'counterpoint-cli.1', input: 'help/counterpoint-cli.1.in', output: 'counterpoint-cli.1',
  command: [find_program('help/man-page.py'), cli_program, '@INPUT@'], depend_files: 'help/commands.py', capture: true,
  install: true, install_dir: get_option('mandir') / 'man1')

completions = []
foreach shell, path : {'bash': 'bash-completion/completions/counterpoint-cli',
                       'zsh': 'zsh/site-functions/_counterpoint-cli',
                       'fish': 'fish/vendor_completions.d/counterpoint-cli.fish'}
  completions += custom_target(
    shell + '-completion', output: fs.name(path), command: [find_program('help/completion.py'), cli_program, shell],
    depend_files: 'help/commands.py', capture: true, install: true, install_dir: datadir / fs.parent(path))
endforeach

meson.add_install_script('../.ci/refresh-caches.sh', get_option('prefix') / datadir)

# The product, without the tests: what ./run builds, and what an installation needs.
installed_targets = [window_program, cli_program, z3_helper, public_library, cli_page, schemas] + completions + catalogues
alias_target('installed', installed_targets)
