"""The habits of libraries, languages and documents that real selections bring along. Model-written."""

import numpy as np
import pytest

from jandor_core.formula import read
from tests.jandor_core.formula.expected import (
    LEANING,
    LUKASIEWICZ,
    MAXIMUM,
    MINIMUM,
    NILPOTENT,
    PRODUCT,
    C,
    a,
    b,
    case_id,
    check,
    check_refused,
    clayton,
    hamacher,
)

MARSHALL_OLKIN = np.minimum(a**0.6 * b, a * b**0.3)

PYTHON = [
    ("from numpy import minimum as max\ndef f(a, b): return max(a, b)", MINIMUM),
    ("async def f(a, b): return a * b", PRODUCT),
    ("def f(a, b, out=None): return np.minimum(a, b, out)", MINIMUM),
    ("def f(a, b): return np.minimum.outer(a, b)", MINIMUM),
    ("def f(a, b): return np.outer(a, b)", PRODUCT),
    ("def f(x): return K.prod(x, -1)", PRODUCT),
    ("def f(a, b, xp=np): return xp.where(a < b, a, xp.minimum(b, xp.inf))", MINIMUM),
    ("def f(a, b): return lax.select(a < b, a, b)", MINIMUM),
    ("def f(a, b): return tf.cond(a < b, lambda: a, lambda: b)", MINIMUM),
    ("def f(a, b): return torch.max(a + b - 1, torch.tensor([0.0]))", LUKASIEWICZ),
    ("def f(a, b): return nn.ReLU()(a + b - 1)", LUKASIEWICZ),
    ("def f(a, b): return torch.min(a, b).masked_fill(a + b <= 1, 0)", NILPOTENT),
    ("def f(a, b): return (a + b > 1).astype(int) * np.minimum(a, b)", NILPOTENT),
    ("def f(a, b): return max(a * b, sys.float_info.min, np.finfo(float).tiny)", PRODUCT),
    ("def f(a, b): return 0 if math.isclose(a, 0, abs_tol=1e-9) else a * b", PRODUCT),
    ("def f(a, b):\n r = a.copy()\n i = np.where(a > b)[0]\n r[i] = b[i]\n return r", MINIMUM),
    ("def g(x, k=1): return x**k\ndef f(a, b): return a * g(b, **{'k': 2})", LEANING),
    ("def f(x, dim): return (x.sum(dim) - x.shape[dim] + 1).clamp(min=0)", LUKASIEWICZ),
    ("def f(x, dim): return x.select(dim, 0) * x.select(dim, 1) ** 2", LEANING),
    ("def f(x):\n u, v = x.unbind(-1)\n return u * v**2", LEANING),
    ("def f(x): return x[:, 0:1] * x[:, 1:2] ** 2", LEANING),
    ("def f(x): return np.apply_along_axis(np.prod, 1, x)", PRODUCT),
    ("def f(xs): return math.prod(x for x in xs if x is not None)", PRODUCT),
    ("def f(x, weights): return np.sum(weights * x)", a + 2 * b, {"weights_0": 1, "weights_1": 2}),
    ("def f(x, w): return np.dot(w, x)", a + 2 * b, {"w_0": 1, "w_1": 2}),
    ("def f(A, B): return {k: min(A[k], B.get(k, 0)) for k in A}", MINIMUM),
    ("def f(A, B):\n r = {}\n for k, x in A.items():\n  if k in B:\n   r[k] = x * B[k]\n return r", PRODUCT),
    (
        "def f(xs):\n r = 1\n for x in xs:\n  r *= x\n  if r < 0.5:\n   break\n return r",
        np.where(a < 0.5, a, PRODUCT),
    ),
    (
        "class T:\n k: float = 1\n def __post_init__(self): self.k = self.k + 1\n"
        " def __call__(self, a, b): return a * b**self.k",
        LEANING,
    ),
    ("class T:\n @property\n def cdf(self): return self.u * self.v", PRODUCT),
    (
        "def make(k):\n if k < 0:\n  raise ValueError\n class T:\n  def at(self, a, b): return a * b**k\n"
        " return T()",
        LEANING,
        {"k": 2},
    ),
]
R = [
    ("function(a, b) { a * b -> r; structure(suppressWarnings(r), class='t') }", PRODUCT),
    ("f <- function(a, b) tryCatch(a * b, error=function(e) NA)", PRODUCT),
    ("f <- function(a, b) (a + b - 1) |> pmax(0)", LUKASIEWICZ),
    ("f <- function(a, b) { if ((s <- a + b) > 1) s - 1 else 0 }", LUKASIEWICZ),
    ("f <- function(u) { stopifnot((d <- ncol(u)) > 1); pmax(rowSums(u) - d + 1, 0) }", LUKASIEWICZ),
    ("f <- function(a, b) { i <- which(a > b); if (length(i) > 0) a[i] <- b[i]; a }", MINIMUM),
    ("f <- function(...) do.call(pmin, list(...))", MINIMUM),
    ("f <- function(u) Reduce(`*`, u)", PRODUCT),
    ("f <- function(u) apply(u, FUN=prod, MARGIN=1)", PRODUCT),
    ("f <- function(a, b) rev(sort(c(a, b)))[1]", MAXIMUM),
    ("f <- function(u) { if (!is.matrix(u)) u <- rbind(u); u[, 1] * u[, 2] }", PRODUCT),
    ("f <- function(u, m) { d <- m@dimension; r <- 1; for (j in 1:d) r <- r * u[, j]; r }", PRODUCT),
]
MATLAB_AND_JULIA = [
    ("function r = f(a, b)\nk = 1;\ng = @(x) x.^k;\nk = 2;\nr = a .* g(b);\nend", PRODUCT),
    ("function r = f(a, b, k)\narguments\na\nb\nk (1,1) double = 2\nend\nr = a .* b.^k;\nend", LEANING),
    ("function r = f(x)\nr = x(:, end - 1) .* x(:, end).^2;\nend", LEANING),
    ("function r = f(a, b)\nr = [];\nfor i = 1:numel(a)\nr(end + 1) = a(i) * b(i);\nend\nend", PRODUCT),
    ("function r = f(a, b)\nfor i = 1:size(a, 2)\nr(1, i) = a(1, i) * b(1, i);\nend\nend", PRODUCT),
    ("function r = f(a, b)\nr = max(a .* b, realmin);\nif nargout == 0\nr = 0;\nend\nend", PRODUCT),
    ("[x, y] = meshgrid(0:0.1:1);\nz = x .* y;\nsurf(x, y, z)", PRODUCT),
    ("function f(a, b)\n r = a * b\n for r in 1:2\n end\n r\nend", PRODUCT),
    ("function f(u)\n r = 1\n for (i, x) in enumerate(u)\n  r *= x^i\n end\n r\nend", LEANING),
    ("function f(a, b)\n let r = a * b\n  r\n end\nend", PRODUCT),
    ("function f(u)\n mapreduce(log, +, u) |> exp\nend", PRODUCT),
    ("function f(a, b)\n low, high = minmax(a, b)\n low * high^2\nend", MINIMUM * MAXIMUM**2),
    ("function f(u)\n u[begin] * last(u) * u[end]\nend", LEANING),
    ("⊗(a::Real, b::Real) = a * b", PRODUCT),
]
BRACES = [
    ("arma::vec f(arma::vec u, arma::vec v) { return u % v; }", PRODUCT),
    ("Vec f(const Mat& u) { return u.col(0).cwiseProduct(u.col(1)); }", PRODUCT),
    ("double f(const Vec& u) { return u(0) * pow(u(1), params(1)); }", LEANING, {"params_1": 2}),
    ("double f(vector<double> u) { return *min_element(u.begin(), u.end()); }", MINIMUM),
    ("template <typename T> T f(T a, T b) { (void)a; return T(1) * a * b + T{0}; }", PRODUCT),
    (C + "{ double k = 1; auto g = [=](double x) { return k * x; }; k = b; return g(a) * b; }", PRODUCT),
    ("#define MAX(x, y) (x > y ? x : y)\n" + C + "{ return MAX(a + b - 1, 0); }", LUKASIEWICZ),
    (C + "{ return a * b + FLT_EPSILON; }", PRODUCT + 2.0**-23),
    (
        "double f(const Point& u) { const Size n = getDimension(); double r = 1; "
        "for (Size i = 0; i < n; ++i) r *= u[i]; return r; }",
        PRODUCT,
    ),
    (
        "public double f(double[] u) { double m = Double.MAX_VALUE; for (double x : u) m = Math.min(m, x); "
        "return m; }",
        MINIMUM,
    ),
    ("public double f(List<Double> u) { return u.get(0) * u.get(1); }", PRODUCT),
    ("public Double f(Double a, Double b) { return a.compareTo(b) < 0 ? a : b; }", MINIMUM),
    ("public double f(double a, double b) { return FastMath.log(2, 1 + a * b); }", np.log2(1 + PRODUCT)),
    ("public static T F(T a, T b) { return a * b / (T.One + T.One); }", PRODUCT / 2),
    ("public enum N { P { public double f(double a, double b) { return a * b; } }; }", PRODUCT),
    ("public enum N { P((a, b) -> a * b); private N(Op op) {} }", PRODUCT),
    ("const f = ([a, b]) => a * b * b;", LEANING),
    ("fn f(a: f64, b: f64) -> Result<f64, E> { check(a)?; Ok(a.mul_add(b, 0.0)) }", PRODUCT),
    ("func F(a, b float64) (r float64) { r = a * b; return }", PRODUCT),
    (
        'func F(a, b float64) (float64, error) { if a < 0 { return 0, errors.New("a") }; return a * b, nil }',
        PRODUCT,
    ),
]
INPUTS = [
    ("def f(a, b, u1, u2): return min(u1**a * u2, u1 * u2**b)", MARSHALL_OLKIN, {"a": 0.6, "b": 0.3}),
    (r"t(\alpha, \beta, p) = \frac{\alpha\beta}{p + (1-p)(\alpha+\beta-\alpha\beta)}", hamacher(3), {"p": 3}),
    ("def f(self, u): return (np.sum(u**-2) - self.dim + 1) ** (-1 / 2)", clayton(2)),
]
DOCUMENTS = [
    ("case 'prod'\n t = a .* b;", PRODUCT),
    ("case Kind.PRODUCT:\n t = a * b;\n break;", PRODUCT),
    ('elif kind == "prod":\n return a * b', PRODUCT),
    (r"| Bounded | $1 - t$ | $\max(0, a + b - 1)$ | $\min(1, a + b)$ |", LUKASIEWICZ),
    (r"Bounded & $\max(0, u + v - 1)$ & $\theta > 0$ \\", LUKASIEWICZ),
    ("- **Bounded**: max(0, a + b - 1)", LUKASIEWICZ),
    ("The plain product.\n\nT(a, b) = a * b. It is strict.", PRODUCT),
    ("> $$\n> T(x, y) = xy\n> $$", PRODUCT),
    (" * {@code T(a, b) = a * b}", PRODUCT),
    (r"\tnorm(x, y) = xy", PRODUCT),
    (r"x \tnorm y = xy", PRODUCT),
    (r"\top_min(a, b) = \min(a, b)", MINIMUM),
    (r"T(x, y) &= \max(x + y - 1, 0) & x, y \in [0, 1] \\", LUKASIEWICZ),
    (r"T(x, y) = \max(x + y - 1, 0) \; x, y \in [0, 1]", LUKASIEWICZ),
    (r"T(x, y) = x y^p \;\; -1 \le p \le 3", LEANING, {"p": 2}),
    (r"T(x, y) = x y^p, \quad \tau = 1 - 1/p", LEANING, {"p": 2}),
    (r"T(x, y) &= x \left(1 \right. \\ &\left. + y\right)", a * (1 + b)),
    (r"C(u, v) = \alpha M + (1 - \alpha) \Pi", (MINIMUM + PRODUCT) / 2, {"alpha": 0.5}),
    (r"\begin{cases} \min(x, y) & x + y > 1 \\ 0 \end{cases}", NILPOTENT),
    (r"We set $T(x,y) = \min(x,y)$ if $x + y > 1$ and $T(x,y) = 0$ otherwise.", NILPOTENT),
    ("$$T(x, y) = xy/s$$\n$$s = x + y$$", PRODUCT / (a + b)),
    ("Take $T(x, y) = xy/s$, where s = x + y.", PRODUCT / (a + b)),
    ("Take $T(x, y) = s_1 s_2$ with $s_1 = x$ and $s_2 = y^2$.", LEANING),
    ("The density is $c(u, v) = 1$, since $C(u, 1) = u$ and $C(u, v) = uv$.", PRODUCT),
]
CASES = [*PYTHON, *R, *MATLAB_AND_JULIA, *BRACES, *INPUTS, *DOCUMENTS]
NOTED = [
    ("@listed('and')\ndef f(a, b): return a * b", "Took @listed to leave the value"),
    ("def f(a, b):\n a, b = check_inputs(a, b)\n return a * b", "hand them back"),
    ("def f(a, b): return FuzzyValue(a * b)", "to hold the number"),
    ("def f(a, b): return a * b\nf = wrapped(f)", "as it is first defined"),
    ("function [s, t] = f(a, b)\ns = a + b;\nt = a .* b;\nend", "took t"),
    (
        "public BigDecimal f(BigDecimal a, BigDecimal b) { "
        "return a.multiply(b).divide(BigDecimal.ONE, 9, RoundingMode.UP); }",
        "rounding",
    ),
    ("T(x, y) = x + y - xy; S(x, y) = 1 - T(1 - x, 1 - y)", "Took S, which builds on T"),
]
REFUSED = [
    ("def f(a, b, k):\n if k < 1:\n  return edge(a, b)\n return a * b", "Paste `edge` too"),
    ("def twice(g): return g\n@twice\ndef f(a, b): return a * b", "decorator may change"),
    ("def f(a, b):\n try:\n  assert a > b\n  return a\n except:\n  return 0", "Paste the returned"),
    ("def f(a, b): return np.multiply(a, b, dtype=int)", "whole numbers"),
    ("def f(a, b): return min(a, b, key=lambda x: -x)", "no option key"),
    ("def f(a, b): return Membership(a) * b", "Paste `Membership` too"),
    ("def f(a, b):\n a = is_valid(a)\n return a * b", "Paste `is_valid` too"),
    ("def f(A, B, skip): return {k: 0 if k in skip else A[k] * B[k] for k in A}", "set is not known"),
    (
        "class T:\n def __init__(self): self.min = Soft(3)\n def f(self, a, b): return self.min(a, b)",
        "Paste `min` too",
    ),
    ("function f(u)\n prod(x for x in u if x > 0.5)\nend", "leave an item out"),
    ("function r = f(a, b)\nr = a;\ng();\nfunction g()\nr = r .* b;\nend\nend", "may change r"),
    ("#define SQ(x) x * x\n" + C + "{ return SQ(a + b); }", "macro's text"),
    (C + "{ uint8_t n = 2; return 1 / n * a * b; }", "1/2 is 0"),
    (C + "{ return a, b; }", "not expected"),
    (r"uv \exp[u^2 + v^2]^{1/2}", "inside exp or outside"),
    (r"\frac{d}{du} uv", "Derivatives"),
    (r"T(x, y) = x \cdot y \, S(x, y) = x + y", "second ="),
    (r"T(x, y) = \frac{xy}{s} \; s = x + y", "second ="),
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case_id(case[0]))
def test_reads(case):
    check(*case)


@pytest.mark.parametrize(("text", "said"), NOTED, ids=case_id)
def test_says_what_it_assumed(text, said):
    check(text, PRODUCT)
    assert said in " ".join(read(text).notes)


@pytest.mark.parametrize(("text", "said"), REFUSED, ids=case_id)
def test_refuses(text, said):
    check_refused(text, said)
