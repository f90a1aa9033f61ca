"""A page of the dashboard without a browser: it calls the server's callbacks as Dash's renderer does."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

import requests

Callback = dict[str, Any]


class NoticeError(requests.RequestException):
    """The server answered with a notice instead of results."""


class Tab:
    """Properties are named as Dash names them, "id.property". Callbacks of the browser's own do not run."""

    def __init__(self, url: str, path: str) -> None:
        self._url, self._session = url, requests.Session()
        self._end_id = re.findall(r'"end_id":\s*"([^"]+)"', self._session.get(url).text)[0]
        callbacks = self._session.get(f"{url}/_dash-dependencies").json()
        self._callbacks: list[Callback] = [each for each in callbacks if not each["clientside_function"]]
        self.values: dict[str, Any] = {"address.data": {"path": path, "query": {}, "visit": 1}}
        page = self.call(self.setting("page.children"))["response"]["page"]["children"]
        self.values |= _properties(page)

    def setting(self, output: str) -> Callback:
        return next(each for each in self._callbacks if output in _outputs(each))

    def following(self, changed: Iterable[str]) -> list[Callback]:
        """The callbacks of this page that take one of the properties `changed`."""
        return [
            each
            for each in self._callbacks
            if not set(changed).isdisjoint(map(_name, each["inputs"]))
            and all(f"{name.rpartition('.')[0]}.id" in self.values for name in _outputs(each))
        ]

    def change(self, values: Mapping[str, Any], each: Callable[..., Iterable[Any]] = map) -> None:
        """Set `values`, and run all that follows from them: in turn, or at once with a pool's `map`."""
        while values:
            self.values |= values
            values = {
                f"{id}.{prop}": value
                for answer in list(each(self.call, self.following(values)))
                for id, props in answer["response"].items()
                for prop, value in props.items()
            }

    def call(self, callback: Callback, **query: str) -> Any:
        outputs = [
            dict(zip(("id", "property"), name.rsplit(".", 1), strict=True)) for name in _outputs(callback)
        ]
        body = {
            "output": callback["output"],
            "outputs": outputs if callback["output"].startswith("..") else outputs[0],
            "changedPropIds": [_name(callback["inputs"][0])],
        } | {
            kind: [source | {"value": self.values.get(_name(source))} for source in callback[kind]]
            for kind in ("inputs", "state")
        }
        query["endId"] = self._end_id
        response = self._session.post(
            f"{self._url}/_dash-update-component", json=body, params=query, timeout=120
        )
        response.raise_for_status()
        answer = response.json() if response.content else {"response": {}}
        if notice := answer.get("sideUpdate", {}).get("notice"):
            raise NoticeError(notice["children"])
        return answer


def _name(source: dict[str, str]) -> str:
    return "{id}.{property}".format(**source)


def _outputs(callback: Callback) -> list[str]:
    return list(callback["output"].strip(".").split("..."))


def _properties(layout: Any) -> Iterator[tuple[str, Any]]:
    """Of every component that has an id."""
    if isinstance(layout, list):
        for part in layout:
            yield from _properties(part)
    elif isinstance(layout, dict) and (props := layout.get("props")):
        if "id" in props:
            yield from ((f"{props['id']}.{prop}", value) for prop, value in props.items())
        yield from _properties(props.get("children"))
