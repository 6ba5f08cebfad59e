ui_sources += files('application.c', 'disk.c', 'files.c', 'gallery.c', 'note-bar.c', 'shortcuts.c', 'start-page.c',
                    'recent.c', 'recovery.c', 'watcher.c', 'window.c',
                    'workspace.c')
ui_sources += import('gnome').compile_resources('resources', meson.project_source_root() / 'data/resources.xml',
                                                source_dir: '../..', c_name: 'cp')[0]
