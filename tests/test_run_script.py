"""./run, with a stand-in for Python whose pip can be made to die."""

import os
import shutil
import subprocess

from revax.project import ROOT

STAND_IN = """\
#!/bin/sh
echo "$*" >>"$CALLS"
case "$2" in
venv) rm -rf "$4"; mkdir -p "$4/bin"; cp "$0" "$4/bin/python" ;;
pip) [ -z "$DIE" ] || kill -KILL $PPID ;;
esac
"""


def test_an_interrupted_install_is_redone_and_a_finished_one_kept(tmp_path):
    project, python, calls = tmp_path / "user's folder", tmp_path / "python", tmp_path / "calls"
    project.mkdir()
    shutil.copy(ROOT / "run", project)
    (project / "requirements.lock").write_text("one")
    python.write_text(STAND_IN)
    python.chmod(0o755)

    def run(**environment):
        calls.write_text("")
        settings = os.environ | {"PYTHON": str(python), "CALLS": str(calls), **environment}
        done = subprocess.run([project / "run", "echo", "a  b"], env=settings, capture_output=True, text=True)
        return done.stdout, "-m venv" in calls.read_text()

    assert run(DIE="1") == ("", True)
    assert run() == ("a  b\n", True)
    assert run() == ("a  b\n", False)
    (project / "requirements.lock").write_text("two")
    assert run() == ("a  b\n", True)
