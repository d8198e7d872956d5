"""Version 0.1.0, out of git, for the tests of one side's update before the other's."""

import subprocess

from tests.support.process import ROOT

RELEASED_COMMIT = "6feaffc"


def unpack_released(folder):
    folder.mkdir()
    if subprocess.run(["git", "cat-file", "-e", RELEASED_COMMIT], cwd=ROOT).returncode:
        subprocess.run(["git", "fetch", "--quiet", "--unshallow"], cwd=ROOT, check=True)
    archive = subprocess.run(
        ["git", "archive", RELEASED_COMMIT, "bridge", "custom_components"], cwd=ROOT, check=True, stdout=subprocess.PIPE
    )
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    return folder
