executable('plain-ladder', 'plain-ladder.c', dependencies: [core, dependency('dl')])
executable('enumerate', 'enumerate.c', dependencies: test_support)
if gui_missing.length() == 0
  executable('window', 'window.c', dependencies: harness)
endif
