"""Adjusting routes by hand: dragging stops on the map and in the lists, and the menus for it."""
