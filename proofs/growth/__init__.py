"""What one tile set grows when nothing goes wrong."""
