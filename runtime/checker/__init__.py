"""Recomputes every step of a proof on concrete values. It imports `compiler` only."""
