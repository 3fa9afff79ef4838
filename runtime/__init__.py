"""Solvers, the proof strategy, the checker, reports and the interfaces."""
