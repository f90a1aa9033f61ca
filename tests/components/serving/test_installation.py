"""The product installed elsewhere: from a wheel, from a git URL and as the Dockerfile does it."""

import json
import os
import shutil
import subprocess
import sys
import tomllib
import zipfile

import pytest
import requests

from tests.components.serving.environments import new_environment
from tests.expecting import expect
from tests.servers import ROOT, serve
from tests.tabs import visit

SOURCES = [line[1:] for line in (ROOT / ".dockerignore").read_text().splitlines() if line.startswith("!")]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
RUNTIME = PROJECT["project"]["dependencies"]
ISOLATED = {"PYTHONPATH": "", "PYTHONDONTWRITEBYTECODE": "", "WEB_CONCURRENCY": "1"}


def output(*command, cwd, **environment):
    ended = subprocess.run(
        command, cwd=cwd, env=os.environ | ISOLATED | environment, capture_output=True, text=True
    )
    assert ended.returncode == 0, ended.stdout + ended.stderr
    return ended.stdout


def copy_sources(folder):
    """What Docker would copy, which must be all that an installation needs."""
    for name in SOURCES:
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
        else:
            shutil.copy(ROOT / name, folder)
    return folder


def installed_files(scripts):
    """Our packages, their metadata and their commands, apart from what says where they are or came from."""
    (packages,) = scripts.parent.glob("lib/*/site-packages")
    files = {
        path.relative_to(packages).as_posix(): path.read_bytes()
        for path in packages.glob("jandor*/**/*")
        if path.is_file() and path.suffix != ".pyc" and path.name not in ("RECORD", "direct_url.json")
    }
    return files | {path.name: path.read_bytes().partition(b"import")[2] for path in scripts.glob("jandor*")}


@pytest.fixture(scope="module")
def building(tmp_path_factory):
    """Settings under which pip builds with tools that were fetched once, and can fetch nothing more."""
    tools = tmp_path_factory.mktemp("tools")
    requirements = PROJECT["build-system"]["requires"]
    output(
        sys.executable, "-m", "pip", "install", "--no-compile", "--target", tools, *requirements, cwd=tools
    )
    # These two variables hold pip's options `build_isolation` and `compile`, so "false" is right.
    negatives = {"PIP_NO_BUILD_ISOLATION": "false", "PIP_NO_COMPILE": "false"}
    return {"PYTHONPATH": str(tools), "PIP_NO_INDEX": "true", "PIP_FIND_LINKS": "", **negatives}


@pytest.fixture(scope="module")
def wheel(building, tmp_path_factory):
    source = copy_sources(tmp_path_factory.mktemp("wheel"))
    output(sys.executable, "-m", "build", "--no-isolation", cwd=source, **building)  # by way of the sdist
    (wheel,) = (source / "dist").glob("*.whl")
    return wheel


@pytest.fixture(scope="module")
def scripts(wheel, building, tmp_path_factory):
    """Of an environment with the wheel and its runtime dependencies alone."""
    scripts = new_environment(tmp_path_factory.mktemp("elsewhere"), RUNTIME)
    output(scripts / "pip", "install", wheel, cwd=scripts, **building)
    return scripts


def test_the_wheel_holds_every_file_under_two_names(wheel, tmp_path):
    files = [path.relative_to(tmp_path) for path in copy_sources(tmp_path).rglob("*") if path.is_file()]
    expected = {
        path.as_posix() if path.parts[0] == "jandor_core" else f"jandor_app/{path.as_posix()}"
        for path in files
        if str(path) not in ("README.md", "pyproject.toml")
    }
    with zipfile.ZipFile(wheel) as archive:
        assert {name for name in archive.namelist() if ".dist-info/" not in name} == expected


def test_the_environment_lacks_what_is_not_declared(scripts):
    names = ["numpy", "pytest", "celery", "redis", "waitress", "components"]
    script = f"import importlib.util; print(*filter(importlib.util.find_spec, {names}))"
    assert output(scripts / "python", "-c", script, cwd=scripts) == "numpy\n"


def test_the_installed_commands_work(scripts):
    assert "0.1047" in output(scripts / "jandor", "and", "0.3", "0.6", cwd=scripts)
    assert "0.02718" in output(scripts / "jandor", "score", "a*b", cwd=scripts)
    assert "optimal" in output(scripts / "jandor", "league", "--tolerance", "1e-3", cwd=scripts).lower()


def test_the_installed_dashboard_works(scripts, open_page):
    with serve([scripts / "jandor-dashboard", "--port", "0"], cwd=scripts, **ISOLATED) as server:
        page = open_page(server.url)
        page.goto("/")
        expect(page.locator(".js-plotly-plot").first).to_be_visible()
        sheets = "[...document.styleSheets].filter(s => s.href?.includes('/assets/'))"
        rules = page.evaluate(f"{sheets}.map(s => s.cssRules.length)")
        assert len(rules) == len(list((ROOT / "assets").glob("*.css")))
        assert min(rules) > 0
        visit(page, "/league")
        page.click("#league-start")
        expect(page.locator("#league-status")).to_contain_text("%: ")  # a report from the job itself
        page.close()


def test_a_git_url_installs_the_very_files_of_the_wheel(scripts, building, tmp_path_factory):
    source = copy_sources(tmp_path_factory.mktemp("git"))
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
    for command in (["init"], ["add", "."], [*identity, "commit", "--message", "Copy"]):
        output("git", *command, cwd=source)
    from_git = new_environment(tmp_path_factory.mktemp("from-git"), [])
    output(from_git / "pip", "install", "--no-deps", f"git+{source.as_uri()}", cwd=from_git, **building)
    files = installed_files(from_git)
    assert {"jandor", "jandor-dashboard", "jandor_app/app.py", "jandor_core/__init__.py"} < files.keys()
    assert files == installed_files(scripts)


def test_the_commands_of_the_dockerfile_work(building, tmp_path_factory):
    lines = (ROOT / "Dockerfile").read_text().replace("\\\n", "").splitlines()
    (installation,) = (line.removeprefix("RUN ") for line in lines if line.startswith("RUN pip"))
    health_check, start = (json.loads(line.partition("CMD ")[2]) for line in lines if "CMD [" in line)
    home = tmp_path_factory.mktemp("home")
    scripts = new_environment(home / "venv", RUNTIME + PROJECT["project"]["optional-dependencies"]["redis"])
    path = f"{scripts}{os.pathsep}{os.environ['PATH']}"
    source = copy_sources(tmp_path_factory.mktemp("src"))

    assert "satisfied: celery" in output("sh", "-c", installation, cwd=source, PATH=path, **building)
    shutil.rmtree(source)
    output("python", "-c", "import jandor_app.components.jobs.distributed", cwd=home, PATH=path)
    # The later options win, and keep the test on loopback.
    with serve([*start, "--host", "127.0.0.1", "--port", "0"], cwd=home, PATH=path, **ISOLATED) as server:
        output(
            *(part.replace("http://127.0.0.1:8050", server.url) for part in health_check), cwd=home, PATH=path
        )
        assert requests.get(server.url).headers["Server"] == "gunicorn"
