"""The window.

`session.Session` is all that the widgets share: the document, its runs, the solver and the
background tasks. It and `model/` know no widget. `commands.COMMANDS` lists what a user can ask for.
"""
