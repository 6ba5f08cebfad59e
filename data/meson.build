datadir = get_option('datadir')

configure_file(input: app_id + '.desktop.in', output: app_id + '.desktop',
               configuration: {'bindir': get_option('prefix') / get_option('bindir')},
               install_dir: datadir / 'applications')
install_data(app_id + '.metainfo.xml', install_dir: datadir / 'metainfo')
install_data(app_id + '.mime.xml', rename: app_id + '.xml', install_dir: datadir / 'mime/packages')
install_data('ocmdp.lang', install_dir: datadir / 'gtksourceview-5/language-specs')
install_subdir('../icons/hicolor', install_dir: datadir / 'icons')
install_subdir('examples', install_dir: datadir / 'counterpoint')
install_subdir('prism', install_dir: datadir / 'counterpoint')
install_data('../LICENSE', install_dir: datadir / 'doc/counterpoint')
install_subdir('../docs', install_dir: datadir / 'doc/counterpoint')

install_man('man/counterpoint.1')
cli_page = custom_target(
  'counterpoint-cli.1', input: 'man/counterpoint-cli.1.in', output: 'counterpoint-cli.1',
  command: [find_program('../.ci/man-page.py'), cli_program, '@INPUT@'], capture: true,
  install: true, install_dir: get_option('mandir') / 'man1')

meson.add_install_script('../.ci/refresh-caches.sh', get_option('prefix') / datadir)

# The product, without the tests: what ./run builds, and what an installation needs.
alias_target('installed', window_program, cli_program, z3_helper, public_library, cli_page)
