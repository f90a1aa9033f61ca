"""Train with the optimal AND in LTNtorch, beside the product and Łukasiewicz.

Points lie in a square. One network is to learn `Right(x)` and another `Up(x)`, but neither is told its own
label. They learn only whether `Right(x) and Up(x)` holds, and the same for `Right(x) and not Up(x)`.

Run it with `python examples/ltn_training.py`, after `pip install LTNtorch`.
"""

import ltn
import torch
from ltn.fuzzy_ops import AggregPMeanError, AndLuk, AndProd, BinaryConnectiveOperator, NotStandard, SatAgg

from jandor_core.differentiable import optimal_and


class AndOptimal(BinaryConnectiveOperator):
    def __call__(self, x, y):
        return optimal_and(x, y)


CONJUNCTIONS = {"optimal": AndOptimal(), "product": AndProd(), "Łukasiewicz": AndLuk()}
SEEDS = range(5)


def network():
    return torch.nn.Sequential(
        torch.nn.Linear(2, 8), torch.nn.ELU(), torch.nn.Linear(8, 1), torch.nn.Sigmoid()
    )


def train(conjunction, seed, steps=300):
    """The share of fresh points on which the predicates are right, averaged over the two."""
    torch.manual_seed(seed)
    seen, fresh = (2 * torch.rand(count, 2).to(ltn.device) - 1 for count in (200, 2000))
    networks = torch.nn.ModuleList([network(), network()]).to(ltn.device)
    Right, Up = map(ltn.Predicate, networks)
    And, Not = ltn.Connective(conjunction), ltn.Connective(NotStandard())
    Forall = ltn.Quantifier(AggregPMeanError(p=2), quantifier="f")
    right, up = (seen > 0).T

    def axioms(formula, holds):
        yes, no = ltn.Variable("yes", seen[holds]), ltn.Variable("no", seen[~holds])
        return Forall(yes, formula(yes)), Forall(no, Not(formula(no)))

    optimizer = torch.optim.Adam(networks.parameters(), lr=0.02)
    for _ in range(steps):
        optimizer.zero_grad()
        satisfaction = SatAgg()(
            *axioms(lambda x: And(Right(x), Up(x)), right & up),
            *axioms(lambda x: And(Right(x), Not(Up(x))), right & ~up),
        )
        (1 - satisfaction).backward()
        optimizer.step()

    # Where Right is false, the knowledge says nothing of Up.
    said_right, said_up = (each(fresh)[:, 0] > 0.5 for each in networks)
    right, up = (fresh > 0).T
    return ((said_right == right).float().mean() + (said_up == up)[right].float().mean()).item() / 2


if __name__ == "__main__":
    print(f"{'accuracy':<12}", *(f"seed {seed}" for seed in SEEDS), "  mean")
    for name, conjunction in CONJUNCTIONS.items():
        results = [train(conjunction, seed) for seed in SEEDS]
        print(f"{name:<12}", *(f"{x:6.3f}" for x in [*results, sum(results) / len(results)]))
