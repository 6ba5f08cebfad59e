core_sources += files('attributes.c', 'descriptor.c', 'overwrite.c', 'save.c')
