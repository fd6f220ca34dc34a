"""The solver, the second solver, and tables as SMT-LIB."""
