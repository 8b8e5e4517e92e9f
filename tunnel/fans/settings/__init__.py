"""What a design asks of its fan: limits, arrangement, hours of use and costs."""
