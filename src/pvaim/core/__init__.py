"""What every layer shares: errors, notes, progress, limits and angles."""
