"""The building's energy system as a mixed-integer linear programme."""
