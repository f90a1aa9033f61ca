"""What a user is told, and what is left, when a part of the service stops."""

import shutil
import signal
from contextlib import ExitStack

import psutil
import pytest
import redis

from tests.components.serving.client import Client, request_body
from tests.components.serving.deployments import (
    celery_worker,
    deployed,
    free_port,
    redis_server,
    redis_url,
    web_server,
)
from tests.servers import wait_for


@pytest.mark.parametrize("manager", ["embedded", "celery"])
def test_a_job_that_runs_too_long_is_stopped(manager, tmp_path_factory):
    with deployed(
        manager, tmp_path_factory.mktemp("q"), JANDOR_JOB_SECONDS="1", WEB_CONCURRENCY="1"
    ) as deployment:
        job = Client(deployment.web.url).start("spin")
        assert job.finish()["text"] == "Failed: the job ran past this server's limit of 1 s."
        assert deployment.runner.log().count("JANDOR_JOB_SECONDS") == 1


@pytest.mark.parametrize(("stop", "workers"), [(signal.SIGTERM, "2"), (signal.SIGINT, "1")])
def test_a_stopped_server_leaves_no_process_and_no_file(stop, workers, tmp_path_factory):
    folder = tmp_path_factory.mktemp("q")
    with web_server(TMPDIR=str(folder), JANDOR_RUNNING_JOBS="1", WEB_CONCURRENCY=workers) as server:
        client = Client(server.url)
        client.start("spin").process_id()
        client.start("hold").reach("number 1 in line")
        server.process.send_signal(stop)
        assert server.process.wait(60) == 0
        assert server.processes() == []
        assert list(folder.iterdir()) == []
        assert "Traceback" not in server.log()


def test_the_queue_recovers_from_a_cleaner_of_temporary_files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("q")
    with web_server(TMPDIR=str(folder)) as server:
        client = Client(server.url)
        job = client.start("spin")
        pid = job.process_id()
        shutil.rmtree(folder)
        assert job.finish()["state"] == "cancelled"
        wait_for(lambda: not psutil.pid_exists(pid))
        assert [client.start(f"echo {n}").result() for n in range(5)] == list("01234")
        assert {path.stat().st_mode & 0o777 for path in folder.iterdir()} == {0o700}

        (database,) = folder.glob("jandor-queue-*/*")
        database.unlink()  # as a cleaner that goes by age may
        assert [client.start(f"echo {n}").result() for n in range(5)] == list("01234")
        server.process.terminate()
        assert server.process.wait(60) == 0
        assert (server.processes(), list(folder.iterdir())) == ([], [])
        assert "folder was removed" in server.log()
        assert "Traceback" not in server.log()


def test_a_killed_web_worker_takes_its_job_with_it(tmp_path_factory):
    with web_server(
        TMPDIR=str(tmp_path_factory.mktemp("q")), LEASE_SECONDS="3", WEB_CONCURRENCY="1"
    ) as server:
        job = Client(server.url).start("hold")
        forkserver = psutil.Process(job.process_id()).parent()
        orphans = {forkserver, *forkserver.children()}
        forkserver.parent().kill()
        assert job.finish()["text"] == "Failed: the worker that had the job has gone."
        wait_for(lambda: orphans.isdisjoint(server.processes()))
        assert job.client.start("echo again").result() == "again"


def test_the_dashboard_outlives_redis_and_its_worker():
    port = free_port()
    settings = {"REDIS_URL": redis_url(port), "LEASE_SECONDS": "3", "WEB_CONCURRENCY": "1"}
    with web_server(**settings) as web, ExitStack() as later:
        client = Client(web.url)
        assert "queue cannot be reached" in client.start("echo").finish()["text"]
        answer = client.post(request_body("inverse.children", {"number.value": "4"})).json()
        assert answer["response"] == {"inverse": {"children": 0.25}}

        with redis_server(port), redis.Redis(host="127.0.0.1", port=port) as store:
            job = client.upload("AAAA")
            job.reach("Waiting for a worker")
            assert job.finish()["text"] == "Failed: no worker is running to take the job."
            assert store.keys("jandor:call:*") == []

            worker = later.enter_context(celery_worker(**settings))
            job = client.start("hold")
            pid = job.process_id()
        assert "queue cannot be reached" in job.finish()["text"]
        wait_for(lambda: not psutil.pid_exists(pid))

        with redis_server(port):
            wait_for(lambda: client.start("echo").finish()["state"] == "done")
            job = client.start("spin")
            job.process_id()
            worker.process.terminate()
            assert job.finish()["text"] == "Failed: the server was stopped."
            assert worker.process.wait(60) == 0
            assert worker.processes() == []
        assert "Traceback" not in web.log()
