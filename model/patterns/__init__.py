"""Patterns: rules, their expressions and files, and the catalogue."""
