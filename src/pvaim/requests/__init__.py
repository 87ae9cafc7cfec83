"""One request per study: each option is declared and checked once, for Python, flags and forms.

Nothing here imports a numerical library, so that `--help` is quick.
"""
