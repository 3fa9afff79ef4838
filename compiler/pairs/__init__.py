"""Dependency pairs of both kinds, their graph, and the rules that matter to a set of pairs."""
