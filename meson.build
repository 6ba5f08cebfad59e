project('counterpoint', 'c', version: '0.1.0', license: 'MIT', meson_version: '>= 1.0',
        default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized'])

cc = meson.get_compiler('c')
fs = import('fs')

# The pins keep out what Debian 12 lacks, and keep newer versions free of deprecation warnings.
add_project_arguments(
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74', '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8', '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2', '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  '-Wno-unused-parameter', '-Wshadow', '-Wmissing-prototypes', '-Wstrict-prototypes', '-Wvla',
  language: 'c')

# GCC 12 mistakes the address of a fraction for that of its numerator, and so misjudges FLINT's array types.
add_project_arguments(cc.get_supported_arguments('-Wno-stringop-overread', '-Wno-stringop-overflow'),
                      language: 'c')

gio = dependency('gio-2.0', version: '>= 2.74', include_type: 'system')
json_glib = dependency('json-glib-1.0', include_type: 'system')
pangocairo = dependency('pangocairo', include_type: 'system')
adwaita = dependency('libadwaita-1', version: '>= 1.2', include_type: 'system')
sourceview = dependency('gtksourceview-5', version: '>= 5.6', include_type: 'system')
md4c = dependency('md4c', include_type: 'system')
z3 = dependency('z3', include_type: 'system')
libm = cc.find_library('m')

# FLINT 3 contains Arb. FLINT 2 has it as a second library, and neither has a pkg-config file there.
flint_package = dependency('flint', version: '>= 3', method: 'pkg-config', include_type: 'system', required: false)
if flint_package.found()
  # The pkg-config file of FLINT 3.0 leaves out the library itself.
  flint = [flint_package, cc.find_library('flint', dirs: flint_package.get_variable('libdir'))]
elif cc.has_header('flint/arb.h')
  flint = [cc.find_library('flint')]
else
  arb = cc.find_library('flint-arb', required: false)
  flint = [arb.found() ? arb : cc.find_library('arb'), cc.find_library('flint')]
endif
flint += [dependency('gmp', include_type: 'system'), dependency('mpfr', include_type: 'system')]

app_id = 'org.counterpoint.Counterpoint'
config = configuration_data()
config.set_quoted('CP_VERSION', meson.project_version())
config.set_quoted('CP_APP_ID', app_id)
config.set_quoted('CP_LIBEXECDIR', get_option('prefix') / get_option('libexecdir'))
config.set_quoted('CP_DATADIR', get_option('prefix') / get_option('datadir'))
config.set_quoted('CP_LOCALEDIR', get_option('prefix') / get_option('localedir'))
config.set_quoted('GETTEXT_PACKAGE', meson.project_name())
configure_file(output: 'config.h', configuration: config)
root_include = include_directories('.')

subdir('core')
subdir('ui')
subdir('app')
# Programs that link against the build tree look for the library in build/library.
custom_target(output: 'library', command: ['sh', '-c', 'rm -rf library && ln -s app/library library'],
              depends: public_library, build_by_default: true)
subdir('data')
subdir('tests')
