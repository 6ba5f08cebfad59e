executable('plain-ladder', 'plain-ladder.c', dependencies: core, override_options: ['optimization=3'])
executable('enumerate', 'enumerate.c', dependencies: test_support)
executable('window', 'window.c', dependencies: harness)
