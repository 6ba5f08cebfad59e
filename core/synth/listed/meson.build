core_sources += files('explain.c', 'extent.c', 'listed.c', 'listing.c', 'merge.c', 'nearby.c', 'rows.c')
