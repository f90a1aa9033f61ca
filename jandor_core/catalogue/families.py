"""The one-parameter families, and the other parametrisations by which they are known.

A new family is one entry here, with its formula in formulas.py.
"""

from math import inf, log

from . import formulas
from .entry import Entry, Parameter
from .fixed import DRASTIC, EINSTEIN, HAMACHER_PRODUCT, LUKASIEWICZ, MINIMUM, PRODUCT
from .gaussian import gaussian
from .kernel import Kernel, from_log_ratio, from_ratio, from_value

FAMILIES = (
    Entry(
        "hamacher",
        "Hamacher",
        r"\frac{ab}{\gamma + (1 - \gamma)(a + b - ab)}",
        from_ratio(formulas.hamacher),
        Parameter(
            "gamma",
            0,
            inf,
            default=1.5,
            slider=(0, 10),
            limit_entries={0: HAMACHER_PRODUCT, 1: PRODUCT, 2: EINSTEIN, inf: DRASTIC},
        ),
    ),
    Entry(
        "frank",
        "Frank",
        r"-\frac{1}{\theta} \ln\left(1 + "
        r"\frac{(e^{-\theta a} - 1)(e^{-\theta b} - 1)}{e^{-\theta} - 1}\right)",
        from_log_ratio(formulas.frank),
        Parameter(
            "theta",
            -inf,
            inf,
            default=2,
            slider=(-10, 10),
            limit_entries={-inf: LUKASIEWICZ, 0: PRODUCT, inf: MINIMUM},
        ),
    ),
    Entry(
        "schweizer_sklar",
        "Schweizer–Sklar",
        r"\max(a^p + b^p - 1, 0)^{1/p}",
        from_log_ratio(formulas.schweizer_sklar),
        Parameter(
            "p",
            -inf,
            inf,
            default=-0.5,
            slider=(-5, 2),
            limit_entries={-inf: MINIMUM, -1: HAMACHER_PRODUCT, 0: PRODUCT, 1: LUKASIEWICZ, inf: DRASTIC},
            vanishes=lambda p: p > 0,
        ),
    ),
    Entry(
        "aczel_alsina",
        "Aczél–Alsina",
        r"\exp\left(-\left((-\ln a)^p + (-\ln b)^p\right)^{1/p}\right)",
        from_log_ratio(formulas.aczel_alsina),
        Parameter(
            "p",
            0,
            inf,
            default=2,
            slider=(0.5, 5),
            limit_entries={0: DRASTIC, 1: PRODUCT, inf: MINIMUM},
            open_low=True,
        ),
    ),
    Entry(
        "yager",
        "Yager",
        r"\max\left(1 - \left((1 - a)^p + (1 - b)^p\right)^{1/p}, 0\right)",
        from_ratio(formulas.yager),
        Parameter(
            "p",
            0,
            inf,
            default=2,
            slider=(0.5, 10),
            limit_entries={0: DRASTIC, 1: LUKASIEWICZ, inf: MINIMUM},
            vanishes=lambda _: True,
            open_low=True,
        ),
    ),
    Entry(
        "dombi",
        "Dombi",
        r"\frac{1}{1 + \left((1/a - 1)^p + (1/b - 1)^p\right)^{1/p}}",
        from_log_ratio(formulas.dombi),
        Parameter(
            "p",
            0,
            inf,
            default=2,
            slider=(0.2, 5),
            limit_entries={0: DRASTIC, 1: HAMACHER_PRODUCT, inf: MINIMUM},
            open_low=True,
        ),
    ),
    Entry(
        "sugeno_weber",
        "Sugeno–Weber",
        r"\max\left(\frac{a + b - 1 + \lambda ab}{1 + \lambda}, 0\right)",
        from_ratio(formulas.sugeno_weber),
        Parameter(
            "lambda",
            -1,
            inf,
            default=1,
            slider=(-0.9, 20),
            limit_entries={-1: DRASTIC, 0: LUKASIEWICZ, inf: PRODUCT},
            vanishes=lambda _: True,
            open_low=True,
        ),
    ),
    Entry(
        "dubois_prade",
        "Dubois–Prade",
        r"\frac{ab}{\max(a, b, \alpha)}",
        from_ratio(formulas.dubois_prade),
        Parameter("alpha", 0, 1, default=0.5, slider=(0, 1), limit_entries={0: MINIMUM, 1: PRODUCT}),
    ),
    Entry(
        "mayor_torrens",
        "Mayor–Torrens",
        r"\begin{cases} \max(a + b - \lambda, 0) & \text{if } \max(a, b) \le \lambda \\ "
        r"\min(a, b) & \text{otherwise} \end{cases}",
        from_value(formulas.mayor_torrens),
        Parameter(
            "lambda",
            0,
            1,
            default=0.5,
            slider=(0, 1),
            limit_entries={0: MINIMUM, 1: LUKASIEWICZ},
            vanishes=lambda p: p > 0,
        ),
    ),
    Entry(
        "joe",
        "Joe",
        r"1 - \left((1 - a)^\theta + (1 - b)^\theta - (1 - a)^\theta (1 - b)^\theta\right)^{1/\theta}",
        from_ratio(formulas.joe),
        Parameter("theta", 1, inf, default=2, slider=(1, 10), limit_entries={1: PRODUCT, inf: MINIMUM}),
    ),
    Entry(
        "plackett",
        "Plackett",
        r"\frac{1 + (\theta - 1)(a + b) - \sqrt{(1 + (\theta - 1)(a + b))^2 - 4\theta(\theta - 1)ab}}"
        r"{2(\theta - 1)}",
        from_ratio(formulas.plackett),
        Parameter(
            "theta",
            0,
            inf,
            default=2,
            slider=(0.05, 10),
            limit_entries={0: LUKASIEWICZ, 1: PRODUCT, inf: MINIMUM},
            open_low=True,
        ),
    ),
    Entry(
        "fgm",
        "Farlie–Gumbel–Morgenstern",
        r"ab\left(1 + \theta(1 - a)(1 - b)\right)",
        from_log_ratio(formulas.fgm),
        Parameter("theta", -1, 1, default=0.5, slider=(-1, 1), limit_entries={0: PRODUCT}),
    ),
    Entry(
        "gaussian",
        "Gaussian",
        r"\Phi_2\left(\Phi^{-1}(a), \Phi^{-1}(b); \rho\right)",
        from_log_ratio(gaussian),
        Parameter(
            "rho", -1, 1, default=0.5, slider=(-1, 1), limit_entries={-1: LUKASIEWICZ, 0: PRODUCT, 1: MINIMUM}
        ),
    ),
    Entry(
        "cuadras_auge",
        "Cuadras–Augé",
        r"\min(a, b)^\theta (ab)^{1 - \theta}",
        from_ratio(formulas.cuadras_auge),
        Parameter("theta", 0, 1, default=0.5, slider=(0, 1), limit_entries={0: PRODUCT, 1: MINIMUM}),
    ),
    Entry(
        "correlated",
        "Correlated",
        r"\min\left(\max\left(ab + \rho\sqrt{a(1 - a)b(1 - b)}, a + b - 1, 0\right), a, b\right)",
        from_ratio(formulas.correlated),
        Parameter(
            "rho",
            -1,
            1,
            default=0.25,
            slider=(-1, 1),
            limit_entries={-1: LUKASIEWICZ, 0: PRODUCT, 1: MINIMUM},
            vanishes=lambda rho: rho < 0,
        ),
    ),
    Entry(
        "zimmermann",
        "Zimmermann–Zysno",
        r"(ab)^{1 - \gamma} (a + b - ab)^\gamma",
        Kernel(formulas.zimmermann, formulas.zimmermann_log),
        Parameter("gamma", 0, 1, default=0.25, slider=(0, 1), limit_entries={0: PRODUCT}),
    ),
)

REPARAMETRISED = (
    Entry(
        "ali_mikhail_haq",
        "Ali–Mikhail–Haq",
        r"\frac{ab}{1 - \theta(1 - a)(1 - b)}",
        from_ratio(lambda low, high, theta: formulas.hamacher(low, high, 1 - theta)),
        Parameter(
            "theta",
            -1,
            1,
            default=0.5,
            slider=(-1, 1),
            limit_entries={-1: EINSTEIN, 0: PRODUCT, 1: HAMACHER_PRODUCT},
        ),
        alias_of="hamacher",
    ),
    Entry(
        "frank_base",
        "Frank (base s)",
        r"\log_s\left(1 + \frac{(s^a - 1)(s^b - 1)}{s - 1}\right)",
        from_log_ratio(lambda low, high, s: formulas.frank(low, high, -log(s))),
        Parameter(
            "s",
            0,
            inf,
            default=2,
            slider=(0.05, 20),
            limit_entries={0: MINIMUM, 1: PRODUCT, inf: LUKASIEWICZ},
            open_low=True,
        ),
        alias_of="frank",
    ),
    Entry(
        "clayton",
        "Clayton",
        r"\max(a^{-\theta} + b^{-\theta} - 1, 0)^{-1/\theta}",
        from_log_ratio(lambda low, high, theta: formulas.schweizer_sklar(low, high, -theta)),
        Parameter(
            "theta",
            -1,
            inf,
            default=2,
            slider=(-1, 10),
            limit_entries={-1: LUKASIEWICZ, 0: PRODUCT, 1: HAMACHER_PRODUCT, inf: MINIMUM},
            vanishes=lambda theta: theta < 0,
        ),
        alias_of="schweizer_sklar",
    ),
    Entry(
        "gumbel",
        "Gumbel",
        r"\exp\left(-\left((-\ln a)^\theta + (-\ln b)^\theta\right)^{1/\theta}\right)",
        from_log_ratio(formulas.aczel_alsina),
        Parameter("theta", 1, inf, default=2, slider=(1, 10), limit_entries={1: PRODUCT, inf: MINIMUM}),
        alias_of="aczel_alsina",
    ),
    Entry(
        "yu",
        "Yu",
        r"\max\left((1 + \lambda)(a + b - 1) - \lambda ab, 0\right)",
        from_ratio(formulas.yu),
        Parameter(
            "lambda",
            -1,
            inf,
            default=-0.5,
            slider=(-0.95, 5),
            limit_entries={-1: PRODUCT, 0: LUKASIEWICZ, inf: DRASTIC},
            vanishes=lambda _: True,
            open_low=True,
        ),
        alias_of="sugeno_weber",
    ),
)
