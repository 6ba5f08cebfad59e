core_sources += files('explain.c', 'extent.c', 'horizon.c', 'listed.c', 'listing.c', 'merge.c', 'nearby.c', 'rows.c')
