"""What each action on the page does to a design's text."""
