"""Formulas as documentation holds them, and for any number of inputs. Model-written, model-labelled."""

import numpy as np
import pytest

from tests.jandor_core.formula.expected import (
    LUKASIEWICZ,
    MINIMUM,
    NILPOTENT,
    PRODUCT,
    a,
    b,
    case_id,
    check,
    clayton,
    hamacher,
)

CASES = [
    (r"\mathbf{C}_\Theta(u,v) = \frac{uv}{1 - \Theta(1-u)(1-v)}\mbox{,}", hamacher(0), {"Theta": 1}),
    (r"#' \deqn{T(x,y) = \frac{xy}{x+y-xy}}{T(x,y) = xy/(x+y-xy)}", hamacher(0)),
    ("#' It is \\eqn{T(x,y) = 0}\n#' if \\eqn{x + y \\le 1}, and \\eqn{\\min(x, y)} otherwise.", NILPOTENT),
    (r"The strong one, :math:`\land_L(x, y) = \max(0, x + y - 1)`, is nilpotent.", LUKASIEWICZ),
    (".. math::\n   :label: t\n\n   T(x, y) = xy\n     / (x + y - xy)\n\nIt is strict.", hamacher(0)),
    (
        " * It is\n * \\f[\n *   T(x, y) = x\n *   y^2\n * \\f]\n * for all \\f$x, y \\in [0, 1]\\f$.",
        a * b**2,
    ),
    (r"/// @f$ T(x, y) = xy @f$<br/>the product", PRODUCT),
    ("Defined by\n\n```math\nT(x, y) = \\\\min\\\\{x, y\\\\}\n```\n\n- It is idempotent.", MINIMUM),
    (r"\\begin{cases} 0 & x + y \\le 1 \\\\ \\min(x, y) & x + y > 1 \\end{cases}", NILPOTENT),
    ("Use this:\n```python\nlambda a, b: a * b\n```\nand enjoy it.", PRODUCT),
    ("`np.minimum(a, b)`", MINIMUM),
    (r"Let $s = x + y$. We call $T(x,y) = \frac{p}{s - p}$ strict, where $p = xy$.", hamacher(0)),
    (r"We have $C(u,v) = uv^\theta$. It is symmetric when $\theta = 1$.", a * b**2, {"theta": 2}),
    ("<i>T</i><sub>2</sub>(x, y) = x&middot;y<sup>2</sup>", a * b**2),
    ("The weakest copula is given by W(u,v) = max(u + v - 1, 0).", LUKASIEWICZ),
    ('"""Product: T(a, b) = a * b."""', PRODUCT),
    (r"C(u_1,\ldots,u_d) = (u_1^{-k} + \cdots + u_d^{-k} - d + 1)^{-1/k}", clayton(2), {"k": 2}),
    (r"T(x_1, x_2, \dots, x_n) = x_1 x_2 \cdots x_n", PRODUCT),
    (r"\max\left(0, \sum_{i=1}^n x_i - (n - 1)\right)", LUKASIEWICZ),
    (r"\min_{1 \le i \le d} u_i", MINIMUM),
    (r"\prod_{j} u_j^j", a * b**2),
    ("√(∏ u_i)", np.sqrt(PRODUCT)),
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case_id(case[0]))
def test_reads(case):
    check(*case)
