test_environment = environment({
  'G_DEBUG': 'fatal-warnings',
  'G_SLICE': 'always-malloc',
  'CP_SOURCE_DIR': meson.project_source_root(),
  'CP_BUILD_DIR': meson.project_build_root(),
})

# Tests run these programs, or use code that does.
test_programs = [cli_program, z3_helper]

subdir('support')

# A folder lists its tests here as 'folder/name': [dependencies], for the program folder/test-name.c.
unit_tests = {}
subdir('base')
subdir('disk')
subdir('text')
subdir('graph')
subdir('document')
subdir('question')
subdir('model')
subdir('edit')
subdir('arith')
subdir('chain')
subdir('decide')
subdir('synth')
subdir('explore')
subdir('exchange/export')
subdir('exchange/prism')
subdir('exchange/generate')
subdir('draw')
subdir('session')
subdir('cli')
subdir('fuzz')

foreach name, dependencies : unit_tests
  parts = name.split('/')
  program = executable('test-' + parts[-2] + '-' + parts[-1], fs.parent(name) / 'test-' + parts[-1] + '.c',
                       dependencies: [test_support] + dependencies)
  test(parts[-1], program, depends: test_programs, suite: parts[-2], env: test_environment, protocol: 'tap',
       timeout: 600)
endforeach

subdir('library')
subdir('gui')
subdir('setup')
subdir('layers')
subdir('bench')
