manual_source = custom_target('best.c', input: '../../docs/library.md', output: 'best.c', capture: true,
                              command: ['sed', '-n', '/^```c$/,/^```$/{/^```/!p;}', '@INPUT@'])
manual_program = executable('best', manual_source, dependencies: public)

test('public', executable('test-public', 'test-public.c', dependencies: [public, gio, dependency('dl')]),
     depends: [manual_program, test_programs], suite: 'library', env: test_environment, protocol: 'tap',
     timeout: 600)
