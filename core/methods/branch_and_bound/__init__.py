"""What branch and cut and branch and price share.

- `simplex`, `sparse`: HiGHS, and the form in which it takes rows and columns.
- `goal`: what is still worth finding.
- `tree`: the open nodes. `work_sharing`: how workers lend them to each other.
- `driving`: how either method meets each objective.
"""
