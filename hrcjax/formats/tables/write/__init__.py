"""Write a problem as a workbook that reads back unchanged."""
