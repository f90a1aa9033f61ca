"""Telling the notations apart, and the few ways in which they differ.

One grammar reads them all. A dialect only says what to skip, what a few words and signs mean, and which
constructions it computes differently from a mathematician: those are refused.
"""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from ...errors import OperatorError
from ..expression.names import GREEK


@dataclass(frozen=True)
class Dialect:
    name: str
    signature: str
    """A pattern that gives the notation away."""
    noise: tuple[str, ...] = ()
    """Patterns to blank out, in order. A group named `keep` stays."""
    rewrites: Mapping[str, str] = field(default_factory=dict)
    """Patterns to replace, each by text of the same length."""
    traps: Mapping[str, str] = field(default_factory=dict)
    """Patterns to refuse, each with its message."""
    tokens: Mapping[str, str] = field(default_factory=dict)
    """The token kinds of its own words and signs."""
    code: bool = False
    """Names are never products of letters, and a bracket after a name is a call."""
    log_base: Literal["first", "last", "constant"] = "constant"
    """Which of two arguments of log is the base."""
    powers_from_left: bool = False
    whole_division: bool = False


_STRING = r"""(?P<keep>"[^"\n]*")"""
_HASH_COMMENT = rf"{_STRING}|#.*"
# In mathematics % and // may be arithmetic, so they start a comment only where words follow.
_LIKELY_COMMENT = (
    r"(?m)(?:^|(?<=;))[ \t]*(?:%|//).*|#(?!\d).*"
    rf"|(?<!\S)(?:%+|//) ?(?!(?:{'|'.join(GREEK)})\b)[^\W\d_][\w-]{{2,}}\b(?!\().*"
)
_HEAD = r" {0,9}[\w\\⊤][^\s=()]{0,30}\(\w, ?\w\) *="
_PROSE = (
    r"\A\s*[^\W\d_](?:[^\W\d_]|[ '’.–-]){2,60}(?:\([^\W\d_]{3}[\w -]*\) ?)?:(?!=)",  # a title
    r"[\w\\{}]{1,30} ?(?::|\\colon) *\[0, ?1\][^=\n]{0,30}(?:→|->|\\to|\\\w*arrow) *\[0, ?1\] *[,:;]?",
    r"(?:\\q?quad|\s\s|[,.])\s{0,80}\(\d+(?:\.\d+)?\)\s*\Z",  # an equation's number
    r"\A\s*(?P<keep>[⊤⊥]|[CTSI](?=[α-ω]))[\w ]{1,20}(?=\()",  # a subscript that was flattened: ⊤Luk(a, b)
    r"(?:\\q?quad|\s\s)\s{0,80}\([A-ZŁ][^\W\d_]{3}(?:[^\W\d_]|[ -]){0,40}(?<! )\)\s*\Z",  # a name after it
    r"\s\([^()=+*/^]{1,40}(?:t-norm|copula)\)\s*\Z",
    # A bullet, a number or a name before the left-hand side.
    rf"\A\s*(?:\*|\\item|\d\.|\((?:[ivx]+|\d)\)|[^()=]{{1,40}}(?:t-norm|copula)) (?={_HEAD})",
    rf"\A\s*t-(?={_HEAD})|\A\s*\w{{1,2}} *:(?= *\(\w, ?\w\) *(?:↦|\\mapsto))",
    # The mark on C^-(u, v) or θ*₁₁.
    r"\A\s*(?P<keep>[A-Zθ]|\\theta)(?:\*|\^[-+*]|\^\{[-+*]\})(?:_\{11\}|₁₁)?(?= *(?:\(\w, ?\w\) *)?=)",
    r"\A\s*μ[^=()]{1,12}\(\w\) *=|\A\s*=",
)
_TEXT_COMMANDS = r"text(?:rm|it|bf|sf|tt|normal|up)?|[mh]box|operatorname\*?|math(?:rm|it|sf|op|bin|cal)"
_LATEX_NOISE = (
    r"(?<!\\)%.*",
    r"\\(?:label|tag\*?|[hv]space\*?|[hv]?phantom|color)\s*\{[^{}]*\}",
    r"(?P<keep>\\\\)(?:\[[\d.]+ ?[a-z]{2}\])?|\\[,;:!> ()\[\]]|[$~]|</?math[^<>]*>",
    r"\\(?:begin|end)\s*\{(?:equation|align|gather|multline|split|eqnarray|displaymath|math)(?:ed)?\*?\}",
    r"\\(?:left|right|[bB]igg?[lrm]?)(?![a-zA-Z.]|\s+\.)",
    r"\\(?:(?:display|text|script)style|(?:no)?limits|nonumber|notag|rm|it|bf|boxed|enspace)(?![a-zA-Z])",
    r"\\math(?:bb|bf)\s*\{(?P<keep>[A-HJ-Za-z]\w*)\s*\}",
    rf"\\(?:{_TEXT_COMMANDS})\s*\{{(?P<keep>[^{{}}]*)\}}",
    rf"\\(?:{_TEXT_COMMANDS}|boldsymbol|bm)(?![a-zA-Z])",
    r"[{(](?P<keep>\s*(?:if|for|and|or|else|otherwise|where|with|when|min|max|exp|ln|log)[\s.,]*)[})]",
    r"(?<=&) *:(?!=)|\\(?:stackrel|overset) *\{[^=]{1,30}\} *\{(?P<keep>=)\}",
    r"\n",
)
_OLDER_SIGNS = {
    r"(\b[abxyuv]|[)α-ω])( {0,9})\.\2(?=[abxyuv]{1,2}\b|[(μ]|\\mu|P\()": r"\1\2*\2",  # a.b
    r"\A(\s*[axu] )[tT](?= [byv] *=)": r"\1⊗",  # x T y = …
}
_UNCLEAR_MATHEMATICS = {
    r"(?<=\d),(?=\d[^(),]{0,80};)|;[^(),]{0,80}\d,\d": "This comma may be a decimal mark. Write 1.5 for 1,5.",
    r"\\sqrt\s*\w\w|√\d+[^\W\d]|√(?:\w|\([^()]{1,80}\))(?:²|\^2)": (
        "It is not clear where this root ends. Put brackets around what it covers."
    ),
    r"\^ *-?1 */": "It is not clear where this exponent ends. For a root, write x^(1/p).",
    r"\bLOG *\(": "A spreadsheet's LOG has base 10. Write LN or LOG10.",
}

_MATHEMATICS = {
    **dict.fromkeys(["where", "with", "∀", "let"], "CLAUSE"),
    **dict.fromkeys(["if", "when", "whenever"], "IF"),
    **dict.fromkeys(["otherwise", "elsewhere"], "OTHERWISE"),
    "else": "ELSE",
    "for": "FOR",
    "then": "THEN",
    "in": "IN",
    "and": "AND",
    "or": "OR",
    "not": "NOT",
    "|": "BAR",
    "&": "AMPERSAND",
}
_CODE = {
    **dict.fromkeys(["for", "while", "repeat", "do"], "LOOP"),
    **dict.fromkeys(["->", "=>"], "ARROW"),
    "return": "RETURN",
    "else": "ELSE",
    "=": "ASSIGN",
}
_BRACES = {**_CODE, "if": "BRACKETED_IF", "function": "LAMBDA", "{": "BEGIN", "}": "FINISH"}
_BLOCKS = {**_CODE, "if": "BLOCK_IF", "elseif": "ELSEIF", "end": "END", "function": "DEFINE", "@": "LAMBDA"}

_C_TYPES = r"(?:long +)?(?:double|float)|auto|scalar|f32|f64"
_C_NOISE = (
    rf"{_STRING}|//.*|/\*(?s:.*?)(?:\*/|\Z)|#\s*include.*|using namespace.*",
    rf"\b(?:{_C_TYPES}|let|var) +\w+(?: *, *\w+)* *;|(?P<keep>throw) +(?:new +)?[\w:]+",
    rf"\((?:{_C_TYPES})\)(?= *[^\W\d])|<(?:{_C_TYPES})>|:\s*(?:number|f32|f64)\b|-> *f(?:32|64)",
    rf"\b(?:{_C_TYPES}|const|constexpr|let|var|static|inline|public|private|final|export|default)\b(?![(.])&?",
    r"\b(?:function|fn)(?=\s+\w)|(?<=[\d.])[fFL]\b",
)
_XOR = {r"\^": "In this language ^ is the bitwise XOR. Write pow(x, y) for a power."}

PLAIN = Dialect(
    "mathematics", "", (_LIKELY_COMMENT, *_PROSE), _OLDER_SIGNS, _UNCLEAR_MATHEMATICS, _MATHEMATICS
)
LATEX = replace(
    PLAIN,
    name="LaTeX",
    signature=r"\\[a-zA-Z]{2}|\\[,;!]|[\^_]\{|\A\s*\$(?![A-Z]\$?\d)",
    noise=_LATEX_NOISE + _PROSE,
    tokens={**_MATHEMATICS, "&&": "AMPERSAND"},
)
MATHEMATICA = Dialect(
    "Mathematica",
    r"(?<![\\\w])[A-Z][a-z]\w*\[|\w\[ *\w+_[,?: A-Z]|\\\[[A-Z]\w+\]|#\d.*&\s*\Z",
    (r"\(\*(?s:.*?)(?:\*\)|\Z)", r"(?<=[\w\]])_(?:\?\w+|Real)?(?=\s*[,:\]])", r"(?:&|// *N)\s*\Z"),
    tokens={"=": "ASSIGN", ":": "ASSIGN"},
    log_base="first",
)
EXCEL = Dialect(
    "Excel",
    r"\A\s*=.*(?:\b[A-Z]{1,2}\$?\d|\b[A-Z]{2,}\(|\[@|\ba(\d+)\W.{0,200}\bb\1\b)"
    r"|\b[A-Z]{2,}\(.{0,200}\b[A-Z]\$?\d|\$[A-Z]\$\d",
    (r"\A\s*=", r"_xl\w\w\.|(?<=PI)\(\)", r"\[@(?P<keep>\w+)\]", r"\n"),
    tokens={"=": "RELATION", "&": "UNKNOWN", ":": "THROUGH"},
    code=True,
    log_base="last",
    powers_from_left=True,
)
R = Dialect(
    "R",
    r"(?m)^[ \t]*[\w.]+ *<-|\bfunction *\([^()]*\)|\\\(\w+,[^()\\]*\)(?!.*\\\))"
    r"|\bp(?:min|max)\(|(?:\A|=)\s*if *\((?![^\n]*\bthen\b)[^\n]*\)[^\n]*\belse\b",
    (_HASH_COMMENT, r"\blibrary\(\w+\)", r"(?<=\d)L\b"),
    traps={r"\bmean\((?! *c\()": "R's mean takes one vector. Write mean(c(x, y))."},
    tokens={**_BRACES, "<-": "ASSIGN", "\\": "LAMBDA", "->": "UNKNOWN"},
    code=True,
    log_base="last",
)
JAVASCRIPT = Dialect(
    "JavaScript",
    r"\bMath\.|,[^()]*\)(?:: *number)?\s*=>|\b(?:const|var) +\w+ *=|\w *=> *\w+ *=>"
    r"|\bfunction +\w+ *\([^()]*\)(?!.*\bwhere\b)[^{\n]*\{",
    _C_NOISE,
    traps=_XOR,
    tokens=_BRACES,
    code=True,
)
C = Dialect(
    "C",
    r"\b(?:double|float|auto|scalar) +[\w:]+ *[(=,]|std::"
    r"|\bf(?:min|max|abs)f?\(|\A\s*return\b.*;|#define|\bfn +\w+\(",
    (*_C_NOISE, r"(?P<keep>#)define +\w+(?=\()|\\?\r?\n"),
    traps=_XOR,
    tokens={**_BRACES, "[]": "LAMBDA", "#": "LAMBDA"},
    code=True,
    whole_division=True,
)
MATLAB = Dialect(
    "MATLAB",
    r"@ *\(|\bfunction +\[?\w+\]? *=",
    (
        rf"{_STRING}|%\{{(?s:.*?)(?:%\}}|\Z)|[%#].*|\.\.\..*\n",
        r"(?<=\bend)(?:if|function)\b|\bif +nargin(?s:.{0,200}?)\bend\b",
        r"(?<=\]), *\[\] *, *[12](?=\))",
    ),
    {r"(\[[^\s\[\],;]{0,80}[\w)]) (?=[\w(][^\s\[\],;]{0,80}\])": r"\1,"},  # [x y]
    {r"\[[^\[\]]{0,80}[\w)] [-+]\w": "In a MATLAB list, x -y is two items. Put commas between the items."},
    _BLOCKS,
    code=True,
    powers_from_left=True,
)
JULIA = Dialect(
    "Julia",
    r"(?m)^ *function +\w+\(.*\)(?!\s*\{)[^{\n]*$|[\w(]::[A-Z]|\w\.\(|\s\.[-+<>]|@\.",
    (
        r'(?s)""".*?"""|#=.*?=#',
        _HASH_COMMENT,
        r"\(::(?P<keep>\w+)\)(?=\()",
        r"::\w+(?:\{[^{}]*\})?|\bwhere +(?:\{[^{}]*\}|\w+(?: *<: *\w+)?)|@(?:inline|\.)|\bconst\b",
        r"\.(?=\()(?<![\d.]\.)",
    ),
    traps={r"\^ *-?[\d.]+(?![eE][-+]?\d)[^\W\d]": "Julia reads x^2y as x^(2y). Add brackets to say which."},
    tokens=_BLOCKS,
    code=True,
    log_base="first",
)
# Dotted signs and `end` alone do not tell MATLAB from Julia, so what the two read differently is refused.
MATLAB_OR_JULIA = replace(
    MATLAB, signature=r"(?m)(?<!\d)\.[*/^]|~=|\bend;?\s*$", noise=(_LIKELY_COMMENT, r"\.\.\..*\n")
)

_BY_PRIORITY = (MATHEMATICA, LATEX, EXCEL, MATLAB, C, JAVASCRIPT, JULIA, R, MATLAB_OR_JULIA, PLAIN)

_LOOK_ALIKES = {
    **dict.fromkeys("−–—‐‑﹣", "-"),
    **dict.fromkeys("·⋅∙•∗", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("⩽≦", "≤"),
    **dict.fromkeys("⩾≧", "≥"),
    **dict.fromkeys("\u2028\u2029\v\f", "\n"),
    "∣": "|",
    "ˆ": "^",
    "′": "'",
}
_COMMENT_LINE = re.compile(r"(?m)(?:^|(?<=[\s;]))(?:#(?!\d|define)|%|//).*")
_WIKIPEDIA = re.compile(r"([^\\]*[^\s\\=+*/^(\[{,-])\s*(\{\\(?:display|text)style.*)", re.DOTALL)


def unwrap(text: str) -> str:
    """The text with Markdown's code marks and Python's prompts blanked."""
    prompts = r"|(?m:^ *(?:>>>|\.\.\.)(?= |$))" if ">>>" in text else ""
    return re.sub(rf"```\w*(?=\r?\n)|`{prompts}", _blank, text)


def prepare(text: str) -> tuple[str, Dialect]:
    """The text's dialect, and the text with its noise blanked, so that every character keeps its offset."""
    text = _without_rendered_copy(text if text.isascii() else "".join(map(_plain_character, text)))
    evidence = _COMMENT_LINE.sub("", text)
    dialect = next(dialect for dialect in _BY_PRIORITY if re.search(dialect.signature, evidence))
    for pattern in dialect.noise:
        text = re.sub(pattern, _blank, text)
    for pattern, replacement in dialect.rewrites.items():
        text = re.sub(pattern, replacement, text)
    for pattern, message in dialect.traps.items():
        if match := re.search(pattern, text):
            raise OperatorError(message, match.span())
    return text, dialect


def _plain_character(character: str) -> str:
    """Italic, bold and wide letters as ordinary ones. Raised and lowered ones mean something, and stay."""
    if character in _LOOK_ALIKES:
        return _LOOK_ALIKES[character]
    if unicodedata.category(character) in ("Cf", "Zs"):
        return " "
    plain = unicodedata.normalize("NFKC", character)
    is_script = unicodedata.decomposition(character).startswith(("<super>", "<sub>"))
    return character if is_script or len(plain) != 1 or character == "𝟙" else plain


def _without_rendered_copy(text: str) -> str:
    """A selection on Wikipedia holds the formula twice: as it is shown, and then as LaTeX."""
    match = _WIKIPEDIA.fullmatch(text) if "style" in text else None
    if match and {*re.findall(r"[\d=]", match[2].partition("\n")[0])} <= {*match[1]}:
        return match[2].rjust(len(text))
    return text


def _blank(match: re.Match[str]) -> str:
    kept = match.groupdict().get("keep")
    lead = match.start("keep") - match.start() if kept else 0
    return (" " * lead + (kept or "")).ljust(len(match[0]))
