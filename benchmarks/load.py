"""Twenty users at once beside a league job, and the server's memory over 5,000 different formulas."""

import random
import re
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from threading import Event
from typing import Any

import numpy as np
import requests

from tests.servers import Service, serve

_USERS, _SECONDS, _PAUSE = 20, 30, 1.0
_FORMULAS = 5000


class User:
    """One load of the page, calling the callbacks as Dash's renderer does."""

    def __init__(self, url: str) -> None:
        self.url, self.session = url, requests.Session()
        self.end_id = re.findall(r'"end_id":\s*"([^"]+)"', self.session.get(url).text)[0]
        self.callbacks = self.session.get(f"{url}/_dash-dependencies").json()
        self.values: dict[str, Any] = {"prior": "paper", "connective": "and", "against": "", "floor": ""}

    def call(self, output: str, **query: str) -> Any:
        """The answer of the server's callback that sets the component `output`."""
        callback = next(
            each
            for each in self.callbacks
            if f".{output}." in f".{each['output']}" and not each["clientside_function"]
        )
        outputs = [
            dict(zip(("id", "property"), name.split("."), strict=True))
            for name in callback["output"].strip(".").split("...")
        ]
        body = {
            "output": callback["output"],
            "outputs": outputs if callback["output"].startswith("..") else outputs[0],
            "changedPropIds": ["{id}.{property}".format(**callback["inputs"][0])],
        } | {
            kind: [source | {"value": self.values.get(source["id"])} for source in callback[kind]]
            for kind in ("inputs", "state")
        }
        response = self.session.post(
            f"{self.url}/_dash-update-component",
            json=body,
            params=query | {"endId": self.end_id},
            timeout=120,
        )
        response.raise_for_status()
        if "notice" in response.json().get("sideUpdate", {}):
            raise requests.HTTPError(f"the callback for {output} failed")
        return response.json()

    def click(self, rng: random.Random) -> None:
        self.values |= {"a": str(rng.random()), "b": str(rng.random())}
        self.values["point"] = self.call("point")["response"]["point"]["data"]
        self.call("slice")

    def switch_surface(self, rng: random.Random) -> None:
        self.values["surface"] = rng.choice(["optimal_and", "optimal_loss", "normalizer", "kappa_over_z"])
        self.call("map-figures")

    def paste(
        self, rng: random.Random, outputs: tuple[str, ...] = ("score", "axioms", "map-figures")
    ) -> None:
        self.values |= {
            "typed": {"formula": f"ab/(1 + {rng.random()}(1-a)(1-b))", "params": "", "edited": True},
            "surface": "regret",
        }
        self.values["accepted"] = self.call("accepted")["response"]["accepted"]["data"]
        for output in outputs:
            self.call(output)


def run() -> Iterator[tuple[str, str]]:
    with serve() as server:
        _explore(server.url, seed=-1, seconds=3, pause=0)  # builds the rules
        alone, _ = _explore(server.url, seed=0, seconds=5, pause=0)
        finished = Event()
        with ThreadPoolExecutor(_USERS + 1) as pool:
            job = pool.submit(_keep_a_league_job_running, server.url, finished)
            results = list(
                pool.map(lambda seed: _explore(server.url, seed, _SECONDS, _PAUSE), range(1, _USERS + 1))
            )
            finished.set()
            job.result()
        times, errors = (
            [seconds for each, _ in results for seconds in each],
            sum(errors for _, errors in results),
        )
        yield "One user", _spread(alone)
        yield (
            f"{_USERS} users and a league job",
            f"{_spread(times)}; {errors} errors in {len(times) + errors} actions",
        )
        yield "Median against one user's", f"{np.median(times) / np.median(alone):.1f} times"

    # One web worker, as a second might first be used, and start its helpers, halfway through.
    with serve(WEB_CONCURRENCY="1") as server, ThreadPoolExecutor(4) as pool:
        memory = []
        for fifth in range(5):
            list(pool.map(lambda seed: _paste_many(server.url, seed), range(4 * fifth, 4 * fifth + 4)))
            memory.append(_megabytes(server))
        growth = f"{memory[0]:.0f} MB, then {memory[-1]:.0f} MB: {memory[-1] / memory[0]:.2f} times"
        yield f"Memory after {_FORMULAS // 5:,} and {_FORMULAS:,} formulas", growth


def _explore(url: str, seed: int, seconds: float, pause: float) -> tuple[list[float], int]:
    """The time of each action, and how many failed."""
    user, rng, end = User(url), random.Random(seed), time.monotonic() + seconds
    times, errors = [], 0
    while time.monotonic() < end:
        time.sleep(rng.uniform(0, 2 * pause))
        start = time.perf_counter()
        try:
            rng.choice([user.click, user.switch_surface, user.paste])(rng)
            times.append(time.perf_counter() - start)
        except requests.RequestException:
            errors += 1
    return times, errors


def _keep_a_league_job_running(url: str, finished: Event) -> None:
    user = User(url)
    user.values["league-start"] = 1
    while not finished.is_set():
        started = user.call("recomputed")
        answer: dict[str, Any] = {}
        while "response" not in answer and not finished.wait(0.25):
            answer = user.call("recomputed", cacheKey=started["cacheKey"], job=started["job"])
        if "response" in answer and "recomputed" not in answer["response"]:
            raise RuntimeError(f"the league job failed: {answer}")


def _paste_many(url: str, seed: int) -> None:
    user, rng = User(url), random.Random(seed)
    for _ in range(_FORMULAS // 20):
        user.paste(rng, ("score",))


def _megabytes(server: Service) -> float:
    return float(sum(process.memory_info().rss for process in server.processes())) / 2**20


def _spread(times: list[float]) -> str:
    return "median {:.0f} ms, 95th percentile {:.0f} ms".format(*1e3 * np.percentile(times, [50, 95]))
