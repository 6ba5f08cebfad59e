#!/usr/bin/env python3
"""The source keeps to its layers: includes point one way, and no folder outgrows one sitting."""
import re
import unittest
from collections import Counter
from pathlib import Path, PurePosixPath

ROOT = Path(__file__).resolve().parents[2]
MOST_C_FILES = 22
PROGRAMS = ["app/z3", "app/library/include", "app/library", "app/cli", "app/cli/commands", "app"]
# What the order alone would allow, and the design does not.
FORBIDDEN = [
    (r"core/", r"(gtk|gdk|cairo|pango|adwaita)"),
    (r"ui/draw/", r"(gtk|gdk|adwaita)"),
    (r"core/graph/", r"core/(?!base/|graph/)"),
    (r"core/mdp/", r"core/(?!base/|graph/|arith/|mdp/)"),
    (r"app/(cli|library)/", r"ui/(?!draw/)"),
]


def faults(layers, sources):
    """`layers` lists folders from the bottom up. Since that order is strict, it leaves no room for a circle."""
    found = []
    folders = {name: str(PurePosixPath(name).parent) for name in sources}
    for name, text in sources.items():
        if folders[name] not in layers:
            found.append(f"{name}: its folder is in no list of layers")
            continue
        for number, line in enumerate(text.splitlines(), 1):
            include = re.match(r'\s*#\s*include\s*(["<])(.*?)[">]', line)
            if not include:
                continue
            quote, header = include.groups()
            if any(re.match(user, name) and re.match(used, header) for user, used in FORBIDDEN):
                found.append(f"{name}:{number}: must know nothing of {header}")
            elif header in folders:
                if folders[header] not in layers[: layers.index(folders[name]) + 1]:
                    found.append(f"{name}:{number}: {header} is in a later layer")
            elif quote == '"' and header not in ("config.h", "counterpoint.h"):
                found.append(f"{name}:{number}: {header} is not the path of a product's header from the root")
    sizes = Counter(folder for name, folder in folders.items() if name.endswith(".c"))
    return found + [f"{folder}: {size} .c files; split it by job" for folder, size in sizes.items() if size > MOST_C_FILES]


def listed(folder):
    subfolders = re.findall(r"^subdir\('(.*)'\)", (ROOT / folder / "meson.build").read_text(), re.MULTILINE)
    return [layer for name in subfolders for layer in [f"{folder}/{name}", *listed(f"{folder}/{name}")]]


class Layers(unittest.TestCase):
    def test_the_source(self):
        paths = [path for top in ("core", "ui", "app") for path in (ROOT / top).rglob("*.[ch]")]
        self.assertGreater(len(paths), 100)
        sources = {str(path.relative_to(ROOT)): path.read_text(encoding="utf-8") for path in paths}
        found = faults(listed("core") + listed("ui") + PROGRAMS, sources)
        self.assertFalse(found, "\n" + "\n".join(found))

    def test_each_kind_of_fault_is_found(self):
        sound = {"core/model/a.h": "", "core/mdp/b.h": "", "ui/c/c.h": '#include "core/model/a.h"'}
        layers = ["core/model", "core/mdp", "ui/c"]
        self.assertEqual(faults(layers, sound), [])
        for change, mention in [
            ({"core/model/a.h": '#include "ui/c/c.h"'}, "later layer"),
            ({"core/model/a.h": '#include "../../ui/c/c.h"'}, "from the root"),
            ({"core/model/a.h": "#include <gtk/gtk.h>"}, "know nothing"),
            ({"core/mdp/b.h": '#include "core/model/a.h"'}, "know nothing"),
            ({"core/new/d.c": ""}, "no list"),
            ({f"ui/c/{i}.c": "" for i in range(MOST_C_FILES + 1)}, "split"),
        ]:
            with self.subTest(mention):
                (fault,) = faults(layers, {**sound, **change})
                self.assertIn(mention, fault)


if __name__ == "__main__":
    unittest.main()
