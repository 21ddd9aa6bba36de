"""What the headings of the search tables mean. Most are the papers' own."""

MEANINGS = {
    "Row": "The number of the step. In an exact method, each row is one node",
    "Leader": "What has been chosen so far. All the solutions that begin so form a block",
    "Leg": "The leg that is tried next",
    "Letter": "The leg that is tried next, by its number in the alphabet table",
    "Cost": "What this leg costs in the alphabet table",
    "Value": "The value of the leader with this leg",
    "V": "The value of the leader with this letter",
    "Rest": "The least that the legs still to be chosen can cost",
    "Bound": "No solution in this part of the search can be better",
    "LB": "The lower bound: no word that begins so can be better",
    "Best": "The value of the best routes so far, which a bound must beat",
    "Link": "The leg that joins two routes into one",
    "Links": "How many links have been taken",
    "Branch": "Whether this part of the search takes the link, or does without it",
    "Saving": "What the link saves, against going back to the depot and out again",
    "Saved": "What the links that have been taken save in all",
    "U": "The most that this branch can save",
    "Routes": "How many routes are left",
    "Adds": "How much longer this step makes the routes",
    "Total": "The length of all the routes so far",
    "Verdict": "What the search does next. Point at one for its reason",
}

_CODES = {
    "GS": "go into the sub-block",
    "JB": "jump over the block",
    "JO": "jump out of the block",
    "ST": "it would close a subtour",
    "BS": "a new best solution",
    "A": "accept the letter",
    "R": "reject the letter",
    "≥ VT": "the bound reaches the best so far",
}


def spelled_out(verdict: str) -> str:
    """A sentence for each of its abbreviations, and a space after it."""
    return "".join(f"{code}: {_CODES[code]}. " for code in verdict.split(", ") if code in _CODES)
