"""Speaks to the sample app over HTTP, as Dash's renderer does."""

import re

import requests

from tests.servers import wait_for


def dependency(address, value=None):
    name, _, prop = address.partition(".")
    return {"id": name, "property": prop, "value": value}


def request_body(output, inputs, state=None):
    """`output` is as Dash names it: "a.b", or "..a.b.." for a list of one."""
    outputs = dependency(output.strip("."))
    return {
        "output": output,
        "outputs": [outputs] if output.startswith("..") else outputs,
        "inputs": [dependency(*item) for item in inputs.items()],
        "state": [dependency(*item) for item in (state or {}).items()],
        "changedPropIds": list(inputs)[:1],
    }


class Client:
    """One load of the page."""

    def __init__(self, url):
        self.url = url
        self.session = requests.Session()
        self.session.trust_env = False  # looking for proxies costs more than the request
        self.end_id = re.search(r'"end_id":\s*"([^"]+)"', requests.get(url, timeout=60).text)[1]

    def post(self, body, **query):
        # A new connection each time, so that requests spread over the web workers.
        query["endId"] = self.end_id
        url = f"{self.url}/_dash-update-component"
        return self.session.post(url, json=body, params=query, headers={"Connection": "close"}, timeout=60)

    def start(self, order):
        return Job(self, "sample", "..result.children..", {"sample-start.n_clicks": 1}, order)

    def upload(self, encoded, order="echo"):
        inputs = {"file.contents": f"data:text/csv;base64,{encoded}", "upload-start.n_clicks": None}
        return Job(self, "upload", "..size.children..", inputs, order)


class Job:
    def __init__(self, client, name, output, inputs, order):
        self.client, self.name = client, name
        self.report = self.outcome = self.outputs = None
        self.poll_body = request_body(output, dict.fromkeys(inputs), {"order.value": None})
        response = client.post(request_body(output, inputs, {"order.value": order}))
        response.raise_for_status()
        self.handles = {key: response.json()[key] for key in ("cacheKey", "job")}

    def poll(self, **query):
        if not self.outcome:
            response = self.client.post(self.poll_body, **self.handles, **query)
            assert response.status_code == 200
            answer = response.json()
            self.report = answer.get("progress", {}).get(f"{self.name}-report.data", self.report)
            if "response" in answer:
                self.report = self.outcome = answer["sideUpdate"][f"{self.name}-outcome"]["data"]
                self.outputs = answer["response"]
        return self.report

    def reach(self, text):
        """Poll until the status line has `text`."""
        wait_for(lambda: (self.poll() and text in self.report["text"]) or self.outcome)
        assert text in self.report["text"]
        return self.report

    def process_id(self):
        return int(self.reach("50%: process")["text"].split()[-1])

    def finish(self):
        return wait_for(lambda: self.poll() and self.outcome)

    def result(self):
        assert self.finish()["state"] == "done"
        return self.outputs["result"]["children"]["props"]["children"]

    def cancel(self):
        body = request_body(f"{self.name}-cancel.id", {f"{self.name}-cancel.n_clicks": 1})
        self.client.post(body, cancelJob=self.handles["job"]).raise_for_status()
