"""Runs the manual's commands, the long ones at a reduced size."""

import re
import shutil
import subprocess

import elsewhere
import samples
from manual import SOURCE, commands

# Each applies in turn. Of an option that is then given twice, the later one stays.
SMALLER = {
    r"^\./run (traverse|python) ": r"\1 ",
    r"^\./run demo$": "traverse demo",
    r" \.\.\.$": "",
    r"^\./run bench memory$": "cc tests/bench/memory.c $(pkg-config --cflags --libs traverse)"
    " && ./a.out",
    r"^traverse (train|evaluate) .*--classes.*": r"\g<0> --scenes 40",
    r"^traverse train (?!.*--(classes|labels)).*": r"\g<0> --courses 8 --touch-episodes 100",
    r"^traverse evaluate (?!.*--classes).*": r"\g<0> --courses 1 --family step_up",
    r"^traverse evaluate (?!.*--(classes|choices|touches)).*": r"\g<0> --coarse",
    r"^traverse evaluate .*--choices.*": r"\g<0> --family gap",
    r"^traverse evaluate .*--blind-patches.*": r"\g<0> --family blind_pit",
    r"^traverse explore --course arena": "traverse explore rubble.asc --start=1,2",
    r"^python docs/pictures\.py \S+$": r"\g<0> auto bag floor_plans route surfaces traversability",
}
ONCE = ("--courses", "--family", "--scenes", "--coarse")

# What changes in the copies of the scripts that measure.
SMALLER_SCRIPTS = {
    "bench/cloud_files.py": {
        "POINTS = 1_000_000": "POINTS = 1000",
        "BLOCK = 100_000": "BLOCK = 1000",
    },
    "bench/exploring.py": {
        "\n\ndef explore(": '\nSTARTS = {"willow": STARTS["willow"]}\n\n\ndef explore(',
        "range(5)": "range(1)",
        "traverse.Explorer.strategies()": '["nearest"]',
    },
    "bench/floor_plans.py": {
        "in BUILDINGS:": "in BUILDINGS[:1]:",
        "repeat=5": "repeat=1",
        "range(1000, 1200)": "range(1000, 1002)",
    },
    "bench/following.py": {
        "paths=10, physics_paths=2": "paths=1, physics_paths=0",
        "for name in BUILDINGS": 'for name in ["levine_lobby"]',
    },
    "bench/long_bag.py": {
        "SECONDS = (30, 300)": "SECONDS = (1, 2)",
        "CONTAINERS.items()": "[*CONTAINERS.items()][:1]",
    },
    "bench/routes.py": {
        "routes=20": "routes=1",
        'KINDS = [*ARENAS, "2 levels", "3 levels"]': 'KINDS = ["nist_curb"]',
    },
    "bench/surveying.py": {
        "seeds=20": "seeds=1",
        '"arena", seed)': 'traverse.Terrain.load("rubble.asc"), start=(1, 2, 0), distance=1)',
    },
    "python/stair_scans.py": {"range(2000, 2080)": "range(2000, 2001)"},
}


def lay_out_checkout(folder):
    """What a command may write to is a copy, or empty."""
    for name in ("docs", "examples", "tests/bench", "tests/python"):
        shutil.copytree(SOURCE / name, folder / name)
    for name in ("src/learn", "project"):
        (folder / name).mkdir(parents=True)
    for name in ("run", "include", "subprojects", "meson.build"):
        (folder / name).symlink_to(SOURCE / name)
    (folder.parent / "shared").symlink_to(SOURCE.parent / "shared")
    for name, changes in SMALLER_SCRIPTS.items():
        script = folder / "tests" / name
        for full, small in changes.items():
            assert full in script.read_text(), f"{name} has no {full!r} to make smaller"
            script.write_text(script.read_text().replace(full, small))
            samples.provide(small, folder)


def shrunk(command):
    for pattern, replacement in SMALLER.items():
        command = re.sub(pattern, replacement, command)
    for option in ONCE:
        command = re.sub(rf" {option}([ =][^-]\S*)?(?= (.* )?{option}\b)", "", command)
    return command


def is_a_mention(command):
    """It names a command, or gives its form, but not all that it needs."""
    name = r"\./run( traverse| python)?|(\./run )?traverse (\w+|train --classes)|meson setup --\w+"
    return re.fullmatch(name, command) or re.search(r" \[?[A-Z]+(?=$|[] ])", command)


class Shell:
    """One checkout serves all pages, so what several of them give runs once."""

    def __init__(self, folder, environment):
        self.folder, self.environment, self.done = folder, environment, set()

    def run(self, command):
        """Returns what it printed."""
        done = subprocess.run(
            ["bash", "-euo", "pipefail", "-c", command],
            cwd=self.folder,
            env=self.environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, f"{command}\n{done.stdout}{done.stderr}"
        return done.stdout

    def check_names(self, command):
        """The subcommand and the options of `traverse` exist."""
        if named := re.match(r"(?:\./run )?traverse ([a-z]+)", command):
            known = re.findall(r"(?m)^  (--[\w-]+)", self.run(f"traverse {named[1]} --help"))
            assert set(re.findall(r"--[\w-]+", command)) <= {*known, "--help"}, command

    def run_block(self, block):
        for command in commands(block):
            small = shrunk(command)
            if elsewhere.excuse_for(command) or small in self.done:
                continue
            self.check_names(command)
            if block.language == "inline" and is_a_mention(command):
                continue
            if "tests/bench" in small or "docs/pictures.py" in small:
                samples.public("grids")  # which most of them read
            samples.provide(small, self.folder)
            self.run(small)
            self.done.add(small)
