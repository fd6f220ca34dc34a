"""Error-free growth: its kind, its input sides, and the one analysis of a system."""
