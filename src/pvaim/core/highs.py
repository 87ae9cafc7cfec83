"""HiGHS, set up for programmes that are changed a little and solved again."""

import highspy

_DEVEX = 1  # pricing that needs no costly start after each change


def new_highs() -> highspy.Highs:
    """Silent and on one thread: the cores go to whole programmes, side by side."""
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)
    return highs


def start_afresh(highs: highspy.Highs) -> None:
    """Drop a basis that rounding has spoilt, and accept a pool of threads that other code began."""
    highs.clearSolver()
    highs.setOptionValue("threads", 0)


def reaches_optimum(highs: highspy.Highs) -> bool:
    """Solve from the last basis, and if that fails once more from the start."""
    highs.run()
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        start_afresh(highs)
        highs.run()
    return highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
