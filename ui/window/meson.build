ui_sources += files('actions.c', 'application.c', 'disk.c', 'files.c', 'gallery.c', 'note-bar.c', 'preferences.c',
                    'recent.c', 'recovery.c', 'start-page.c', 'tab.c', 'tabs.c', 'watcher.c', 'window.c', 'workspace.c')
ui_sources += import('gnome').compile_resources('resources', meson.project_source_root() / 'data/resources.xml',
                                                source_dir: '../..', c_name: 'cp')[0]
