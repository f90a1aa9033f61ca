"""Formulas as programs and spreadsheets hold them. Model-written, model-labelled."""

import numpy as np
import pytest

from tests.jandor_core.formula.expected import (
    GOEDEL_IMPLIES,
    LUKASIEWICZ,
    LUKASIEWICZ_IMPLIES,
    MAXIMUM,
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
    weber,
    yager,
)

PYTHON = [
    ("np.minimum(a, b)", MINIMUM),
    ("np.fmax(0, x + y - 1)", LUKASIEWICZ),
    ("np.max([a + b - 1, 0])", LUKASIEWICZ),
    ("np.min(np.array([a, b]), axis=0)", MINIMUM),
    ("np.prod([a, b], axis=0)", PRODUCT),
    ("np.minimum.reduce([a, b])", MINIMUM),
    ("min([a, b])", MINIMUM),
    ("torch.min(a, b)", MINIMUM),
    ("torch.max(a + b - 1, torch.zeros_like(a))", LUKASIEWICZ),
    ("torch.maximum(x + y - 1, torch.tensor(0.0, device=x.device))", LUKASIEWICZ),
    ("torch.stack([a, b]).min(dim=0).values", MINIMUM),
    ("torch.nn.functional.relu(a + b - 1)", LUKASIEWICZ),
    ("F.relu(a + b - 1)", LUKASIEWICZ),
    ("(1 - a + b).clamp(max=1)", LUKASIEWICZ_IMPLIES),
    ("(a + b - 1).clamp_min(0)", LUKASIEWICZ),
    ("(a.log() + b.log()).exp()", PRODUCT),
    ("a.pow(2).mul(b)", a**2 * b),
    ("(a + b > 1).float() * torch.minimum(a, b)", NILPOTENT),
    ("np.minimum(a, b) * (a + b > 1).astype(float)", NILPOTENT),
    ("a.where(a < b, b)", MINIMUM),
    ("np.clip(a + b - 1, a_min=0, a_max=None)", LUKASIEWICZ),
    ("np.select([a + b > 1], [np.minimum(a, b)], default=0)", NILPOTENT),
    ("np.where(np.logical_and(a > 0, b > 0), a*b/(a + b - a*b), 0)", hamacher(0)),
    ("np.nan_to_num(a*b/(a + b - a*b))", hamacher(0)),
    ("np.e**(np.log(a) + np.log(b))", PRODUCT),
    ("np.maximum(0, u[:, 0] + u[:, 1] - 1)", LUKASIEWICZ),
    ("tf.maximum(x + y - 1., 0.)", LUKASIEWICZ),
    ("stats.norm.cdf(stats.norm.ppf(u)) * v", PRODUCT),
    ("Piecewise((Min(x, y), x + y > 1), (0, True))", NILPOTENT),
    ("(a**-2 + b**-2 - 1)**-0.5", clayton(2)),
    ("return a * b", PRODUCT),
    ("lambda b, a: b * a**2", a * b**2),
    ("lambda x: x[0] * x[1]**2", a * b**2),
    ("t_norm = lambda p, q, λ=2: max(0, (p + q - 1 + λ*p*q)/(1 + λ))", weber(2)),
    ("lambda a, b: (10*a*b // 1) / 10", np.floor(10 * a * b) / 10),
    ("def f(theta, u, v): return u*v*(1 + theta*(1-u)*(1-v))", fgm(0.5), {"theta": 0.5}),
    (
        "def f(lhs, rhs, *, lambda_=2):\n\treturn max(0, (lhs+rhs-1+lambda_*lhs*rhs)/(1+lambda_))",
        weber(2),
    ),
    ("def f(a, b, e=2, ka=1): return (a*b)**e * ka", (a * b) ** 2),
    ("def f(a, b):\r\n    a, b = 1 - b, 1 - a\r\n    return a * b**2\r\n", (1 - b) * (1 - a) ** 2),
    ("def f(a, b):\n    t = a\n    t *= b\n    t /= a + b - t\n    return t", hamacher(0)),
    ("def f(a, b):\n    if a > b:\n        a, b = b, a\n    return a", MINIMUM),
    (
        "def f(a, b):\n    if a + b > 1:\n        t = min(a, b)\n    else:\n        t = 0\n    return t",
        NILPOTENT,
    ),
    ("def f(a, b):\n    d = a + b - a*b\n    return a*b/d if d else 0", hamacher(0)),
    (
        "def f(x, y):\n  z = np.zeros_like(x)\n  m = x+y > 1\n  z[m] = np.minimum(x[m], y[m])\n  return z",
        NILPOTENT,
    ),
    ("def yager(p):\n    return lambda a, b: max(0, 1 - ((1-a)**p + (1-b)**p)**(1/p))", yager(2), {"p": 2}),
    (">>> def f(a, b):\n...     return a * b", PRODUCT),
    ("```python\ndef f(a, b):\n    return a * b\n```", PRODUCT),
    (
        """
     import numpy as np

     THETA = 2.0

     def phi(t):
         return (-np.log(t)) ** THETA

     @np.vectorize
     def gumbel(u, v):
         return np.exp(-(phi(u) + phi(v)) ** (1 / THETA))

     print(gumbel(0.3, 0.6))
     """,
        gumbel(2),
    ),
    (
        """
     def clayton(u, v, theta=2):
         r'''C_\\theta(u, v)'''
         assert 0 <= u <= 1
         if theta < -1:
             raise ValueError(f"bad theta {theta}")
         elif theta == 0:
             return u * v
         with np.errstate(divide="ignore"):
             s = u**-theta + v**-theta - 1
         return max(s, 0) ** (-1 / theta)
     """,
        clayton(2),
    ),
    (
        """
     class EinsteinProduct(TNorm):
         def __init__(self):
             super().__init__()

         def compute(self, a: ScalarLike, b: ScalarLike) -> Scalar:
             a = scalar(a)
             b = scalar(b)
             return (a * b) / (2.0 - (a + b - a * b))
     """,
        hamacher(2),
    ),
    ("def f(x):\n    a = x[0]\n    b = x[1]\n    return a * b**2", a * b**2),
    ("def cdf(self, u, theta): return (u[0] * u[1]) ** theta", PRODUCT**2, {"theta": 2}),
    ("def f(x1, x2, a, b): return x1**a * x2**b", a**2 * b**3, {"a": 2, "b": 3}),
    ("def f(w, s, t): return w * s * t**2", a * b**2 / 2, {"w": 0.5}),
    (
        "def f(a, b):\n  try:\n    return a*b/(a + b - a*b)\n  except ZeroDivisionError:\n    return 0",
        hamacher(0),
    ),
    ("np.divide(a*b, a + b - a*b, out=np.zeros_like(a), where=a + b > 0)", hamacher(0)),
    ("lambda a, b: a*b/(a + b - a*b + np.finfo(float).eps)", hamacher(0)),
    ("def f(x, y, half=True):\n    if half:\n        x = x / 2\n    return x * y", PRODUCT / 2),
    ("def f(a, b): return a * b\nresult = f(0.3, 0.6)\nprint(result)", PRODUCT),
    ("def f(w, unused, t): return s*t*w", a / 4, {"s": 0.5, "t": 0.5}),
    ("def g(t): return t*t\nk = g(0.5)\ndef f(a, b): return k*a*b", PRODUCT / 4),
    ('def f(a, b):\n    "\\gamma"\n    a = np.array(a)\n    return a * \\\n b', PRODUCT),
    ("def forward(self, x, y):\n    p = self.p\n    return (x * y) ** p", (a * b) ** 2, {"p": 2}),
]
R = [
    ("pmin(x, y)", MINIMUM),
    ("function(x, y) min(c(x, y))", MINIMUM),
    ("ifelse(x + y > 1, pmin(x, y), 0)", NILPOTENT),
    ("ifelse(x == 0 & y == 0, 0, x*y/(x + y - x*y))", hamacher(0)),
    ("ifelse(x == 0 | y == 0, 0, x*y/(x + y - x*y))", hamacher(0)),
    ("if (x + y > 1) min(x, y) else 0", NILPOTENT),
    ("function(x, y, s = 3) log(1 + (s^x - 1)*(s^y - 1)/(s - 1), base = s)", frank(-np.log(3))),
    ("f = function(x, y) log(1 + (2^x - 1)*(2^y - 1), 2)", frank(-np.log(2))),
    ("f <- Vectorize(function(x, y) min(x, y))", MINIMUM),
    ("function(u) u[1] * u[2]^2", a * b**2),
    ("function(u, v) pnorm(qnorm(u)) * v", PRODUCT),
    ("function(x, y) { z <- pmin(x, y); z[x + y <= 1] <- 0; z }", NILPOTENT),
    (
        """
     # Yager's t-norm
     yager.t <- function(x, y, p = 2)
     {
       stopifnot(p > 0)
       if (p > 100) stop("too large # really")
       if (p == 1) {
         return(max(0, x + y - 1))
       } else if (p < 0) {
         NA
       } else {
         d <- ((1 - x)^p +
               (1 - y)^p)^(1 / p)
         max(0, 1 - d)
       }
     }
     yager.t(0.3, 0.6)
     """,
        yager(2),
    ),
]
MATLAB = [
    ("x.*y./(x+y-x.*y)", hamacher(0)),
    ("f = @(u,v,theta) (u.^-theta + v.^-theta - 1).^(-1/theta);", clayton(2), {"theta": 2}),
    ("@(x,y) min(x,y).*(x+y>1)", NILPOTENT),
    ("@(x,y) (x>0.5) + (y>0.5) - (x>0.5 & y>0.5)", MAXIMUM > 0.5),
    ("@(x,y) 2.^-(1./x).*y", 2 ** -(1 / a) * b),
    ("x.*y./(x + y - x.*y + eps)", hamacher(0)),
    ("function z = f(x, y, p)\nif nargin < 3, p = 1; end\nz = (x.*y).^p;", PRODUCT**2, {"p": 2}),
    ("p = u(:,1).*u(:,2).^2;", a * b**2),
    ("p = 2;\nT = max(0, 1 - nthroot((1-a).^p + ...\n  (1-b).^p, p));", yager(2)),
    ("function z = nm(x, y)\n% NM it's nilpotent\nz = min(x, y);\nz(x + y <= 1) = 0;", NILPOTENT),
    (
        """
     function [t] = hamacher(a, b)
         if a == 0 && b == 0
             t = 0; return;
         elseif a ~= 1
             t = a*b/(a + b - a*b);
         else
             t = b;
         end
     end
     """,
        hamacher(0),
    ),
    ("if a + b > 1, t = min(a, b); else t = 0; end", NILPOTENT),
]
JULIA = [
    ("T(x::Real, y::Real) = max(zero(x), x + y - 1)", LUKASIEWICZ),
    ("frank(x::T, y::T, s=2) where {T<:Real} = log(s, 1 + (s^x - 1)*(s^y - 1)/(s - 1))", frank(-np.log(2))),
    ("(x, y) -> clamp(x + y - 1, 0, 1)", LUKASIEWICZ),
    ("f(u, v) = @. 2u*v / (u + v)", 2 * a * b / (a + b)),
    ("f(x, y) = ℯ^(log(x) + log(y))", PRODUCT),
    (
        """
     function hamacher(x, y; γ = 2.0)
         x == y == 0 && return 0.0  # the corner
         d = γ + (1 - γ) * (x + y - x * y)
         return x * y / d
     end
     """,
        hamacher(2),
    ),
    ("function f(x, y)\n  if x + y ≤ 1\n    0.0\n  else\n    min(x, y)\n  end\nend", NILPOTENT),
]
EXCEL = [
    ("=A1*B1", PRODUCT),
    ("=B2^2*A2", a * b**2),
    ("=a1*b1", PRODUCT),
    ("=MIN(A1:B1)", MINIMUM),
    ("=PRODUCT(A2,B2)", PRODUCT),
    ("=50%*(A1+B1)", (a + b) / 2),
    ("=0,5*(A1+B1)", (a + b) / 2),
    ("=MEDIAN(0,A1+B1-1,1)", LUKASIEWICZ),
    ("=IF(A1+B1>1,MIN(A1,B1),0)", NILPOTENT),
    ("=IF(AND(A1=0,B1=0),0,A1*B1/(A1+B1-A1*B1))", hamacher(0)),
    ("=IF(A1+B1<>0;A1*B1/(A1+B1-A1*B1);0)", hamacher(0)),
    ("=IFS(A1<=B1,1,TRUE,B1)", GOEDEL_IMPLIES),
    ("=IFERROR(A1*B1/(A1+B1-A1*B1),0)", hamacher(0)),
    ("=A2*B2/($D$1+(1-$D$1)*(A2+B2-A2*B2))", hamacher(2), {"D1": 2}),
    ("=B2*C2/(A2+(1-A2)*(B2+C2-B2*C2))", hamacher(2), {"A2": 2}),
    ("=LOG(1+(10^A1-1)*(10^B1-1)/9)", frank(-np.log(10))),
    ("=LOG(1+(2^A1-1)*(2^B1-1),2)", frank(-np.log(2))),
    ("=EXP(-(((-LN(A1))^2+(-LN(B1))^2)^(1/2)))", gumbel(2)),
    ("=(A1^-2+B1^-2-1)^(-1/2)", clayton(2)),
    ("=1-A1^2*B1", 1 - a**2 * b),
    ("=NORM.S.DIST(NORM.S.INV(A1),TRUE)*B1", PRODUCT),
    ("=A1*B1*SIN(PI()/2)", PRODUCT),
    ("=LAMBDA(x,y,LET(s,x+y,x*y/(s-x*y)))", hamacher(0)),
    ("=[@a]*[@b]", PRODUCT),
]
MATHEMATICA = [
    ("Min[a, b]", MINIMUM),
    ("If[a + b > 1, Min[a, b], 0]", NILPOTENT),
    ("Piecewise[{{Min[x, y], x + y > 1}}]", NILPOTENT),
    ("Piecewise[{{1, x <= y}}, y]", GOEDEL_IMPLIES),
    ("Which[x == 1, y, y == 1, x, True, 0]", ZERO),
    ("Boole[x + y > 1] Min[{x, y}]", NILPOTENT),
    ("Clip[x + y - 1, {0, 1}]", LUKASIEWICZ),
    ("x y/Max[x, y, \\[Alpha]]", a * b / np.maximum(MAXIMUM, 0.4), {"alpha": 0.4}),
    ("Function[{s, t}, s t^2]", a * b**2),
    ("Max[0, #1 + #2 - 1] &", LUKASIEWICZ),
    ("1/2 x Sqrt[y]", a * np.sqrt(b) / 2),
    ("E^-((-Log[u])^θ + (-Log[v])^θ)^(1/θ) (* Gumbel *)", gumbel(2), {"theta": 2}),
    ("t[x_?NumericQ, y_Real, p_: 2] := Max[0, 1 - Power[(1 - x)^p + (1 - y)^p, 1/p]]", yager(2)),
    ("t[x_, y_] := Module[{s = x + y, d}, d = s - x y; x y/d]", hamacher(0)),
    (r"c[u_, v_, \[Theta]_] := u v (1 + \[Theta] (1 - u) (1 - v))", fgm(0.5), {"theta": 0.5}),
]
C_AND_JAVASCRIPT = [
    ("fmax(0.0, a + b - 1.0)", LUKASIEWICZ),
    ("return (a < b) ? a : b;", MINIMUM),
    ("pow(a*b, 1/2)", np.sqrt(a * b)),
    ("#define AND(a, b) ((a) < (b) ? (a) : (b))", MINIMUM),
    (
        "static inline float luk(const float a, const float b) { return fmaxf(0.0f, a + b - 1.f); }",
        LUKASIEWICZ,
    ),
    ("double f(double a, double b) { return pow(a * b, 1.0 / 2); }", np.sqrt(a * b)),
    ("double f(double a, double b) { return a * b * 1 / 2; }", a * b / 2),
    ("auto t = [](double a, double b) { return std::max<double>(0, a + b - 1); };", LUKASIEWICZ),
    ("scalar Minimum::compute(scalar a, scalar b) const {\n    return std::min(a, b);\n}", MINIMUM),
    (
        """
     #include <math.h>

     /* Yager */
     double yager(double a, double b, double p)
     {
         double d;
         if (a == 0.0 || b == 0.0)
             return 0.0;  // an edge
         else {
             d = pow(1 - a, p)
               + pow(1 - b, p);
         }
         d = 1
           - pow(d, 1 / p);
         return d > 0 ? d : 0;
     }
     """,
        yager(2),
        {"p": 2},
    ),
    ("public static double and(double a, double b) { return Math.max(0, a + b - 1); }", LUKASIEWICZ),
    ("const einstein = (a, b, g = 2) => a * b / (g + (1 - g) * (a + b - a * b));", hamacher(2)),
    ("export const f = (a: number, b: number): number => Math.sqrt(a ** 2 * b);", a * np.sqrt(b)),
    ("function nm(x, y) {\n  if (x + y <= 1) return 0\n  const m = Math.min(x, y)\n  return m\n}", NILPOTENT),
    ("function (x, y) { return x === 0 ? 0 : Math.pow(x * y, 1 / 2); }", np.sqrt(a * b)),
    ("function f(x, y) {\n  if (x < 0) throw new Error('negative');\n  return x * y;\n}", PRODUCT),
    ("Math.E ** (Math.log(a) + Math.log(b))", PRODUCT),
]
CASES = [*PYTHON, *R, *MATLAB, *JULIA, *EXCEL, *MATHEMATICA, *C_AND_JAVASCRIPT]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case_id(case[0]))
def test_reads(case):
    check(*case)
