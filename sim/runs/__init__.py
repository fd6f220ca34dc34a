"""One run: its conditions, its course, and what is measured on it."""
