"""Sound along a single circuit, from its sources to the test section and the room."""
