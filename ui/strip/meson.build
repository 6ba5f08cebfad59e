ui_sources += files('board.c', 'board-commands.c', 'board-keys.c', 'board-pointer.c', 'cell-popover.c',
                    'curve-feed.c', 'prompt.c', 'strategy-menu.c', 'strip.c')
