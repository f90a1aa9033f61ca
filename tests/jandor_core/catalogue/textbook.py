"""The catalogue's formulas as textbooks give them, in mpmath: the oracle for the rearranged ones."""

from functools import cache
from itertools import pairwise

import mpmath
from scipy.special import ndtri, roots_legendre

mp = mpmath.mp.clone()
mp.dps = 120
GAUSS_RULE = roots_legendre(30)
exp, ln, sqrt = mp.exp, mp.ln, mp.sqrt


def frank(a, b, t):
    if t > 1:  # multiplied out, or θ = 1e6 would need half a million digits
        return -ln((exp(-t * a) + exp(-t * b) - exp(-t) - exp(-t * (a + b))) / (1 - exp(-t))) / t
    return -mp.log1p(mp.expm1(-t * a) * mp.expm1(-t * b) / mp.expm1(-t)) / t


def schweizer_sklar(a, b, p):
    return max(min(a, b) ** p + (max(a, b) ** p - 1), 0) ** (1 / p)


def plackett(a, b, t):
    s = 1 + (t - 1) * (a + b)
    return (s - sqrt(s * s - 4 * t * (t - 1) * a * b)) / (2 * (t - 1))


def norm(x, y, p):
    return (x**p + y**p) ** (1 / p)


@cache
def probit(p):
    x = mp.mpf(ndtri(float(p)))
    for _ in range(3):
        x -= (mp.ncdf(x) - p) / mp.npdf(x)
    return x


def gaussian(a, b, rho):
    """Plackett's identity: the density, integrated over the correlation tanh z from −1 to ρ."""
    h, k = probit(a), probit(b)

    def log_density(z):  # concave
        growth = exp(2 * z)
        return -((h + k) ** 2 * (1 + 1 / growth) + (h - k) ** 2 * (1 + growth)) / 8 - ln(mp.cosh(z))

    def bisect(holds, inside, outside):
        for _ in range(75):
            middle = (inside + outside) / 2
            inside, outside = (middle, outside) if holds(middle) else (inside, middle)
        return inside

    with mp.workdps(40):
        start, end = mp.mpf(-70), mp.atanh(rho)
        peak = bisect(lambda z: log_density(z) > log_density(z - 1e-15), start, end)
        top = log_density(peak)
        start, end = (bisect(lambda z: log_density(z) > top - 35, peak, side) for side in (start, end))
        cuts = [*mp.linspace(start, peak, 4), *mp.linspace(peak, end, 4)[1:]]
        area = sum(
            (right - left) / 2 * weight * exp(log_density(left + (right - left) * (node + 1) / 2) - top)
            for left, right in pairwise(cuts)
            for node, weight in zip(*GAUSS_RULE, strict=True)
        )
    return max(a + b - 1, 0) + area * exp(top) / (2 * mp.pi)


VALUES = {
    "product": lambda a, b, _: a * b,
    "minimum": lambda a, b, _: min(a, b),
    "lukasiewicz": lambda a, b, _: max(a + b - 1, 0),
    "hamacher_product": lambda a, b, _: a * b / (a + b - a * b),
    "einstein": lambda a, b, _: a * b / (2 - (a + b - a * b)),
    "drastic": lambda a, b, _: min(a, b) if max(a, b) == 1 else 0,
    "nilpotent_minimum": lambda a, b, _: min(a, b) if a + b > 1 else 0,
    "frechet_midpoint": lambda a, b, _: (max(a + b - 1, 0) + min(a, b)) / 2,
    "geometric_mean": lambda a, b, _: sqrt(a * b),
    "hamacher": lambda a, b, g: a * b / (g + (1 - g) * (a + b - a * b)),
    "ali_mikhail_haq": lambda a, b, t: a * b / (1 - t * (1 - a) * (1 - b)),
    "frank": frank,
    "frank_base": lambda a, b, s: mp.log1p((s**a - 1) * (s**b - 1) / (s - 1)) / ln(s),
    "schweizer_sklar": schweizer_sklar,
    "clayton": lambda a, b, t: schweizer_sklar(a, b, -t),
    "yager": lambda a, b, p: max(1 - norm(1 - a, 1 - b, p), 0),
    "dombi": lambda a, b, p: 1 / (1 + norm(1 / a - 1, 1 / b - 1, p)),
    "sugeno_weber": lambda a, b, lam: max((a + b - 1 + lam * a * b) / (1 + lam), 0),
    "yu": lambda a, b, lam: max((1 + lam) * (a + b - 1) - lam * a * b, 0),
    "dubois_prade": lambda a, b, alpha: a * b / max(a, b, alpha),
    "mayor_torrens": lambda a, b, lam: max(a + b - lam, 0) if max(a, b) <= lam else min(a, b),
    "joe": lambda a, b, t: 1 - ((1 - a) ** t + (1 - b) ** t - (1 - a) ** t * (1 - b) ** t) ** (1 / t),
    "plackett": plackett,
    "fgm": lambda a, b, t: a * b * (1 + t * (1 - a) * (1 - b)),
    "gaussian": gaussian,
    "cuadras_auge": lambda a, b, t: min(a, b) ** t * (a * b) ** (1 - t),
    "correlated": lambda a, b, r: min(max(a * b + r * sqrt(a * (1 - a) * b * (1 - b)), a + b - 1, 0), a, b),
    "zimmermann": lambda a, b, g: (a * b) ** (1 - g) * (a + b - a * b) ** g,
}


def log_value(name, a, b, p):
    """ln of the operator at the exact binary a, b and p."""
    a, b, p = map(mp.mpf, (a, b, p))
    if name in ("aczel_alsina", "gumbel"):
        return -norm(-ln(a), -ln(b), p)
    return ln(VALUES[name](a, b, p))
