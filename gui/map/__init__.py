"""The map: a scene, one painter for screen and paper, and the widget that shows it."""
