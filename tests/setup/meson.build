test('setup', find_program('test-setup.py'), suite: 'setup', env: test_environment, timeout: 900)
test('install', find_program('test-install.py'), suite: 'setup', env: test_environment, timeout: 900,
     depends: installed_targets)
test('translations', find_program('test-translations.py'), suite: 'setup', env: test_environment)
