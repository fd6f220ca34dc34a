"""The short cut for weak tiles, which are not followed as they come and go."""
