#!/usr/bin/env python3
"""Every marked string reaches the translators."""
import os
import re
import subprocess
import unittest
from pathlib import Path

SOURCE = Path(os.environ["CP_SOURCE_DIR"])
MARK = re.compile(r'\b(N?_|ngettext)\(\s*"|translatable="yes"')


class Translations(unittest.TestCase):
    def test_potfiles_lists_the_files_with_marks(self) -> None:
        paths = [path for top in ("app", "core", "ui") for kind in ("c", "h", "ui") for path in (SOURCE / top).rglob(f"*.{kind}")]
        marked = {str(path.relative_to(SOURCE)) for path in paths if MARK.search(path.read_text(encoding="utf-8"))}
        self.assertEqual(set((SOURCE / "data/po/POTFILES").read_text().split()), marked)

    def test_the_strings_are_extracted(self) -> None:
        template = subprocess.check_output(
            ["xgettext", "--from-code=UTF-8", "--keyword=_", "--keyword=N_", "--files-from=data/po/POTFILES", "--output=-"],
            cwd=SOURCE, encoding="utf-8")
        for expected in 'msgid "Synthesise"', 'msgid "_Preferences"', 'msgid_plural "%u states"':
            self.assertIn(expected, template)


if __name__ == "__main__":
    unittest.main()
