"""Code that would give a wrong value if a line were passed over or taken at first sight. Model-written."""

import pytest

from jandor_core.errors import OperatorError
from jandor_core.formula import read
from tests.jandor_core.formula.expected import case_id

ONE_INPUT = [
    "T(x) = 1 - x",
    "φ(t) = -ln t",
    "g(t) = (1 - t)^p",
    r"g(t) = \log\frac{s - 1}{s^t - 1}",
    "N(x, λ) = (1 - x)/(1 + λx)",
    "N(x, μ) = 1 - x^μ",
    "def g(t, p): return (1 - t)**p",
    "def g(t):\n if t == 0:\n  return 9\n return -math.log(t)",
    "function(x) 1 - x",
    "double not(double x) { return 1 - x; }",
    "lambda u: u[0]",
]
CHANGED = [
    ("def f(a, b):\n t = a\n t[t > 0.5] = 1\n return a * b", "may change a"),
    ("def f(u):\n v = u[:, 0]\n v[v > 0.5] = 1\n return u.prod(1)", "may change u"),
    ("def f(a, b):\n sharpen(a)\n return a * b", "`sharpen` may change a"),
    ("def f(a, b):\n check_and_clip(a)\n return a * b", "may change a"),
    ("def check(x):\n x[x > 0.5] = 1\ndef f(a, b):\n check(a)\n return a * b", "`check` may change a"),
    ("def f(a, b):\n spare = a.mul_(b)\n return a", "may change a"),
    ("def f(a, b):\n x = [a, b]\n x.sort()\n return x[0] * x[1]**2", "`sort` may change x"),
    ("def f(a, b):\n t = 1\n return (t := a * b) * t", "may change t"),
    ("def f(a, b):\n exec('a = 1')\n return a * b", "`exec` may change a"),
    ("k = 1\ndef g():\n global k\n k = 2\ndef f(a, b):\n g()\n return a * b**k", "may change k"),
    ("function(a, b) { g <- function() a <<- 1; g(); a * b }", "may change a"),
    ("double f(double a, double b) { scale(a); return a * b; }", "`scale` may change a"),
    ("double f(double a, double b) { double* p = &a; *p = 1; return a * b; }", "may change a"),
    ("double f(double a, double b) { double& r = a; r = 1; return a * b; }", "may change a"),
    ("double f(double a, double b) { a @= b; return a * b; }", "not expected"),
    ("function f(a, b)\n scale!(a)\n a .* b\nend", "may change a"),
    ("@dual\ndef f(a, b): return a * b", "decorator may change"),
]
RETURNED_EARLY = [
    ("def f(a, b):\n if odd(a):\n  return 0\n return a * b", "add `odd(x) = …`"),
    ("def f(a, b):\n if odd(a):\n  return a * b", "odd is unknown"),
    ("def f(a, b):\n while a > 0.5:\n  return 1\n return a * b", "Loops"),
    ("def f(a, b, k=0):\n return edge(a, b) if k == 0 else a * b", "Paste `edge` too"),
    ("def f(a, b):\n return edge(a, b) if a > 0.9 else a * b", "Paste `edge` too"),
    ("function(a, b) { return(a * b) / 2 }", "R returns only"),
    ("function(a, b) {\n t <- a * b\n + 1\n t\n}", "begins a new statement"),
    (
        "double f(double a, double b) {\n#ifdef FAST\n return a;\n#endif\n return a * b;\n}",
        "how the code is compiled",
    ),
]
OTHERS = [
    ("function f(a::Real, b::Real)\n a * b * sum((i * j for i in 1:2, j in 1:2))\nend", "Loops"),
    ("def f(a, b, k):\n if k < 0:\n  return a * b\n return edge(a, b, k)", "Paste `edge` too"),
    ("x ⊗ y = xy; x ⊕ y = x + y - xy", "second formula"),
    (r"x * y = \min(x,y) \qquad x \Rightarrow y = \max(1-x,y)", "second formula"),
    ("function r = f(a, b)\n r = a * b * sum(find(a > 0));\nend", "Paste `find` too"),
    ("double f(double a, double b) { return a * this->draw() * b; }", "Paste `draw` too"),
    ("double f(BigDecimal a, BigDecimal b) { return a.divide(b, 2, UP); }", "Write divide(x, y)"),
    ("function(a, b) { r <- 1; for (i in seq_along(a)) r <- c(r, a[i] * b[i]); r }", "list"),
    ("double f(double a, double b, int k) { return pow(a * b, 1 / k); }", "1/2 is 0"),
    ("class T { double f(double a, double b) { return Math.pow(a, 1 / K); } static int K = 2; }", "1/2 is 0"),
    ("func F(a, b float64) float64 { return math.Pow(a*b, 1/2) }", "1/2 is 0"),
    ("fn f(a: f64, b: f64) -> f64 { a ^ b }", "XOR"),
    (
        "double f(double* a, double* b, int n) { double s = 0; for (int i = 0; i < n; "
        "i++) s += a[i] * b[i]; return s; }",
        "Loops",
    ),
    ("def f(a, b):\n for i in range(1, len(a)):\n  a[i] = a[i] * b[i]\n return a", "Loops"),
    ("def f(a, b): return a[i] * a[j] * b", "which input"),
    ("def f(u): return u[0] * u[1] * u[2]", "two inputs"),
    ("def f(self, a, b): return self.neg(a) * b", "Paste `neg` too"),
    ("def f(a, b): return 1 - t(1 - a, 1 - b)", "Paste `t` too"),
    ("def f(a, b): return logic.sum(a, b)", "Paste `sum` too"),
    ("def f(a, b): return (a * b).astype(int)", "whole numbers"),
    ("def f(a, b, how):\n return a * b if how == 'prod' else min(a, b)", '`how = "prod"`'),
    ("g(t::A, x) = x\ng(t::B, x) = x^2\nf(t::A, x, y) = g(t, x) * y", "more than once"),
    ("fun and(a: Double, b: Double) = a * b", "Paste the returned expression"),
    ("(define (t a b) (* a b))", "Paste the returned expression"),
    (r"For $x + y > 1$ we set $T(x,y) = \min(x,y)$.", "words"),
    (r"\sum_{i=1}^n w_i x_{(i)}", "order of size"),
    (r"u_1 + \dots + v_n", "dots"),
    (r"\prod_{i=1}^n u_i, n = 3", "two inputs"),
]


@pytest.mark.parametrize(
    ("text", "said"),
    [*((text, "a negation or a generator") for text in ONE_INPUT), *CHANGED, *RETURNED_EARLY, *OTHERS],
    ids=case_id,
)
def test_refuses(text, said):
    with pytest.raises(OperatorError) as refusal:
        read(text)
    start, end = refusal.value.span
    assert said in str(refusal.value)
    assert 0 <= start < end <= len(text)
