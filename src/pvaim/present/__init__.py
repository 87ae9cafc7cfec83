"""Shows a result: on a terminal, as files, as pictures. Computes nothing."""
