"""Compiled code, and nothing else. These are its terms.

- A *weak* tile hangs by one bond that is weaker than the temperature, and nearly always falls off again.
- The fast engine leaves it *hidden*: its site knows only the chance that it is there. Once an event needs to know,
  that is drawn, and the tile is *shown*. When a second bond holds it, it is *placed*, like any other tile.
- An *offer* is the arrival of a type at one side of a tile. It is refused if the site is taken.
- A site's *key* is the four glues that face it. What is *attachable* there follows from the key, and is cached.
"""
