"""The sites of a run, the rates at which they change, and the placing and lifting of a tile."""
