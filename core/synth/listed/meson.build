core_sources += files('extent.c', 'listed.c', 'listing.c', 'merge.c', 'rows.c')
