#!/usr/bin/env python3
"""No test goes missing, whatever is installed and in whichever order ./run is used. Nothing is compiled."""
import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(os.environ["CP_SOURCE_DIR"])
BUILD = Path(os.environ["CP_BUILD_DIR"])


def introspect(build, what):
    return json.loads((build / "meson-info" / f"intro-{what}.json").read_text())


def sources_never_run(build):
    commands = {test["cmd"][0] for test in introspect(build, "tests")}
    run = {Path(source).resolve() for target in introspect(build, "targets") if target["filename"][0] in commands
           for group in target["target_sources"] for source in group.get("sources", [])}
    return sorted(str(path) for path in SOURCE.glob("tests/**/test-*.c") if path.resolve() not in run)


class FreshMachine:
    """A checkout where pkg-config finds no xtst until it is installed, and ninja only notes its arguments."""

    def __init__(self, folder):
        self.root, self.tools, self.modules = folder / "checkout", folder / "bin", folder / "pkgconfig"
        self.build, self.log = self.root / "build", folder / "ninja.log"
        for made in self.root, self.tools, self.modules:
            made.mkdir()
        for entry in SOURCE.iterdir():
            if not entry.name.startswith("build") and entry.name != ".git":
                (self.root / entry.name).symlink_to(entry)
        places = subprocess.check_output(["pkg-config", "--variable=pc_path", "pkg-config"], text=True).strip()
        places = os.environ.get("PKG_CONFIG_PATH", "").split(":") + places.split(":")
        found = {module.name: module for place in reversed(places) if place for module in Path(place).glob("*.pc")}
        self.xtst = found.pop("xtst.pc")
        for name, module in found.items():
            (self.modules / name).symlink_to(module)
        self.tool("ninja", f'echo "$*" >>"{self.log}"')
        self.tool("dpkg-query", "echo install ok installed")
        self.environment = dict(os.environ, PATH=f"{self.tools}:{os.environ['PATH']}", NINJA=shutil.which("ninja"),
                                PKG_CONFIG_LIBDIR=str(self.modules), PKG_CONFIG_PATH="", LD_PRELOAD="")

    def tool(self, name, script):
        (self.tools / name).write_text(f"#!/bin/sh\n{script}\n")
        (self.tools / name).chmod(0o755)

    def replace_apt_with(self, manager):
        self.tool(manager, "exit 1")
        for program in Path("/usr/bin").iterdir():
            if program.name not in ("apt-get", "dnf", "pacman", "zypper") and not (self.tools / program.name).exists():
                (self.tools / program.name).symlink_to(program)
        self.environment["PATH"] = str(self.tools)

    def install_xtst(self):
        (self.modules / "xtst.pc").symlink_to(self.xtst)

    def run(self, *words):
        return subprocess.run(words, cwd=self.root, env=self.environment, text=True, check=False,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)


class Setup(unittest.TestCase):
    def test_every_test_source_is_run(self):
        self.assertEqual(sources_never_run(BUILD), [])

    def test_tests_depend_on_the_programs_that_they_start(self):
        targets = introspect(BUILD, "targets")
        needed = {target["id"] for target in targets if target["name"] in ("counterpoint-cli", "counterpoint-z3")}
        self.assertEqual(len(needed), 2)
        programs = {target["filename"][0] for target in targets}
        compiled = [test for test in introspect(BUILD, "tests") if test["cmd"][0] in programs]
        self.assertTrue(compiled)
        for test in compiled:
            self.assertLessEqual(needed, set(test["depends"]), test["name"])

    def test_the_window_first_and_then_the_tests(self):
        with tempfile.TemporaryDirectory() as folder:
            machine = FreshMachine(Path(folder))
            product = machine.run("./run", "build")
            self.assertEqual(product.returncode, 0, product.stdout)
            target = machine.log.read_text().split()[-1]
            steps = machine.run(shutil.which("ninja"), "-C", "build", "-t", "commands", target).stdout
            self.assertIn("-o app/counterpoint ", steps)
            self.assertIn("-o app/counterpoint-cli ", steps)
            self.assertIn("-o app/counterpoint-z3 ", steps)
            self.assertNotIn("-o tests/", steps)

            lacking = machine.run("meson", "test", "-C", "build", "--no-rebuild", "--print-errorlogs", "--suite", "gui")
            self.assertNotEqual(lacking.returncode, 0)
            self.assertIn("needs xtst (libxtst-dev)", lacking.stdout)

            machine.install_xtst()
            machine.run("./run", "test", "--no-rebuild", "--list")
            self.assertEqual(sources_never_run(machine.build), [])

    def test_a_system_with_no_apt_is_told_what_to_install(self):
        for manager, advice in (("dnf", "dnf install libXtst-devel\n"), ("pacman", "pacman -S libxtst\n"),
                                ("emerge", "  xtst (the module; libxtst-dev in Debian)\n")):
            with tempfile.TemporaryDirectory() as folder:
                machine = FreshMachine(Path(folder))
                machine.replace_apt_with(manager)
                refused = machine.run("./run", "test")
                self.assertNotEqual(refused.returncode, 0)
                self.assertTrue(refused.stdout.endswith(advice), refused.stdout)


if __name__ == "__main__":
    unittest.main()
