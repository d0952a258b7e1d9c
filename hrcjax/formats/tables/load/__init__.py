"""Stage 1: turn the bytes of a text file or a workbook into sheets of cells."""
