# The product builds without these. While one is missing, each test below fails and says so.
gui_dependencies = [ui, test_support]
gui_missing = []
foreach name, package : {'gtk4-x11': 'libgtk-4-dev', 'x11': 'libx11-dev', 'xtst': 'libxtst-dev'}
  found = dependency(name, method: 'pkg-config', include_type: 'system', required: false)
  gui_dependencies += found
  gui_missing += found.found() ? [] : ['@0@ (@1@)'.format(name, package)]
endforeach

# ./run reads this, to know when to look for them again.
configure_file(output: 'missing.txt', capture: true, command: ['printf', '%s', ', '.join(gui_missing)])

# 'name': [further sources], for the program test-name.c.
gui_tests = {
  'canvas': [], 'canvas-keys': [], 'chain': [], 'exchange': [], 'explore': [], 'files': [], 'gallery': [],
  'desktop': [], 'paper': [], 'questions': [], 'recovery': [], 'sidebar': [], 'strip': ['strip-driver.c'],
  'synthesis': [], 'text': [], 'tutorial': ['strip-driver.c'], 'work': ['strip-driver.c'],
}

# GTK's file chooser and GLib's table of quarks leak, in stacks too short for a suppression to tell from ours.
gui_environment = test_environment
gui_environment.append('LSAN_OPTIONS', 'detect_leaks=0')

if gui_missing.length() > 0
  foreach name, sources : gui_tests
    test(name, find_program('missing.sh'), args: [', '.join(gui_missing)], suite: 'gui')
  endforeach
  subdir_done()
endif

harness = declare_dependency(
  link_with: static_library('harness', 'drawing.c', 'events.c', 'find.c', 'harness.c', 'plots.c', 'screenshot.c', 'x11.c',
                            dependencies: gui_dependencies),
  dependencies: gui_dependencies)

foreach name, sources : gui_tests
  program = executable('test-gui-' + name, 'test-' + name + '.c', sources, dependencies: [harness, cli_support])
  test(name, program, depends: test_programs + [window_program, schemas], suite: 'gui', env: gui_environment, protocol: 'tap', timeout: 900)
endforeach
