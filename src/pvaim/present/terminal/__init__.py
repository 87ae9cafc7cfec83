"""One view per study, each a function from a result to things that Rich can print."""
