"""The search for the best fan, and what a buyer weighs about each.

`search` takes the steps in this order: `requirements` gives the duty, `trial` tries each fan
against its `limits`, and `outcomes` puts them in the order of their `ranking`. `shortlist` then
adds each fan's `energy`, `regulations` and `clauses`, and `purchase` weighs the vendors' bids.
`rating` does for a given fan what a search would.
"""
