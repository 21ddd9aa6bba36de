"""The state behind the window. Nothing here knows a widget."""
