"""The real server and queue around small pages, with jobs that misbehave on request."""

import base64
import gc
import mimetypes
import os
import signal
import time
from pathlib import Path

from dash import Input, Output, State, callback, ctx, dcc, html
from flask import request

from components import serving
from components.jobs import job_panel, line, queued
from jandor_core.common import check_deadline

WATCH_SECONDS = line.WATCH_SECONDS
line.LEASE_SECONDS = int(os.environ.get("LEASE_SECONDS", line.LEASE_SECONDS))

INDEX = """<!DOCTYPE html><html lang="en"><head>{%metas%}<title>{%title%}</title>{%favicon%}{%css%}</head>
<body>{%app_entry%}{%config%}{%scripts%}{%renderer%}</body></html>"""


def layout():
    return html.Div(
        [
            html.Div(id="notice"),
            html.Div("nothing", id="result"),
            *(html.Button(name, id=f"show-{name}") for name in ("jobs", "nothing")),
            html.Div(id="page"),
        ]
    )


@callback(Output("page", "children"), [Input(f"show-{name}", "n_clicks") for name in ("jobs", "nothing")])
def show(*_):
    if ctx.triggered_id == "show-nothing":
        return "nothing here"
    return [
        dcc.Input(id="order", value="echo hello"),
        job_panel("sample", "Start"),
        dcc.Upload("Upload", id="file"),
        job_panel("upload", "Again"),
        html.Div(id="size"),
        dcc.Input(id="number", value="1"),
        html.Div(id="inverse"),
    ]


@callback(Output("inverse", "children"), Input("number", "value"))
def invert(number):
    return 1 / float(number)


@callback(Output("answer", "children"), Input("question", "value"))
def answer(question):
    verb, _, amount = question.partition(" ")
    if verb == "write":
        return "x" * int(amount)
    if verb == "wait":
        time.sleep(float(amount))
    check_deadline()
    while verb == "compute":
        check_deadline()
    return "waited"


def obey(progress, order):
    verb, _, word = order.partition(" ")
    if verb == "hold":  # until the file named appears
        progress(0.5, f"process {os.getpid()}")
        while not (word and Path(word).exists()):
            time.sleep(0.02)
    elif verb == "spin":  # without ever letting another thread run
        progress(0.5, f"process {os.getpid()}")
        word = 9**9**9
    elif verb == "write":
        word = "x" * int(word)
    elif verb == "exit":
        os._exit(3)
    elif verb == "refuse":
        raise ValueError(word)
    elif verb == "crash":
        raise KeyError("a private\ndetail")
    elif verb == "die":
        os.kill(os.getpid(), signal.SIGKILL)
    return word


@queued(
    "sample", [Output("result", "children")], [State("order", "value"), Input("sample-start", "n_clicks")]
)
def sample(progress, order, _clicks):
    return (html.B(obey(progress, order)),)


@queued(
    "upload",
    [Output("size", "children")],
    [Input("file", "contents"), Input("upload-start", "n_clicks"), State("order", "value")],
)
def upload(progress, contents, _clicks, order):
    obey(progress, order)
    return (f"{len(base64.b64decode(contents.partition(',')[2]))} bytes from {ctx.triggered_id}",)


server = serving.create_app(layout, INDEX, {"/", "/known"}).server
for suffix in (".js", ".css", ".svg"):
    mimetypes.add_type("text/plain", suffix)  # as Windows' registry may
gc.freeze()  # or each of the server's processes would sweep all of Dash as it ends


@server.before_request
def set_patience():
    """A test can have its job taken for abandoned soon, on a server that others share."""
    line.WATCH_SECONDS = request.args.get("watch", WATCH_SECONDS, int)


def main():
    serving.run(server)
