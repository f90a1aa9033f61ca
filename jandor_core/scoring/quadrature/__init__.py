"""Averages over P(a, b).

`tanh_sinh` is the quick rule for what is known to be smooth. A formula is first surveyed for what could hide
between its nodes, and if need be integrated by `nested` rules with `cuts` at each of its edges. What can only
be sampled gets the `dense` rule, and then the `adaptive` one.
"""
