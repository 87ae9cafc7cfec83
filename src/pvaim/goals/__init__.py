"""What a power series is worth, and what one more kW in each step would add."""
