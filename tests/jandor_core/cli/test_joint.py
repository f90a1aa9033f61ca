"""`jandor infer` and `jandor table`."""

import io
import json

import pytest

from jandor_core.cli import main

KNOWN = "P(rain) = 70%\nP(wet | rain) ≥ 0.9\n"


def test_infer(tmp_path, capsys, monkeypatch):
    file = tmp_path / "known.txt"
    file.write_text(f"{KNOWN}P(wet) = ?", encoding="utf-16")
    assert main(["infer", str(file)]) == 0
    assert "[0.63, 1]" in capsys.readouterr().out
    assert main(["infer", str(file), "--json", "--question", "wet and rain"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["question"], answer["lo"], answer["hi"]) == ("P(wet and rain)", 0.63, 0.7)

    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(f"{KNOWN}P(wet) = 90".encode())))
    assert main(["infer", "-"]) == 2
    assert capsys.readouterr().err.endswith("  P(wet) = 90\n           ^^\n")


def test_table(capsys):
    assert main(["table", "--rows", "yes=40", "no=60", "--columns", "0.2,0.3,0.5"]) == 0
    text = capsys.readouterr().out
    assert all(part in text for part in ("yes  0.09", "±", "regret of independence  0.02", "add up to 100"))
    assert main(["table", "--rows", "30", "70", "--columns", "60", "40", "--json"]) == 0
    table = json.loads(capsys.readouterr().out)
    assert (table["high"], table["notes"]) == ([[0.3, 0.3], [0.6, 0.4]], [])
    assert sum(table["mean"][0]) == pytest.approx(0.3)
    assert main(["table", "--rows", "30", "-70", "--columns", "1"]) == 2
    assert "negative" in capsys.readouterr().err
