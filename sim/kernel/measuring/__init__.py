"""Rates of rare events: steady fronts, ribbons, repeated assemblies, splitting and forward flux."""
