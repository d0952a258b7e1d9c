"""Read task tables and workbooks, in the stages load, layout, columns, rows, values, links and build. See read.py."""
