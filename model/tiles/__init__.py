"""Tiles, assemblies, binding and error-free growth."""
