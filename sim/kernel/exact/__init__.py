"""An exact kernel for single tiles on a square, in which a weak tile is drawn as it arrives but not as it falls."""
