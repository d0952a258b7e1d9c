"""What all stages share: sheets and cells, the user's options, and the meaning of header words."""
