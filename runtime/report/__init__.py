"""Answers and systems, rendered for people."""
