"""One step of the fast engine: the choice of its site, and the tile that attaches or detaches there."""
