"""The page and the JSON routes: they collect a request, run it as the command line does, and show
the result."""
