"""Copies the system's shared libraries into a wheel, each with its licence. Needs Debian.

Usage: bundle.py WHEEL FOLDER
"""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from auditwheel import main, policy

# manylinux takes these for granted, but a robot or a container without a desktop lacks them.
DESKTOP_LIBRARIES = {"libX11.so.6", "libXext.so.6", "libXrender.so.1", "libexpat.so.1"}


def output(*line):
    return subprocess.run(line, check=True, stdout=subprocess.PIPE, text=True).stdout


def repair(wheel, scratch):
    """auditwheel has no option for a stricter policy, which is one reason why ./run pins it."""
    rules = json.loads(policy._POLICY_JSON_MAP[policy.Libc.GLIBC].read_text())
    for rule in rules:
        rule["lib_whitelist"] = sorted(set(rule["lib_whitelist"]) - DESKTOP_LIBRARIES)
    policy._POLICY_JSON_MAP[policy.Libc.GLIBC] = scratch / "policy.json"
    (scratch / "policy.json").write_text(json.dumps(rules))
    sys.argv[1:] = ["repair", "--zip-compression-level=1", f"--wheel-dir={scratch}", str(wheel)]
    if main.main():
        sys.exit(f"auditwheel could not repair {wheel}")
    return next(scratch.glob("*.whl"))


def add_notices(tree):
    notices = next(tree.glob("*.dist-info")) / "licenses" / "bundled"
    notices.mkdir(parents=True)
    sources = []
    for library in sorted((tree / "libtraverse.libs").iterdir()):
        name = re.sub(r"-[0-9a-f]{8}(?=\.)", "", library.name)
        owner = output("dpkg-query", "--search", f"*/{name}").partition(": ")[0]
        facts = "${Package} ${source:Package}=${source:Version}"
        package, source = output("dpkg-query", "--show", f"--showformat={facts}", owner).split()
        sources.append(f"{library.name}: see {package}.copyright; apt-get source {source}\n")
        notice = Path("/usr/share/doc", package, "copyright").read_bytes()
        (notices / f"{package}.copyright").write_bytes(notice)
        for text in Path("/usr/share/common-licenses").iterdir():
            if bytes(text) in notice:
                shutil.copy(text, notices)
    (notices / "SOURCES").write_text("".join(sources))


def bundle(wheel, folder):
    tool = sys.executable, "-m", "wheel"
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        output(*tool, "unpack", "--dest", scratch / "tree", repair(wheel, scratch))
        tree = next((scratch / "tree").iterdir())
        add_notices(tree)
        output(*tool, "pack", "--dest-dir", tree.parent, tree)
        folder.mkdir(parents=True, exist_ok=True)
        made = next(tree.parent.glob("*.whl"))
        return shutil.move(made, folder / made.name)


if __name__ == "__main__":
    print(bundle(*map(Path, sys.argv[1:])))
