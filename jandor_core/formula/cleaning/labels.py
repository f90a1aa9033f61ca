"""Blanking the titles, labels and numbers that stand before and after a printed formula."""

from .characters import blanked

_HEAD = r" {0,20}[\w\\⊤][^\s=()]{0,30}\(\w+, ?\w+\) *="
_APART = r"(?:\\q?quad|\s\s)\s{0,80}"
TAG = r"\((?:[a-z]|[ivx]{2,5}|[A-Z]{1,3}|\d+(?:\.\d+)?[a-h]|(?:[A-Z]\.?|Eq\.? )\d+)\)"
"""The label of an item or an equation, where it could be a factor too: (a), (ii), (3a), (A.1)."""

_BEFORE = (
    r"(?:[-*•] |\d\. |\\item\b)?[ *]{0,20}[^\W\d_](?:[^\W\d_]|[ '’.–-]){2,60}(?:\([^\W\d_]{3}[\w -]*\) ?)?"
    r"(?:\*\*)? {0,9}:(?!=)(?:\*\*)?",  # a title
    rf"(?:(?!if\b|when\b|unless\b)[^\W\d_][\w'’,-]*\s+){{1,20}}(?:is|by|as)\s(?={_HEAD})",  # a sentence
    rf"(?:\*|\\item|\d\.|{TAG}|\(\d\)|[^()=]{{1,40}}(?:t-norm|copula)) (?={_HEAD})",  # a bullet
    rf"t-(?={_HEAD})",
    r"\w{1,2} *:(?= *\(\w, ?\w\) *(?:↦|\\mapsto))",
    r"([⊤⊥]|[CTSI](?=[α-ω]))\w[\w ]{0,19}(?=\()|([⊤⊥]) [\w ]{1,19}(?=\()",  # a flat subscript: ⊤Luk(a, b)
    r"([A-Zθ]|\\theta)(?:\*|\^[-+*]|\^\{[-+*]\})(?:_\{11\}|₁₁)?(?= *(?:\(\w, ?\w\) *)?=)",  # C^-(u, v), θ*₁₁
    r"μ[^=()]{1,12}\(\w\) *=",
    r"=(?!=)",
)
_AFTER = (
    rf"(?:{_APART}|[,.]\s{{0,80}})\(\d+(?:\.\d+)?\)",  # an equation's number
    rf"(?:\\q?quad|,|\.\s)\s{{0,80}}{TAG}",
    rf"{_APART}\([A-ZŁ][^\W\d_]{{3}}(?:[^\W\d_]|[ -]){{0,40}}(?<! )\)",  # a name
    rf"{_APART}\[[Ee]q[\w .:-]{{1,40}}\]",
    r"\s\([^()=+*/^]{1,40}(?:t-norm|copula)\)",
    r"(?:\\q?quad|&)\s{0,80}[A-ZŁ][^\W\d_]{4}(?:[^\W\d_]|[ -]){0,40}",
    r"\\(?:q?quad|blacksquare|square|Box)|[∎□■✓✔]",  # the end of a proof
    r"\\\\|&",  # the end of a row
)
_DOMAIN = r"[\w\\{}]{1,30} ?(?::|\\colon) *\[0, ?1\][^=\n]{0,30}(?:→|->|\\to|\\\w*arrow) *\[0, ?1\] *[,:;]?"
_MOST_LABELS = 5


def without_labels(text: str) -> str:
    for _ in range(_MOST_LABELS):
        start, end = len(text) - len(text.lstrip()), len(text.rstrip())
        inside = blanked(
            text[start:end], rf"\A(?:{'|'.join(_BEFORE)})", rf"(?:{'|'.join(_AFTER)})\Z", _DOMAIN
        )
        if inside == text[start:end]:
            break
        text = text[:start] + inside + text[max(start, end) :]
    return text
