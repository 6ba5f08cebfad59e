executable('plain-ladder', 'plain-ladder.c', dependencies: core, override_options: ['optimization=3'])
executable('enumerate', 'enumerate.c', dependencies: test_support)
if gui_missing.length() == 0
  executable('window', 'window.c', dependencies: harness)
endif
