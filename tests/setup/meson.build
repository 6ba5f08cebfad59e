test('setup', find_program('test-setup.py'), suite: 'setup', env: test_environment, timeout: 900)
