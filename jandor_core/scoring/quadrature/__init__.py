"""Averages over P(a, b): a fixed rule for smooth integrands, and an adaptive one for the rest."""
