"""Two-sided lines: operators stand on the left or on the right of the product."""
