gui_dependencies = [ui, test_support, dependency('gtk4-x11', include_type: 'system', required: false, disabler: true),
                    dependency('xtst', required: false, disabler: true), dependency('x11', required: false, disabler: true)]
harness = declare_dependency(
  link_with: static_library('harness', 'drawing.c', 'events.c', 'find.c', 'harness.c', 'screenshot.c', 'x11.c',
                            dependencies: gui_dependencies),
  dependencies: gui_dependencies)

# 'name': [further sources], for the program test-name.c.
gui_tests = {
  'canvas': [], 'canvas-keys': [], 'chain': [], 'exchange': [], 'explore': [], 'files': [], 'gallery': [],
  'recovery': [], 'sidebar': [], 'strip': ['strip-driver.c'], 'synthesis': [], 'tutorial': ['strip-driver.c'],
}

# GTK's file chooser and GLib's table of quarks leak, in stacks too short for a suppression to tell from ours.
gui_environment = test_environment
gui_environment.append('LSAN_OPTIONS', 'detect_leaks=0')

foreach name, sources : gui_tests
  program = executable('test-gui-' + name, 'test-' + name + '.c', sources, dependencies: [harness, cli_support])
  test(name, program, suite: 'gui', env: gui_environment, protocol: 'tap', timeout: 900)
endforeach
