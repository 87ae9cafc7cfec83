"""The page: a form for each study, its progress, and its answer."""
