"""The one place that states Toursmith's version."""

VERSION = "1.0.0"
