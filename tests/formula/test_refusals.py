"""What must be refused, with a word of the message and the marked text. Model-written, model-labelled."""

import pytest

from jandor_core.errors import OperatorError
from jandor_core.formula import MAX_DEPTH, MAX_LENGTH, MAX_SIZE, read
from tests.formula.expected import case_id

AMBIGUOUS = [
    ("a/bc", "below the /", "bc"),
    ("1/2a", "below the /", "2a"),
    ("ab/2(a+b)", "below the /", "2(a+b)"),
    ("a/(1+a)(1+b)", "below the /", "(1+a)(1+b)"),
    ("xy/2 max(x,y)", "below the /", "2 max(x,y)"),
    (r"\log a b", "argument ends", r"\log a b"),
    (r"\sin \pi x/2", "argument ends", r"\sin \pi x"),
    ("ln u (1-v)", "argument ends", "ln u (1-v)"),
    (r"\sqrt ab", "root ends", r"\sqrt ab"),
    ("e^-θu + v", "exponent ends", "e^-θu"),
    ("2^ab", "exponent ends", "2^ab"),
    ("e^2a", "exponent ends", "e^2a"),
    ("(ab)^1/2", "exponent ends", "^1/"),
    ("1 − √(1−x)²+(1−y)²", "root ends", "√(1−x)²"),
    ("u(1)*u(2)", "sign is missing", "(1)"),
    ("a x b", "left-hand side", "a x b"),
    ("LOG(a)*b", "base 10", "LOG("),
    ("σ(10(a + b - 1.5))", "sigma is unknown", "σ(10(a + b - 1.5))"),
    ("k^{-1}(a) b", "inverse of k", "k^{-1}(a)"),
    ("=MIN(A1:C1)", "two inputs", "A1:C1"),
    ("Clip[x + y]", "bounds", "Clip[x + y]"),
    (r"T(a,b) = ab \; \gamma > 0", "condition", r"ab \; \gamma > 0"),
    ("log(a, b)", "base", "log(a, b)"),
    ("x ∧ y + x", "bind", "x ∧ y + x"),
    ("x ∧ y ∨ 0", "bind", "x ∧ y ∨ 0"),
    ("a and b", "min(a, b)", "a"),
    ("a & b", "min(a, b)", "a"),
    ("a % b", "no meaning", "%"),
    ("a // b", "not expected", "/"),
    ("a*x + b*y", "left-hand side", "a*x + b*y"),
    ("x*v", "left-hand side", "x*v"),
    ("max(0; a+b-0,5)", "decimal", None),
    ("0,5*a*b", "second formula", "5*a*b"),
    ("(1-a)2 + b", "power", "2"),
    ("xy/(x2 + y2)", "x^2", "x2"),
    ("uv (3)", "equation's number", "(3)"),
    ("max(0, ab\na + b)", "lose its bar", "\n"),
    ("T(a,b) = ab\nS(a,b) = a+b-ab", "second formula", "S(a,b) = a+b-ab"),
    ("=-A1^2+B1", "(-x)^2", "-A1^2"),
    ("=A1^B1^2", "(x^y)^z", "A1^B1^2"),
    ("=A1*B1*C1", "$C$1", "A1*B1*C1"),
    ("@(x,y) x^y^2", "(x^y)^z", "x^y^2"),
    ("x.^y.^2", "(x^y)^z", "x.^y.^2"),
    ("@(x,y) min([x y])", "sign such as *", "x y"),
    ("@(x,y) max([0, x -y])", "two items", "[0, x -y"),
    ("@(x,y) x.*(0 < y < 0.5)", "chain", "y"),
    ("f(x::Real, y) = x^2y", "x^(2y)", "^2y"),
    ("double f(double a, double b) { return pow(a*b, 1/2); }", "1/2 is 0", "1/2"),
    ("double f(double a, double b) { return 1/2*a*b; }", "1/2 is 0", "1/2"),
    ("double f(double a, double b) { return pow(a*b, -1/(2)); }", "1/2 is 0", None),
    ("(a, b) => a^2 * b", "XOR", "^"),
    ("lambda a, b: a^2 * b", "XOR", "a^2 * b"),
    ("np.max(a + b - 1, 0)", "axis", "0"),
    ("function(x, y) mean(x, y)", "one vector", "mean("),
    ("lambda a, b: a*b/(a + b - ab)", "a*b", "ab"),
]
INCOMPLETE = [
    ("a*", "ends too early", "*"),
    ("a + b)", "closes nothing", ")"),
    ("max(a, b]", "does not match", "]"),
    ("a +\n(b", "line 2, column 1", "("),
    ("|a - b", "never closed", "|"),
    ("T(a, b) =", "ends too early", "="),
    ("# a*b", "no formula", "# a*b"),
    ("min(a)", "two or more", "min(a)"),
    ("sqrt(a, b)", "one argument", "sqrt(a, b)"),
    ("a*b*sqrt", "needs its arguments", "sqrt"),
    ("a > b", "condition", "a > b"),
    ("min(a,b) if a+b > 1", "no value", "min(a,b) if a+b > 1"),
    ("min(a,b) for a+b > 1", "no value", "a+b > 1"),
    ("ab, a ≤ 0.5", "no value", "a ≤ 0.5"),
    ("=IF(A1>B1,B1)", "no value", "IF(A1>B1,B1)"),
    ("def f(a, b):\n    if a > b:\n        return b", "no value", None),
    ("def f(a, b):\n    if a > b:\n        t = b\n    return t", "no value", None),
    ("def f(a, b):\n    return a *", "not valid Python", None),
    ("1/T(a,b) = 1/a + 1/b - 1", "left of =", "1/T(a,b)"),
    (r"\ln C(u,v) = \ln u + \ln v", "left of =", r"\ln C(u,v)"),
    ("T(a,b)^2 = ab", "left of =", "T(a,b)^2"),
    ("T(x,y) = ab", "neither x nor y", "ab"),
    ("a ⊗ b", "without defining", "a ⊗ b"),
    ("x*y*z", "three inputs", "z"),
    ("P(A)P(B)P(C)", "three inputs", "P(C)"),
    ("u1*u2*u3", "three inputs", "u3"),
    ("P(A) + P(B) - P(A∩B)", "not defined", "P(A∩B)"),
    (r"uv + \bar{u}\bar{v}", "not defined", r"\bar{u}"),
    ("g(x) + g(y)", "g is unknown", "g(x)"),
    ("f(1-a) b", "f is unknown", "f(1-a)"),
    (r"\varphi^{-1}(\varphi(u)+\varphi(v))", "phi", None),
    (r"(uv)^{A(\ln u/\ln uv)}", "A is unknown", None),
    (r"\int_0^a b\,dt", r"\int", r"\int"),
    (r"\sum_{i=1}^2 u_i", r"\sum", r"\sum"),
    ("frank(gamma=2)", "frank(a, b, theta)", "frank(gamma=2)"),
    ("frank(a, b, a)", "frank(a, b, theta)", "frank(a, b, a)"),
    ("yager(p=-1)", "outside its range", "yager(p=-1)"),
    ("a*b*(c + 1)(", "never closed", "("),
]
PROSE = [
    ("hello", "not a formula", "hello"),
    ("hello world", "words", "hello"),
    ("a times b", "words", "times"),
    ("the product of a and b", "words", "the"),
    ("min of a and b", "words", "min"),
    ("a by b", "words", "by"),
    ("a t-norm", "words", "norm"),
    ("min(a, b) please", "words", "please"),
    ("франк", "not defined", "франк"),
]
NOT_EXECUTED = [
    ("__import__('os').system('true')", "nothing is executed", None),
    ("a.__class__", "nothing is executed", "a.__class__"),
    ("lambda a, b: a.real", "nothing is executed", "a.real"),
    ("np.load('a.npy')", "nothing is executed", "'a.npy'"),
    ("lambda a, b: sum(x for x in (a, b))", "Loops", None),
    ("function(a, b) { for (i in 1:3) a <- a*b; a }", "Loops", "for"),
    ("def g(t): return g(t)\ndef f(a, b): return g(a)", "nested too deeply", None),
    ("T = ab/s, where s = t, t = s", "nested too deeply", None),
    (r"a\href{javascript:x}{b}", r"\href", r"\href"),
]
DOUBLING = "".join(f"    x{i + 1} = x{i} * x{i}\n" for i in range(60))
BEYOND_LIMITS = [
    ("a+" * MAX_LENGTH + "b", f"{MAX_LENGTH:,}", None),
    ("(" * 5000 + "a" + ")" * 5000, f"{MAX_LENGTH:,}", None),
    ("(" * 5000 + "a", f"{MAX_DEPTH} levels", None),
    ("lambda a, b: " + "(" * 4000 + "a" + ")" * 4000, f"{MAX_DEPTH} levels", None),
    ("-" * 3000 + "a", f"{MAX_DEPTH} levels", None),
    ("lambda a, b: " + "-" * 5000 + "a", f"{MAX_DEPTH} levels", None),
    ("a" + "^a" * 1500, f"{MAX_DEPTH} levels", None),
    ("sin " * 2000 + "a", f"{MAX_DEPTH} levels", None),
    ("a+" * 2500 + "b", f"{MAX_SIZE:,}", None),
    (f"def f(x0, y):\n{DOUBLING}    return x60", f"{MAX_SIZE:,}", None),
]
FOUND_BY_FUZZING = [
    ("0 if a>1," * 600, f"{MAX_DEPTH} levels", None),
    ("b * np.clip(a, min=[0, 1])", "list", "np.clip(a, min=[0, 1])"),
    ("f = function(x, y) with^x * y", "cannot be a parameter", "with"),
]
CASES = [*AMBIGUOUS, *INCOMPLETE, *PROSE, *NOT_EXECUTED, *BEYOND_LIMITS, *FOUND_BY_FUZZING]


@pytest.mark.parametrize(("text", "cause", "marked"), CASES, ids=case_id)
def test_refuses(text, cause, marked):
    with pytest.raises(OperatorError) as refusal:
        read(text)
    start, end = refusal.value.span
    assert cause in str(refusal.value)
    assert 0 <= start < end <= len(text)
    assert marked in (None, text[start:end])
