#!/usr/bin/env python3
"""An installation runs the main job away from the checkout, and what it tells the desktop and the shell is valid."""
import json
import os
import re
import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(os.environ["CP_SOURCE_DIR"])
BUILD = Path(os.environ["CP_BUILD_DIR"])
OPTIONS = {option["name"]: option["value"]
           for option in json.loads((BUILD / "meson-info/intro-buildoptions.json").read_text())}


class Installation(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.root = Path(folder.name)
        subprocess.run(["meson", "install", "-C", BUILD, "--no-rebuild", "--quiet", "--destdir", cls.root], check=True)
        cls.prefix = cls.root / OPTIONS["prefix"].lstrip("/")
        cls.share = cls.prefix / "share"
        cls.examples = cls.share / "counterpoint/examples"
        cls.program = cls.prefix / "bin/counterpoint-cli"

    def output(self, *words, **environment):
        environment["LD_LIBRARY_PATH"] = ":".join([str(self.prefix / OPTIONS["libdir"]),
                                                   *re.findall(r"-rpath,(\S+)", " ".join(OPTIONS["c_link_args"]))])
        result = subprocess.run(words, cwd=self.root, env=dict(os.environ, **environment), text=True, check=False,
                                capture_output=True)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        return result.stdout

    def test_the_command_line_finds_its_helper(self):
        result = json.loads(self.output(self.program, "verify", self.examples / "mixing.ocmdp", "--method", "z3",
                                        "--threshold", "1/2", "--json"))
        self.assertEqual((result["verdict"], result["method"]), ("yes", "z3"))

    def test_the_manual_s_program_builds_with_pkg_config(self):
        manual = (self.share / "doc/counterpoint/docs/library.md").read_text()
        (self.root / "best.c").write_text(re.search(r"^```c\n(.*?)^```", manual, re.DOTALL | re.MULTILINE)[1])
        flags = self.output("pkg-config", f"--define-variable=prefix={self.prefix}", "--cflags", "--libs", "counterpoint",
                            PKG_CONFIG_PATH=str(self.prefix / OPTIONS["libdir"] / "pkgconfig"))
        sanitizers = OPTIONS["b_sanitize"] if isinstance(OPTIONS["b_sanitize"], list) else [OPTIONS["b_sanitize"]]
        self.output("cc", "best.c", "-o", "best", *shlex.split(flags), *OPTIONS["c_link_args"],
                    *(f"-fsanitize={name}" for name in sanitizers if name != "none"))
        bounds = self.output("./best", self.examples / "ruin.ocmdp", "p", "1/2").split(" <= P <= ")
        self.assertEqual([round(float(bound), 12) for bound in bounds], [0.3, 0.3])

    def test_the_desktop_data_is_valid(self):
        [entry], [metainfo] = self.share.glob("applications/*.desktop"), self.share.glob("metainfo/*.xml")
        self.assertEqual(self.output("desktop-file-validate", entry), "")
        self.output("appstreamcli", "validate", "--no-net", metainfo)
        pictures = re.findall(r"<image>.*/docs/(.*)</image>", metainfo.read_text())
        self.assertTrue(pictures)
        for picture in pictures:
            self.assertTrue((SOURCE / "docs" / picture).is_file(), picture)

    def complete(self, *words):
        script = 'source "$1"; shift; COMP_WORDS=(cli "$@") COMP_CWORD=$#; _counterpoint_cli; echo "${COMPREPLY[*]}"'
        completion = self.share / "bash-completion/completions/counterpoint-cli"
        return self.output("bash", "-c", script, "bash", completion, *words).split()

    def test_bash_completes_commands_options_and_names(self):
        self.assertEqual(self.complete("s"), ["synth", "simulate", "sweep"])
        self.assertEqual(self.complete("synth", "x", "--in"), ["--intervals"])
        self.assertEqual(self.complete("generate", "h"), ["hamilton"])
        self.assertEqual(self.complete("export", "--to", "=", "pd"), ["pdf"])
        self.assertEqual(self.complete("verify", ""), [])
        (self.root / "names.ocmdp").write_text("question cost: min\nquestion $(date): min\nconst cap = 1\n")
        self.assertEqual(self.complete("verify", "names.ocmdp", "--question", ""), ["cost", r"\$\(date\)"])
        self.assertEqual(self.complete("sweep", "names.ocmdp", "--vary", "c"), ["cap"])

    def test_the_manual_and_the_help_name_the_same_options(self):
        commands = re.findall(r"^  (\w+) ", self.output(self.program, "--help"), re.MULTILINE)
        helped = {flag for command in commands
                  for flag in re.findall(r"^  (?:-\w, )?(--[\w-]+)", self.output(self.program, command, "--help"),
                                         re.MULTILINE)}
        manual = "".join(page.read_text() for page in (SOURCE / "docs").glob("*.md"))
        page = (self.share / "man/man1/counterpoint-cli.1").read_text().replace("\\-", "-")
        self.assertEqual(helped - set(re.findall(r"--[\w-]+", page)), set())
        self.assertEqual(helped - set(re.findall(r"--[\w-]+", manual)) - {"--output"}, set())
        used = re.findall(r"--[\w-]+", " ".join(re.findall(r"counterpoint-cli \w.*|`--[a-z].*?`", manual)))
        self.assertEqual(set(used) - helped - {"--version"}, set())


if __name__ == "__main__":
    unittest.main()
