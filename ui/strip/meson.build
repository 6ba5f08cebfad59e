ui_sources += files('board-commands.c', 'board-keys.c', 'board-pointer.c', 'board.c', 'cell-popover.c',
                    'curve-feed.c', 'strategy-menu.c', 'strip.c')
