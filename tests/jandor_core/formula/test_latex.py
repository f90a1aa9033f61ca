"""LaTeX in the styles of Wikipedia, textbooks and papers. Model-written, model-labelled."""

# ruff: noqa: E501
import numpy as np
import pytest

from tests.jandor_core.formula.expected import (
    GOEDEL_IMPLIES,
    LUKASIEWICZ,
    LUKASIEWICZ_IMPLIES,
    MAXIMUM,
    MINIMUM,
    NILPOTENT,
    PROBABILISTIC_SUM,
    PRODUCT,
    ZERO,
    a,
    b,
    case_id,
    check,
    clayton,
    dombi,
    fgm,
    frank,
    gaussian,
    gumbel,
    hamacher,
    joe,
    mayor_torrens,
    plackett,
    yager,
)

THETA, P, LAMBDA = {"theta": 2}, {"p": 2}, {"lambda": 2}

CASES = [
    (r"$ab$", PRODUCT),
    (r"$$T_P(x,y) = x\,y$$", PRODUCT),
    (r"\( x \times y \)", PRODUCT),
    (r"\[ \Pi(u,v) = uv. \]", PRODUCT),
    (r"<math>\top_{\mathrm{min}}(a, b) = \min \{a, b\},</math>", MINIMUM),
    (r"{\displaystyle \bot _{\mathrm {sum} }(a,b)=a+b-a\cdot b}", PROBABILISTIC_SUM),
    (r"{\displaystyle \bot _{\mathrm {H} _{2}}(a,b)={\frac {a+b}{1+ab}}}", (a + b) / (1 + a * b)),
    (r"T_{\mathbf{L}}(x,y) := \operatorname{max}\bigl(x+y-1,\,0\bigr)", LUKASIEWICZ),
    (r"T_{\text{Ł}}(x,y) = {\rm max}\lbrace 0, x+y-1 \rbrace", LUKASIEWICZ),
    (r"x *_L y = \max(0, x+y-1)", LUKASIEWICZ),
    (r"x \mathbin{\&} y = \max(0, x+y-1)", LUKASIEWICZ),
    (r"x \to y = \min\{1, 1-x+y\}", LUKASIEWICZ_IMPLIES),
    (r"x \Rightarrow_{L} y = 1 \wedge (1-x+y)", LUKASIEWICZ_IMPLIES),
    (r"W(u,v) = \left(u+v-1\right)_{+}", LUKASIEWICZ),
    (r"\hat{\theta}_{11} = ab", PRODUCT),
    (r"\theta^*_{11}(a,b) = ab", PRODUCT),
    (r"\Pr(A \cap B) = \Pr(A)\Pr(B)", PRODUCT),
    (r"\mathbb{P}(A \land B) = \mathbb{P}(A)\,\mathbb{P}(B)", PRODUCT),
    (r"\mu_{\tilde A}(x) \cdot \mu_{\tilde B}(x)", PRODUCT),
    (r"x_1x_2^2", a * b**2),
    (r"p_Ap_B", PRODUCT),
    (r"{ab \over a+b-ab}", hamacher(0)),
    (r"\dfrac{1}{\frac1a+\frac1b-1}", hamacher(0)),
    (r"\frac{\displaystyle ab}{\displaystyle a+b-ab}", hamacher(0)),
    (r"1 - {\displaystyle \frac{a}{2}}", 1 - a / 2),
    (r"\tfrac12(a+b)", (a + b) / 2),
    (r"\frac12ab", a * b / 2),
    (r"\frac a2 b", a * b / 2),
    (r"\frac{ab}2", a * b / 2),
    (r"0{,}5\,ab", a * b / 2),
    (r"\frac{a+b-\left|a-b\right|}{2}", MINIMUM),
    (r"\frac{a+b-\lvert a-b\rvert}{2}", MINIMUM),
    (r"\sqrt{ab}", np.sqrt(a * b)),
    (r"\sqrt{a}b", np.sqrt(a) * b),
    (r"\sqrt{a}\,(1-b)", np.sqrt(a) * (1 - b)),
    (r"\sqrt[3]{xy}", np.cbrt(a * b)),
    (r"1-\min\left(1,\sqrt[p]{(1-x)^p+(1-y)^p}\right)", yager(2), P),
    (r"x^\alpha y^\alpha", (a * b) ** 2, {"alpha": 2}),
    (r"x^py^p \cdot 1", (a * b) ** 2, P),
    (r"(xy)^\frac12", np.sqrt(a * b)),
    (r"\frac{2}{\pi}\sin^{-1}\left(\sin\frac{\pi x}{2}\sin\frac{\pi y}{2}\right)", 2 / np.pi * np.arcsin(np.sin(np.pi * a / 2) * np.sin(np.pi * b / 2))),
    (r"\frac{2}{\pi}\cot^{-1}\left[\cot\frac{\pi x}{2}+\cot\frac{\pi y}{2}\right]", 2 / np.pi * np.arctan(1 / (1 / np.tan(np.pi * a / 2) + 1 / np.tan(np.pi * b / 2)))),
    (r"uv + \frac{\theta}{\pi^2}\sin \pi u \sin \pi v", a * b + np.sin(np.pi * a) * np.sin(np.pi * b) / np.pi**2, {"theta": 1}),
    (r"\sin^2 x \cos^2 y", np.sin(a) ** 2 * np.cos(b) ** 2),
    (r"\tanh(\tanh^{-1} a \cdot \operatorname{artanh} b)", np.tanh(np.arctanh(a) * np.arctanh(b))),
    (r"\exp(\ln x + \ln y)", PRODUCT),
    (r"\mathrm{e}^{\ln xy}", PRODUCT),
    (r"\ln u / \ln uv", np.log(a) / np.log(a * b)),
    (r"uv\exp(-\theta\ln u\ln v)", a * b * np.exp(-2 * np.log(a) * np.log(b)), THETA),
    (r"\log_2\left(1+(2^x-1)(2^y-1)\right)", frank(-np.log(2))),
    (r"\log_{10}[1+(10^x-1)(10^y-1)/9]", frank(-np.log(10))),
    (r"{\frac {uv}{1-\theta (1-u)(1-v)}}", hamacher(0.5), {"theta": 0.5}),
    (r"-{\frac {1}{\theta }}\log \!\left[1+{\frac {(\exp(-\theta u)-1)(\exp(-\theta v)-1)}{\exp(-\theta )-1}}\right]", frank(2), THETA),
    (r"-\theta^{-1}\ln\Big\{1+\frac{(e^{-\theta u}-1)(e^{-\theta v}-1)}{e^{-\theta}-1}\Big\},\quad\theta\in\mathbb{R}\setminus\{0\}", frank(2), THETA),
    (r"{\textstyle \exp \!\left[-\left((-\log(u))^{\theta }+(-\log(v))^{\theta }\right)^{1/\theta }\right]}", gumbel(2), THETA),
    (r"C^{\mathrm{Gu}}_\theta(u,v)=\exp\left\{-\left[(-\ln u)^\theta+(-\ln v)^\theta\right]^{1/\theta}\right\},\qquad 1\le\theta<\infty", gumbel(2), THETA),
    (r"\exp\{-(\tilde u^\theta+\tilde v^\theta)^{1/\theta}\}, \text{ where } \tilde u = -\ln u, \tilde v = -\ln v", gumbel(2), THETA),
    (r"{1-\left[(1-u)^{\theta }+(1-v)^{\theta }-(1-u)^{\theta }(1-v)^{\theta }\right]^{1/\theta }}", joe(2), THETA),
    (r"C(u,v)=\frac{[1+(\theta-1)(u+v)]-\sqrt{[1+(\theta-1)(u+v)]^2-4uv\theta(\theta-1)}}{2(\theta-1)}", plackett(2), THETA),
    (r"C(u,v)=\frac{S-\sqrt{S^2-4\theta\eta uv}}{2\eta}, \quad S = 1+\eta(u+v), \quad \eta=\theta-1", plackett(2), THETA),
    (r"C_\vartheta(u,v)=[\min(u,v)]^\vartheta[uv]^{1-\vartheta}", MINIMUM**0.3 * PRODUCT**0.7, {"theta": 0.3}),
    (r"\alpha M(u,v)+(1-\alpha-\beta)\Pi(u,v)+\beta W(u,v)", 0.2 * MINIMUM + 0.5 * PRODUCT + 0.3 * LUKASIEWICZ, {"alpha": 0.2, "beta": 0.3}),
    (r"C_\rho(u,v)=\Phi_\rho\left(\Phi^{-1}(u),\Phi^{-1}(v)\right)", gaussian(0.5), {"rho": 0.5}),
    (r"\Phi_2(\Phi^{-1}(u),\Phi^{-1}(v);\rho)", gaussian(0.5), {"rho": 0.5}),
    (r"ab+\rho\sqrt{a(1-a)b(1-b)}", a * b + 0.1 * np.sqrt(a * (1 - a) * b * (1 - b)), {"rho": 0.1}),
    (r"\frac{xy}{\max\{x,y,\varepsilon\}}", a * b / np.maximum(MAXIMUM, 0.3), {"epsilon": 0.3}),
    (r"u^{\theta_1}v^{\theta_{2}}", a**2 * b**3, {"theta_1": 2, "theta_2": 3}),
    (r"$T(x,y)=\frac{xy}{\gamma+(1-\gamma)(x+y-xy)}$, where $\gamma=2$.", hamacher(2)),
    (r"T(x,y)=xy \quad \forall x,y\in[0,1] \tag{4}", PRODUCT),
    (r"T(x,y)=xy \qquad (3)", PRODUCT),
    (r"T\colon[0,1]^2\to[0,1],\ (x,y)\mapsto xy", PRODUCT),
    (r"C(u,v)=uv+\theta uv(1-u)(1-v),\; u,v\in[0,1],\; |\theta|\leq 1", fgm(0.5), {"theta": 0.5}),
    (r"C(u,v)=uv+\theta uv(1-u)(1-v) \text{ for } \theta\in\left]-1,1\right[", fgm(0.5), {"theta": 0.5}),
    (r"\min(x,y)\,\mathbf{1}_{\{x+y>1\}}", NILPOTENT),
    (r"\mathbb{1}[x+y>1]\min(x,y)", NILPOTENT),
    (r"""\begin{align*}
         C(u,v) &= uv % independence
         \\ &\quad + \theta uv(1-u)(1-v) \nonumber
         \end{align*}""", fgm(0.5), {"theta": 0.5}),
    (r"\begin{aligned} T(x,y) &= \frac{xy}{x+y-xy} \end{aligned}", hamacher(0)),
    (r"\begin{eqnarray} T(x,y) & = & xy \end{eqnarray}", PRODUCT),
    (r"{\displaystyle \top _{\mathrm {nM} }(a,b)={\begin{cases}\min(a,b)&{\mbox{if }}a+b>1\\0&{\mbox{otherwise}}\end{cases}}}", NILPOTENT),
    (r"{\displaystyle \top _{\mathrm {D} }(a,b)={\begin{cases}b&{\mbox{if }}a=1\\a&{\mbox{if }}b=1\\0&{\mbox{otherwise.}}\end{cases}}}", ZERO),
    (r"\begin{cases} 0, & \text{if $x+y\leq 1$,} \\[2pt] \min(x,y), & \text{else}. \\ \end{cases}", NILPOTENT),
    (r"\begin{dcases} 0 & \text{for } x+y\le1 \\ x\land y & \text{for } x+y>1 \end{dcases}", NILPOTENT),
    (r"\begin{cases} 0, \quad x+y\le1 \\ \min(x,y), \quad x+y>1 \end{cases}", NILPOTENT),
    (r"\left\{\begin{aligned} &0 && \text{if } x+y\le1\\ &\min(x,y) && \text{otherwise}\end{aligned}\right.", NILPOTENT),
    (r"\left\{\begin{matrix} 1 & x\le y\\ y & x>y \end{matrix}\right.", GOEDEL_IMPLIES),
    (r"I_{GG}(x,y)=\begin{cases}1&\text{if }x\leqslant y\\ y/x&\text{o.w.}\end{cases}", np.minimum(1, b / a)),
    (r"T_D(x,y)=\begin{cases}0&\text{if }(x,y)\in[0,1[^2,\\ \min(x,y)&\text{otherwise.}\end{cases}", ZERO),
    (r"\begin{cases}\min(x,y)&\text{if }1\in\{x,y\}\\0&\text{otherwise}\end{cases}", ZERO),
    (r"\begin{cases}\max(x+y-\lambda,0)&\text{if }\lambda\in\,]0,1]\text{ and }(x,y)\in[0,\lambda]^2\\ \min(x,y)&\text{otherwise}\end{cases}", mayor_torrens(0.6), {"lambda": 0.6}),
    (r"\begin{cases}\max(x+y-\lambda,0)&x,y\in[0,\lambda]\\ \min(x,y)&\text{otherwise}\end{cases}", mayor_torrens(0.6), {"lambda": 0.6}),
    (r"\begin{cases}2xy&(x,y)\in[0,\frac12]\times[0,\frac12]\\ \min(x,y)&\text{otherwise}\end{cases}", np.where(MAXIMUM <= 0.5, 2 * a * b, MINIMUM)),
    (r"\begin{cases}2xy&x\le 0.5,\ y\le 0.5\\ \min(x,y)&\text{otherwise}\end{cases}", np.where(MAXIMUM <= 0.5, 2 * a * b, MINIMUM)),
    (r"""T_{p}^{\mathrm {SS} }(x,y)={\begin{cases}T_{\min }(x,y)&{\text{if }}p=-\infty \\
         (x^{p}+y^{p}-1)^{1/p}&{\text{if }}-\infty <p<0\\T_{\mathrm {prod} }(x,y)&{\text{if }}p=0\\
         (\max(0,x^{p}+y^{p}-1))^{1/p}&{\text{if }}0<p<+\infty \\
         T_{\mathrm {D} }(x,y)&{\text{if }}p=+\infty .\end{cases}}""", clayton(-2), P),
    (r"""T^{\mathrm{H}}_p (x,y) = \begin{cases} T_{\mathrm{D}}(x,y) & \text{if } p = +\infty \\
         0 & \text{if } p = x = y = 0 \\ \frac{xy}{p + (1 - p)(x + y - xy)} & \text{otherwise.} \end{cases}""", hamacher(2), P),
    (r"""T^{\mathrm{F}}_p(x,y) = \begin{cases} T_{\mathrm{min}}(x,y) & \text{if } p = 0 \\
         T_{\mathrm{prod}}(x,y) & \text{if } p = 1 \\ T_{\mathrm{Luk}}(x,y) & \text{if } p = +\infty \\
         \log_p\left(1 + \frac{(p^x - 1)(p^y - 1)}{p - 1}\right) & \text{otherwise.} \end{cases}""", PRODUCT, {"p": 1}),
    (r"""T_\lambda^{\mathbf{Y}}(x,y)=\begin{cases}T_{\mathbf{D}}(x,y)&\text{if }\lambda=0,\\
         T_{\mathbf{M}}(x,y)&\text{if }\lambda=\infty,\\
         \max\big(1-((1-x)^\lambda+(1-y)^\lambda)^{\frac{1}{\lambda}},0\big)&\text{if }\lambda\in\left]0,\infty\right[.
         \end{cases}""", yager(2), LAMBDA),
    (r"""T^{\mathrm{D}}_p(x,y) = \begin{cases} 0 & \text{if } x = 0 \text{ or } y = 0 \\
         \frac{1}{1 + \left( \left(\frac{1 - x}{x}\right)^p + \left(\frac{1 - y}{y}\right)^p \right)^{1/p}}
         & \text{otherwise.} \\ \end{cases}""", dombi(2), P),
    ("C ( u , v ) = u v 1 − θ ( 1 − u ) ( 1 − v ) " r"{\displaystyle C(u,v)={\frac {uv}{1-\theta (1-u)(1-v)}}}", hamacher(0.5), {"theta": 0.5}),
    ("⊤\np\nr\no\nd\n(\na\n,\nb\n)\n=\na\n⋅\nb\n" r"{\displaystyle \top _{\mathrm {prod} }(a,b)=a\cdot b}", PRODUCT),
    (r"\frac{1}{2}\operatorname{frank}(a,b,2)+\frac{ab}{2}", (frank(2) + PRODUCT) / 2),
    (r"\left(u^{-\theta}+v^{-\theta}-1\right)_+^{-1/\theta}", clayton(-0.5), {"theta": -0.5}),
    (r"(u^{-\theta}+v^{-\theta}-1)^{-1/\theta}_{+}", clayton(-0.5), {"theta": -0.5}),
    (r"\begin{cases} 1 & (x \le y) \\ y & (\text{otherwise}) \end{cases}", GOEDEL_IMPLIES),
    (r"\begin{cases} 1 &: x \le y \\ y &: x > y \end{cases}", GOEDEL_IMPLIES),
    (r"T(a,b) \stackrel{\text{def}}{=} ab", PRODUCT),
    ("```latex\n\\frac{ab}{a+b-ab}\n```", hamacher(0)),
]  # fmt: skip


@pytest.mark.parametrize("case", CASES, ids=lambda case: case_id(case[0]))
def test_reads(case):
    check(*case)
