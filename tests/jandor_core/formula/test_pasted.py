"""Formulas with the labels, habits and helpers of where they came from. Model-written, model-labelled."""

import numpy as np
import pytest

from jandor_core.formula import read
from tests.jandor_core.formula.expected import (
    LUKASIEWICZ,
    MINIMUM,
    NILPOTENT,
    PRODUCT,
    ZERO,
    a,
    b,
    case_id,
    check,
    clayton,
    fgm,
    frank,
    gumbel,
    hamacher,
    yager,
)

CASES = [
    ("H(x,y) = F(x)G(y)[1 + α(1 − F(x))(1 − G(y))]", fgm(0.5), {"alpha": 0.5}),
    ("F(x)G(y)^2", a * b * b),
    ("F_X(x) F_Y(y)^2", a * b * b),
    ("F_1(x_1) F_2(x_2)^2", a * b * b),
    ("0 if x + y ≤ 1 and min(x,y) otherwise", NILPOTENT),
    ("T: (x,y) ↦ xy²", a * b * b),
    (r"\prod_{i=1}^{2} u_i", PRODUCT),
    (r"\left(\sum_{i=1}^2 u_i^{-\theta}-1\right)^{-1/\theta}", clayton(2), {"theta": 2}),
    ("torch.stack((x, y), dim=-1).min(dim=-1)[0]", MINIMUM),
    (
        "def cdf(u, th):\n    h = np.sum((-np.log(u)) ** th, axis=-1)\n    return np.exp(-h ** (1.0 / th))",
        gumbel(2),
        {"th": 2},
    ),
    ("max(0, 1 - np.linalg.norm([1-a, 1-b]))", yager(2)),
    (
        "def t(a, b):\n    lo, hi = sorted((a, b))\n    return lo * hi ** .5",
        MINIMUM * np.maximum(a, b) ** 0.5,
    ),
    ("@(x,y) min([x y])", MINIMUM),
    ("@(x,y) min([x; y], [], 1)", MINIMUM),
    ("function luk(x::T, y::T) where {T<:Real}\n    return max(zero(T), x + y - one(T))\nend", LUKASIEWICZ),
    (
        "function h(x::Float64, y::Float64)::Float64\n"
        "    iszero(x) && iszero(y) && return 0.0\n"
        "    x*y / (x + y - x*y)\n"
        "end",
        hamacher(0),
    ),
    ("(::EinsteinAnd)(x, y) = (x * y) / (2 - x - y + x * y)", hamacher(2)),
    ("f(x,y) = inv(inv(x) + inv(y) - 1)", hamacher(0)),
    ("t[x_, y_] := Min[x, y] /; x + y > 1\nt[x_, y_] := 0", NILPOTENT),
    ("t[x_, y_] /; x + y <= 1 := 0;\nt[x_, y_] /; x + y > 1 := Min[x, y]", NILPOTENT),
    (
        "scalar EinsteinProduct::compute(scalar a, scalar b) const {\n"
        "    return (a * b) / (2.0 - (a + b - a * b));\n"
        "}",
        hamacher(2),
    ),
    ("a => b => a * b ** 2", a * b * b),
    (
        "function (x, y) { return Math.log(1 + (Math.pow(2, x) - 1) * (2 ** y - 1)) / Math.LN2 }",
        frank(-np.log(2)),
    ),
    ("yager p=2", yager(2)),
    ("first*second^2", a * b * b),
    ("left * right**2", a * b * b),
    ("u^a v^b", a**2 * b**3, {"a": 2, "b": 3}),
    (
        "class Y:\n"
        "    def __init__(self, p=3):\n"
        "        self.p = p\n"
        "    def forward(self, a, b):\n"
        "        return torch.clamp(1-((1-a)**self.p+(1-b)**self.p)**(1/self.p), min=0)",
        yager(3),
    ),
    (
        "class Y(nn.Module):\n"
        "    def __init__(self, p):\n"
        "        super().__init__()\n"
        "        self.p = 1/p\n"
        "    def forward(self, a, b):\n"
        "        return torch.clamp(1-((1-a)**(1/self.p)+(1-b)**(1/self.p))**self.p, min=0)",
        yager(2),
        {"p": 2},
    ),
    (
        "def f(a, b, **kwargs):\n    a, b = np.broadcast_arrays(a, b)\n    return np.clip(a+b-1, 0, 1)",
        LUKASIEWICZ,
    ),
    (
        "def f(a, b):\n"
        "    a, b = np.atleast_1d(a), np.atleast_1d(b)\n"
        "    return np.maximum(a+b-1, np.zeros(a.shape))",
        LUKASIEWICZ,
    ),
    ("torch.where(x + y > 1, x + y - 1, torch.full_like(x, 0.))", LUKASIEWICZ),
    ("np.where(np.isclose(a + b, 0), 0, a*b/(a+b-a*b))", hamacher(0)),
    ("tf.math.divide_no_nan(a*b, a+b-a*b)", hamacher(0)),
    ("tf.reduce_prod(tf.stack([a, b]), axis=0)", PRODUCT),
    ("torch.logsumexp(torch.stack([9*a, 9*b]), dim=0) / 9", np.logaddexp(9 * a, 9 * b) / 9),
    ("u_1^{w_1} u_2^{w_2}", a**0.3 * b**0.6, {"w_1": 0.3, "w_2": 0.6}),
    ("function f(a, b) { let r = a; r *= b; return r; }", PRODUCT),
    ("lambda a, b: min(a, b, float('inf'))", MINIMUM),
    (r"{T(a,b) = \{ a \text{ if } a < b \\ b \text{ if otherwise}}", MINIMUM),
    ("P(A)^2", a**2),
    ("def f(x): return x.prod(dim=-1)", PRODUCT),
    (
        "def cdf(uv, theta):\n    u, v = uv\n    return (u**-theta + v**-theta - 1)**(-1/theta)",
        clayton(2),
        {"theta": 2},
    ),
    ("function(u, theta) (sum(u^-theta) - 1)^(-1/theta)", clayton(2), {"theta": 2}),
    ("np.minimum", MINIMUM),
    ("pmin", MINIMUM),
    ("np.multiply", PRODUCT),
    ("round(a*b, 2)", np.around(PRODUCT, 2)),
    ("Max[0, a + b - 1] // N", LUKASIEWICZ),
    ("GREATEST(0, a + b - 1)", LUKASIEWICZ),
    (r"\max(0, a+b-1) \quad \text{(Łukasiewicz)}", LUKASIEWICZ),
    ("max(0, a+b-1) (Lukasiewicz t-norm)", LUKASIEWICZ),
    ("Łukasiewicz t-norm T(a,b) = max(0, a+b-1)", LUKASIEWICZ),
    (r"\left\langle a+b-1\right\rangle_+", LUKASIEWICZ),
    ("1. T(a,b) = max(0, a+b-1)", LUKASIEWICZ),
    ("(ii) T(a,b) = max(0, a+b-1)", LUKASIEWICZ),
    ("• T(a,b) = max(0, a+b-1)", LUKASIEWICZ),
    (r"\item $T(a,b) = \max(0, a+b-1)$", LUKASIEWICZ),
    ("t-norm(a,b) = max(0, a+b-1)", LUKASIEWICZ),
    ("x T y = max(0, x+y-1)", LUKASIEWICZ),
    (r"\hat\theta_{11}(a,b) = \max(0, a+b-1)", LUKASIEWICZ),
    (r"\theta^*_{11} = \max(0, a+b-1)", LUKASIEWICZ),
    (r"C^-(u,v) = \max(0, u+v-1)", LUKASIEWICZ),
    (r"I(A \land B) = \max(0, I(A)+I(B)-1)", LUKASIEWICZ),
    (r"T(A \land B) = \max(0, T(A)+T(B)-1)", LUKASIEWICZ),
    ("v(p ∧ q) = max(0, v(p)+v(q)-1)", LUKASIEWICZ),
    ("μ(A ∧ B) = max(0, μ(A)+μ(B)-1)", LUKASIEWICZ),
    ("a.b", PRODUCT),
    ("x . y", PRODUCT),
    (r"\frac{a.b}{2-(a+b-a.b)}", hamacher(2)),
    (r"\inf\{a,b\}", MINIMUM),
    ("lambda a: lambda b: a * b**2", a * b * b),
    ("max(0,a+b-1)  (Lukasiewicz)", LUKASIEWICZ),
    ("t[x_, y_] := 0; t[x_, y_] := Min[x, y] /; x + y > 1", NILPOTENT),
    ("F(x) F(y), where F(t) = t^2", PRODUCT**2),
    ("F_1(x) F_1(y), where F_1(t) = t^2", PRODUCT**2),
    ("F(x,y) = F_X(x)F_Y(y)", PRODUCT),
    (r"\exp\left(-\left(\sum_{i=1}^{2}(-\ln u_i)^\theta\right)^{1/\theta}\right)", gumbel(2), {"theta": 2}),
    (r"u_1u_2\left(1+\theta\prod_{i=1}^2(1-u_i)\right)", fgm(0.5), {"theta": 0.5}),
    (r"\left(\sum_{i=1}^2 1/u_i - 1\right)^{-1}", hamacher(0)),
    (r"\prod_{i=1}^2 x_i^{w_i}", a**0.3 * b**0.6, {"w_1": 0.3, "w_2": 0.6}),
    ("P(A).P(B)", PRODUCT),
    ("μA(x).μB(x)", PRODUCT),
    ("1 - (1-a).(1-b)", 1 - (1 - a) * (1 - b)),
    ("θ*₁₁ = ab", PRODUCT),
    ("a if b = 1 and b if a = 1 and 0 otherwise", ZERO),
    (
        "class Y(nn.Module):\n"
        "    def __init__(self, p=3.0):\n"
        "        super().__init__()\n"
        '        self.name = "yager"\n'
        "        self.p = nn.Parameter(torch.tensor(p))\n"
        "    def forward(self, a, b):\n"
        "        return torch.relu(1-((1-a)**self.p+(1-b)**self.p)**(1/self.p))",
        yager(3),
    ),
    ("max(0, 1 - np.linalg.norm([1-a, 1-b], ord=3))", yager(3)),
    ("@(x,y) max([0 x+y-1])", LUKASIEWICZ),
    ("lambda p: lambda s: lambda t: s*t**2", a * b * b),
    ("lambda a, b, c: a*b/(c + (1 - c)*(a + b - a*b))", hamacher(2), {"c": 2}),
    ("T(a,b) = 1 - min(1, 2-a-b) = max(0, a+b-1)", LUKASIEWICZ),
    ("def make(p=2):\n    def t(a, b):\n        return a * b**p\n    return t", a * b**2),
    ("ab if (a, b) ∈ [0, 0.5] × [0, 1] else b", np.where(a <= 0.5, a * b, b)),
    (r"ab if a ∈ [0, 0.2] ∪ [0.5, 1] \ {1} else b", np.where((a <= 0.2) | (a >= 0.5), a * b, b)),
    ("lambda a, b: (4*a // 1) / 4 * (b % 0.5)", np.floor(4 * a) / 4 * (b % 0.5)),
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case_id(case[0]))
def test_reads(case):
    check(*case)


@pytest.mark.parametrize("name", ["k_2x", "k_in", "my_ab_c", "x", "T"])
def test_text_reads_back_whatever_a_parameter_is_called(name):
    check(f"lambda a, b, {name}=2: a * b**{name}", a * b**2)
    check(f"lambda a, b, {name}=0.5: {name}", ZERO + 0.5)
    check(f"lambda a, b, {name}: {name}", ZERO + 0.5, {name: 0.5})


def test_a_product_is_not_typeset_as_a_mixed_number():
    assert read("a*2*(1/3)*b").latex == r"a \cdot 2 \cdot \frac{1}{3} b"
