"""The search for the best fan, and what a buyer weighs about each."""
