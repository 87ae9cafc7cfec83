"""The best orientation, mix or schedule for a goal."""
