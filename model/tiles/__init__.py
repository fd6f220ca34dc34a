"""Tiles, assemblies, canvases and binding."""
