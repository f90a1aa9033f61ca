"""The examples and figures in the README and the docs. The other pages are tested beside their subjects."""

import doctest
import re
import shlex

import pytest

import jandor_core as jc
from components.pages import PAGES
from jandor_core.cli import main
from jandor_core.operators import load_saved
from tests.samples import ROOT

MANUAL = {
    path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8")
    for path in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])
}
WHOLE_MANUAL = "\n".join(MANUAL.values())


def blocks(text, language):
    found = re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)
    assert found
    return found


@pytest.mark.parametrize("page", [page for page in MANUAL if "```python\n>>>" in MANUAL[page]])
def test_python_examples(page):
    examples = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(MANUAL[page], "python")), {}, page, page, 0
    )
    result = doctest.DocTestRunner().run(examples)
    assert result.attempted
    assert not result.failed


def test_console_examples(capsys):
    for example in blocks(MANUAL["docs/library.md"], "console")[0].split("$ jandor ")[1:]:
        command, _, expected = example.partition("\n")
        assert main(shlex.split(command)) == 0
        assert doctest.OutputChecker().check_output(expected, capsys.readouterr().out, doctest.ELLIPSIS)


def test_the_saved_format():
    assert load_saved(blocks(MANUAL["docs/league.md"], "json")[0])[0].operator()(0.5, 0.5) == 0.125


def test_the_headline_league():
    rows = re.findall(r"\| `(\w+)` \| (\S+) \| (\S+) \|", MANUAL["README.md"])
    assert len(rows) > 5
    for name, *losses in rows:
        assert [f"{jc.score(name, prior).loss:.6f}" for prior in ("paper", "dirichlet")] == losses


def test_every_name_and_key_is_documented():
    assert [name for name in jc.__all__ if f"`{name}" not in WHOLE_MANUAL] == []
    assert [
        field.key for page in PAGES for field in page.fields if f"`{field.key}`" not in WHOLE_MANUAL
    ] == []


def test_links_lead_somewhere():
    for page, text in MANUAL.items():
        for target in re.findall(r"\]\(([\w./]+\.(?:md|png))", text):
            assert ((ROOT / page).parent / target).exists(), (page, target)
