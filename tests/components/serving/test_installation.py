"""The product installed elsewhere: from a wheel, from a git URL and as the Dockerfile does it."""

import json
import os
import shutil
import subprocess
import sys
import zipfile

import pytest
import requests
from playwright.sync_api import expect

from tests.servers import ROOT, serve

SOURCES = [line[1:] for line in (ROOT / ".dockerignore").read_text().splitlines() if line.startswith("!")]
# Compile only what gets imported. PIP_NO_COMPILE holds pip's option `compile`, so "false" is right.
ISOLATED = {"PIP_NO_COMPILE": "false", "PYTHONDONTWRITEBYTECODE": "", "PYTHONPATH": ""}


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


def new_environment(folder):
    output(sys.executable, "-m", "venv", "venv", cwd=folder)
    return folder / "venv" / "bin"


def check_pages(open_page, url):
    page = open_page(url)
    page.goto("/")
    expect(page.locator(".js-plotly-plot").first).to_be_visible()
    rules = "[...document.styleSheets].filter(s => s.href?.includes('/assets/')).map(s => s.cssRules.length)"
    assert len(page.evaluate(rules)) == len(list((ROOT / "assets").glob("*.css")))
    assert min(page.evaluate(rules)) > 0
    return page


def check_commands(scripts):
    assert "0.1047" in output(scripts / "jandor", "and", "0.3", "0.6", cwd=scripts)
    assert "0.02718" in output(scripts / "jandor", "score", "a*b", cwd=scripts)


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    source = copy_sources(tmp_path_factory.mktemp("wheel"))
    output(sys.executable, "-m", "build", cwd=source)  # by way of the sdist
    (wheel,) = (source / "dist").glob("*.whl")
    return wheel


@pytest.fixture(scope="module")
def scripts(tmp_path_factory):
    """An environment for the runtime dependencies alone, which two tests install into in turn."""
    return new_environment(tmp_path_factory.mktemp("elsewhere"))


def install(scripts, source):
    output(scripts / "pip", "uninstall", "--yes", "jandor", cwd=scripts)
    output(scripts / "pip", "install", source, cwd=scripts)


def test_the_wheel_holds_every_file_under_two_names(wheel, tmp_path):
    files = [path.relative_to(tmp_path) for path in copy_sources(tmp_path).rglob("*") if path.is_file()]
    expected = {
        path.as_posix() if path.parts[0] == "jandor_core" else f"jandor_app/{path.as_posix()}"
        for path in files
        if str(path) not in ("README.md", "pyproject.toml")
    }
    with zipfile.ZipFile(wheel) as archive:
        assert {name for name in archive.namelist() if ".dist-info/" not in name} == expected


def test_the_installed_wheel_works(wheel, scripts, open_page):
    install(scripts, wheel)
    check_commands(scripts)
    assert "optimal" in output(scripts / "jandor", "league", cwd=scripts).lower()
    with serve([scripts / "jandor-dashboard", "--port", "0"], cwd=scripts, **ISOLATED) as server:
        page = check_pages(open_page, server.url)
        page.goto("/league")
        page.click("#league-start")
        expect(page.locator("#league-status")).to_contain_text("%: ")  # a report from the job itself
        page.close()


def test_an_installation_from_a_git_url_works(scripts, open_page, tmp_path):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
    copy_sources(tmp_path)
    for command in (["init"], ["add", "."], [*identity, "commit", "--message", "Copy"]):
        output("git", *command, cwd=tmp_path)
    install(scripts, f"git+{tmp_path.as_uri()}")
    check_commands(scripts)
    with serve([scripts / "jandor-dashboard", "--port", "0"], cwd=scripts, **ISOLATED) as server:
        check_pages(open_page, server.url).close()


def test_the_commands_of_the_dockerfile_work(tmp_path_factory):
    lines = (ROOT / "Dockerfile").read_text().replace("\\\n", "").splitlines()
    (installation,) = (line.removeprefix("RUN ") for line in lines if line.startswith("RUN pip"))
    health_check, start = (json.loads(line.partition("CMD ")[2]) for line in lines if "CMD [" in line)
    home = tmp_path_factory.mktemp("home")
    path = f"{new_environment(home)}{os.pathsep}{os.environ['PATH']}"
    source = copy_sources(tmp_path_factory.mktemp("src"))

    output("sh", "-c", installation, cwd=source, PATH=path)
    shutil.rmtree(source)
    output("python", "-c", "import jandor_app.components.jobs.distributed", cwd=home, PATH=path)
    # The later options win, and keep the test on loopback.
    with serve([*start, "--host", "127.0.0.1", "--port", "0"], cwd=home, PATH=path, **ISOLATED) as server:
        output(
            *(part.replace("http://127.0.0.1:8050", server.url) for part in health_check), cwd=home, PATH=path
        )
        assert requests.get(server.url).headers["Server"] == "gunicorn"
