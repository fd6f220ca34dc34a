"""How well one tile set resists errors."""
