"""The workbench, which is the browser page of `hrcjax open`: its local server and its static files."""
