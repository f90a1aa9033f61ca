"""A whole class, pasted into Compare as a library would have it."""

import jandor_core as jc
from tests.expecting import expect
from tests.tabs import visit

LOGIC = '''
@registry.register("soft")
class SoftLogic(Logic):
    r"""Conjunction as :math:`\\frac{ab}{\\gamma + (1 - \\gamma)(a + b - ab)}`."""

    def __init__(self, gamma=2.0, stable=True):
        super().__init__()
        self.gamma, self.stable = gamma, stable

    def __repr__(self):
        return f"SoftLogic({self.gamma})"

    def disjunction(self, x, y):
        return 1 - self.conjunction(1 - x, 1 - y)

    def conjunction(self, x, y):
        check_degrees(x, y)
        if self.stable:
            x, y = lift(x), lift(y)
        both = torch.mul(x, y)
        return both / (self.gamma + (1 - self.gamma) * (x + y - both))
'''


def test_a_class_is_scored_once_its_missing_function_is_added(page):
    visit(page, "/compare?formula=product&resolution=51")
    page.fill("#formula", LOGIC)
    expect(page.locator("#formula-error")).to_contain_text("Paste lift too, or add lift(x) = …")
    expect(page.locator("#formula-error mark")).to_have_text("lift(x)")

    page.fill("#formula", f"{LOGIC}lift(x) = x")
    expect(page.locator("#reading")).to_contain_text("Took SoftLogic.conjunction")
    expect(page.locator("#reading")).to_contain_text("Passed over check_degrees(x, y)")
    expect(page.locator("#box-gamma")).to_have_value("2")
    expect(page.locator("#loss-value")).to_contain_text(f"{jc.score('einstein').loss:.10f}"[:6])
