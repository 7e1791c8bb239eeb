"""Tries the action's scripts, the pre-commit hook and the release's scripts, with the release build or APIB_COMMAND."""

import json
import os
import shutil
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SCRIPTS = ROOT / ".github" / "scripts"
APIB = Path(os.environ.get("APIB_COMMAND") or ROOT / "target" / "release" / "apib")
BLUEPRINTS = {
    "good one.apib": "# A\n## GET /a\n+ Response 204\n",
    "warned.apib": "# A\n## GET /a\n",
    "broken.apib": "# A\n# Data Structures\n## B (C)\n",
    "fixable.apib": "# A\n## GET /a\n+ Response 200 (text/plain)\n\n    text\n",
}


def run(*command, cwd=".", **variables):
    environment = {**os.environ, **{name: str(value) for name, value in variables.items()}}
    return subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True, check=False)


@pytest.fixture
def project(tmp_path):
    folder = tmp_path / "project"
    folder.mkdir()
    for name, text in BLUEPRINTS.items():
        (folder / name).write_text(text)
    return folder


def run_action_script(name, project, **variables):
    output = project.parent / "output"
    output.write_text("")
    result = run(SCRIPTS / name, cwd=project, GITHUB_OUTPUT=output, RUNNER_TEMP=project.parent, **variables)
    return result, dict(line.split("=", 1) for line in output.read_text().splitlines())


@pytest.mark.parametrize(
    ("paths", "args", "status", "found"),
    [
        ("good one.apib", "", 0, []),
        ("good one.apib\n\n  warned.apib\n", "", 0, [("warned.apib", "missing-response")]),
        ("warned.apib", "--deny-warnings", 1, [("warned.apib", "missing-response")]),
        (".", "--allow missing-response\n--allow asset-indentation", 1, [("broken.apib", "undefined-type")]),
    ],
)
def test_the_action_logs_what_it_finds(project, paths, args, status, found):
    result, outputs = run_action_script("action-check.sh", project, APIB=APIB, PATHS=paths, ARGS=args, UPLOAD="true")
    assert result.returncode == status
    results = json.loads(Path(outputs["sarif-file"]).read_text())["runs"][0]["results"]
    files = [one["locations"][0]["physicalLocation"]["artifactLocation"]["uri"] for one in results]
    assert list(zip(files, (one["ruleId"] for one in results), strict=True)) == found
    assert all(f"[{rule}]" in result.stdout for _, rule in found)


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        ({"PATHS": "warned.apib\nabsent.apib"}, "absent.apib"),
        ({"PATHS": " \n"}, "'paths'"),
        ({"ARGS": "--no-such-option"}, "--no-such-option"),
        ({"UPLOAD": "yes"}, "'upload'"),
    ],
)
def test_the_action_uploads_no_unfinished_run(project, wrong, message):
    variables = {"APIB": APIB, "PATHS": ".", "ARGS": "", "UPLOAD": "true", **wrong}
    result, outputs = run_action_script("action-check.sh", project, **variables)
    assert (result.returncode, outputs) == (2, {})
    assert message in result.stderr


def test_the_cache_key_follows_the_sources(project):
    for name in ("Cargo.toml", "Cargo.lock", "build.rs", "src/lib.rs", "docs/rules.md"):
        (project / name).parent.mkdir(exist_ok=True)
        (project / name).write_text(name)

    def key():
        return run_action_script("action-hash.sh", project, GITHUB_ACTION_PATH=project)[1]["hash"]

    first = key()
    (project / "README.md").write_text("changed")
    assert key() == first
    (project / "src/lib.rs").write_text("changed")
    assert key() != first


def test_the_hook(project, tmp_path):
    def commit(folder):
        identity = ["-c", "user.name=test", "-c", "user.email=test@example.com"]
        for command in (["init"], ["add", "."], [*identity, "commit", "--message=Start"]):
            assert run("git", *command, cwd=folder).returncode == 0
        return run("git", "rev-parse", "HEAD", cwd=folder).stdout.strip()

    def check(name, args=()):
        hook = {"id": "apib-check-installed", "args": args}
        config = {"repos": [{"repo": str(hooks), "rev": revision, "hooks": [hook]}]}
        (project / ".pre-commit-config.yaml").write_text(json.dumps(config))
        variables = {"PRE_COMMIT_HOME": tmp_path / "home", "PATH": f"{APIB.parent}:{os.environ['PATH']}"}
        return run(sys.executable, "-m", "pre_commit", "run", "--files", name, cwd=project, **variables)

    hooks = tmp_path / "hooks"
    hooks.mkdir()
    shutil.copy(ROOT / ".pre-commit-hooks.yaml", hooks)
    revision = commit(hooks)
    commit(project)
    assert "Passed" in check("good one.apib").stdout
    broken = check("broken.apib")
    assert broken.returncode == 1
    assert "error[undefined-type]" in broken.stdout
    assert "files were modified" in check("fixable.apib", ["--fix"]).stdout
    assert "\n        text\n" in (project / "fixable.apib").read_text()


def test_a_release_needs_the_tag_of_its_version():
    version = run(APIB, "--version").stdout.split()[1]
    assert run(SCRIPTS / "check-versions.sh", f"v{version}").returncode == 0
    assert "the tag is v0.0.0" in run(SCRIPTS / "check-versions.sh", "v0.0.0").stderr


def test_the_archive_has_the_wheels_command(tmp_path):
    with zipfile.ZipFile(tmp_path / "apib-1.2.3-cp39-abi3-any.whl", "w") as wheel:
        wheel.writestr("apib-1.2.3.data/scripts/apib", "unix")
        wheel.writestr("apib-1.2.3.data/scripts/apib.exe", "windows")
    for target in ("linux", "windows"):
        assert run(sys.executable, SCRIPTS / "archive_command.py", tmp_path, target).returncode == 0
    with tarfile.open(tmp_path / "apib-1.2.3-linux.tar.gz") as archive:
        command = archive.getmember("apib-1.2.3-linux/apib")
        assert (command.mode, archive.extractfile(command).read()) == (0o755, b"unix")
    with zipfile.ZipFile(tmp_path / "apib-1.2.3-windows.zip") as archive:
        assert archive.read("apib-1.2.3-windows/apib.exe") == b"windows"
