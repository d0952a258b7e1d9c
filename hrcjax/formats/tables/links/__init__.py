"""Stage 6: read the precedence relations."""
