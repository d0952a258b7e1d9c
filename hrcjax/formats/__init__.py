"""Read problems from files and write them: documents, benchmark files, task tables and workbooks."""
