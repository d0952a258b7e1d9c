"""Workbooks whose values python-calamine reads: .xls, .xlsb and .ods."""
