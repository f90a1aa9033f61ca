"""The ways to start the server, and what they say when they cannot."""

import os
import runpy
import socket
import subprocess
import sys

import pytest
import requests

from tests.components.serving.client import Client
from tests.components.serving.deployments import SAMPLE, web_server
from tests.servers import ROOT, serve


def complaint(*arguments, **settings):
    inherited = {name: value for name, value in os.environ.items() if name != "REDIS_URL"}
    settings = inherited | {"PYTHONPATH": str(ROOT)} | settings
    ended = subprocess.run(
        [*SAMPLE, *arguments], cwd=ROOT, env=settings, capture_output=True, text=True, timeout=120
    )
    assert (ended.returncode, ended.stdout) == (1, "")
    (line,) = ended.stderr.splitlines()
    return line


def test_a_port_in_use_gets_one_line():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"Port {port} is already in use" in complaint("--port", str(port))


@pytest.mark.parametrize(
    ("arguments", "settings", "cause"),
    [
        (["--port", "70000"], {}, "--port must be"),
        (["--worker"], {}, "needs REDIS_URL"),
        ([], {"JANDOR_RUNNING_JOBS": "0"}, "JANDOR_RUNNING_JOBS must be a whole number from 1"),
        ([], {"REDIS_URL": "nonsense"}, "REDIS_URL cannot be read"),
    ],
)
def test_a_bad_setting_gets_one_line(arguments, settings, cause):
    assert cause in complaint(*arguments, **settings)


def test_a_job_that_runs_the_main_script_again_builds_no_app():
    names = runpy.run_path(ROOT / "app.py", run_name="__mp_main__")
    assert "main" in names
    assert "app" not in names


def test_bare_gunicorn_shares_the_queue_between_its_workers():
    command = [
        sys.executable,
        "-m",
        "gunicorn",
        "--bind",
        "127.0.0.1:0",
        "tests.components.serving.sample_app:server",
    ]
    # Without our configuration, each worker imports the app for itself.
    with serve([*command, "--config", os.devnull, "--workers", "2", "--no-control-socket"]) as server:
        server.wait_for_log(r"(?s)Booting worker.*Booting worker")
        assert [Client(server.url).start(f"echo {n}").result() for n in range(10)] == list("0123456789")


def test_waitress_serves_where_gunicorn_is_missing():
    script = f"import sys; sys.modules['gunicorn'] = None; {SAMPLE[-1]}"
    with serve([sys.executable, "-c", script, "--port", "0"]) as server:
        assert requests.get(server.url).headers["Server"] == "waitress"
        client = Client(server.url)
        assert client.start("echo served").result() == "served"
        client.start("spin").process_id()
        server.process.terminate()
        assert server.process.wait(60) == 0
        assert server.processes() == []


def test_two_dashboards_have_a_queue_each(sample):
    with web_server(JANDOR_RUNNING_JOBS="1", JANDOR_WAITING_JOBS="0", WEB_CONCURRENCY="1") as other:
        assert requests.get(other.url).headers["Server"] == "gunicorn"
        Client(other.url).start("hold").process_id()
        ours = Client(sample.url).start("hold")
        ours.process_id()
        assert Client(other.url).start("echo").finish()["state"] == "busy"
    assert ours.poll()["state"] == "running"
    ours.cancel()
