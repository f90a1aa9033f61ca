"""Where a language or a notation means something else than it seems to. Model-written."""

import numpy as np
import pytest

from jandor_core.formula import read
from tests.jandor_core.formula.expected import (
    LEANING,
    LUKASIEWICZ,
    MINIMUM,
    PRODUCT,
    C,
    case_id,
    check,
    check_refused,
)

DEFAULTS = [
    ("def f(a, b):\n k = 2\n g = lambda x, k=k: x**k\n k = 3\n return a * g(b)", LEANING),
    ("def f(a, b):\n g = [lambda x, k=k: x**k for k in (1, 2)]\n return g[0](a) * g[1](b)", LEANING),
    ("k = 2\ndef g(x, n=k): return x**n\nk = 3\ndef f(a, b): return a * g(b)", LEANING),
    ("function(a, b, k = b) { b <- b^2; a * k }", LEANING),
    ("function(a, b, s = a * z) { z <- b^2; s }", LEANING),
    ("function(a, b, k = b) { r <- k; b <- 1; a * r * k }", LEANING),
    ('kind = "Other"\ndef f(a, b, kind=Kind.Low): return a if kind == Kind.Low else a * b', PRODUCT),
]
TYPES = [
    (C + "{ bool k = 2; return a * b * k; }", PRODUCT),
    ("double g(double x, int n) { return pow(x, n); }\n" + C + "{ return a * g(b, 2.5); }", LEANING),
    ("double g(double x, bool n) { return x * n; }\n" + C + "{ return a * g(b, 2.5); }", PRODUCT),
    (C + "{ return 2.*a*b*1./2.; }", PRODUCT),
    ("function(a, b) 2.*a*b/2.^1", PRODUCT),
    ("function(a, b) { r <- a * b; r[a == 1] <- b; r }", PRODUCT),
    (f"public {C}{{ return a == Double.NegativeInfinity ? 0 : a * b; }}", PRODUCT),
    ("function(a, b) { r <- a; r[a > b] <- b[a > b]; r }", MINIMUM),
    ("def f(a, b):\n t = np.array(a)\n t *= b\n return t", PRODUCT),
]
CONSTRUCTIONS = [
    ("code(::Both, x, y) = :($x * $y)", PRODUCT),
    ("function code(t::Both, x, y)\n quote\n max(0, $x + $y - 1)\n end\nend", LUKASIEWICZ),
    ("Kind::Scaled(k) => k * a * b,", 2 * PRODUCT, {"k": 2}),
    ("Kind.Both => a * b,", PRODUCT),
    ("Kind::Cut => {\n  (a + b - 1.0)\n    .max(0.0)\n}", LUKASIEWICZ),
    ("fn f(a: f64, b: f64) -> f64 { let k = 1; match k { 0 | 1 => a * b, _ => a } }", PRODUCT),
    ("fn f(a: f64, b: f64) -> f64 { match a { 0.0 => 0.0, x => x * b } }", PRODUCT),
    (f"public {C}=> (a + b - 1) switch {{ > 0 => a + b - 1, _ => 0 }};", LUKASIEWICZ),
    (f"public {C}{{ return switch (1) {{ case 1 -> a * b; default -> a; }}; }}", PRODUCT),
    ("def f(a, b, how='low_min'): return min(a, b) if 'min' in how else a * b", MINIMUM),
    ("def f(g: Callable, h: Callable): return lambda x: g(x) * h(x)", PRODUCT),
    ("def f(a, b):\n try:\n  n = a * b\n  return n / 1\n except ZeroDivisionError:\n  return 0", PRODUCT),
    ("def f(a, b):\n try:\n  n = a\n  n *= b\n except ValueError:\n  return None\n return n", PRODUCT),
    ("function(a, b, p) if (p < 1) warning('too small') else a * b", PRODUCT, {"p": 2}),
    ("def f(a, b, p): return 'too small' if p < 1 else a * b", PRODUCT, {"p": 2}),
    ("f = function(u, v)\n{ w = u * v;\nw", PRODUCT),
    ("if (family == 7) out <- u * v", PRODUCT),
]
MATHEMATICS = [
    ("T_e(a, b) = (ab)^e", PRODUCT**2, {"e": 2}),
    (r"U(x, y) = xy/e, e \in (0, 1)", 2 * PRODUCT, {"e": 0.5}),
    ("ln(1 + (e - 1)ab)", np.log1p((np.e - 1) * PRODUCT)),
    (r"T(x, y) = xy \quad (a)", PRODUCT),
    ("(b) T(x, y) = xy, (A.1)", PRODUCT),
    ("T(a, b) = (a) (b)", PRODUCT),
    (r"C(u, v) = \pi \min(u, v) + (1 - \pi) uv", (MINIMUM + PRODUCT) / 2, {"pi": 0.5}),
    (r"T(x, y) = xy \quad (T1)", PRODUCT),
    (r"$G^2_\wedge = xy$", PRODUCT),
    ("(uv)⁻θ", 1 / PRODUCT, {"theta": 1}),
    ("This family with k > 0 has the form:\n  C(u, v) = uv", PRODUCT),
    (r"T(x, y) = xy \quad (x)", PRODUCT),
    ("T(x, y) = x (y)", PRODUCT),
    ("T(x, y) = max(y, 0) (x)", PRODUCT),
    ("| $G_2$ | $1 - x$ | $xy$ | $x + y - xy$ |", PRODUCT),
]
CASES = [*DEFAULTS, *TYPES, *CONSTRUCTIONS, *MATHEMATICS]

NOTED = [
    ("(ab)^e", "Took e to be 2.718"),
    ("lambda a, b: (a * b)**e", "Took e to be 2.718"),
    (r"C(u, v) = \eta(u + v)", "eta before the bracket to be a factor"),
    (r"C(u, v) = \pi(u + v)", "pi before the bracket to be a factor"),
    (r"C(u, v) = \Pi(u + v)", "before the bracket to be a factor"),
    (r"C(u, v) = \rho(uv)", "rho before the bracket to be a factor"),
    (r"\exp[\ln u + \ln v]^p", "outside exp"),
    ("def f(self, a, b): return self.lukasiewicz(a, b)", "the catalogue's"),
]
REFUSED = [
    ("def f(a, b):\n t = np.array(a)\n s = t\n s *= b\n return t", "can be the same array"),
    ("function(a, b) { r <- a; r[a > b] <- b; r }", "Write x[mask]"),
    ("function(a, b, k = b) { if (a > b) { b <- 1; a <- k }; a * b }", "first used"),
    ("function f(a::Vector, b::Vector)\n t = a\n t .*= b\n t .+ a\nend", "can be the same array"),
    (C + "{ return pow(a * b, 010); }", "octal"),
    (C + "{ bool k = a; return k * b; }", "A condition"),
    ("def f(a, b):\n h = 'x' if a > b else 'y'\n return a if h == 'x' else b", "depends on a branch"),
    ("def f(a, b, kind): return a if kind == Kind.Low else a * b", "chooses among formulas"),
    ("match kind {\n Kind::Low => a.min(b),\n Kind::Scaled(k) => a * b,\n}", "chooses among formulas"),
    ("Kind::Low => a.min(b),\nKind::Both => a * b,", "Paste only the arm"),
    ("fn f(a: f64, b: f64) -> f64 { match (a, b) { (0.0, _) => 0.0, (x, y) => x * y } }", "pattern"),
    ("cdef double f(double a, double b):\n return a * b", "Cython"),
    ("assert is_norm(lambda a, b: a * b)", "Paste this lambda alone"),
    (r"uv \kappa(1 - u) \kappa(1 - v)", "where kappa(x)"),
    ("T(a, b) = ab   (a)", "a label or a factor"),
    *((f"T(x, y) = xy ({tag})", "a label or a factor") for tag in ("x", "v", "k", "xii")),
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case_id(case[0]))
def test_reads(case):
    check(*case)


@pytest.mark.parametrize(("text", "said"), NOTED, ids=case_id)
def test_says_what_it_assumed(text, said):
    assert said in " ".join(read(text).notes)


@pytest.mark.parametrize(("text", "said"), REFUSED, ids=case_id)
def test_refuses(text, said):
    check_refused(text, said)
