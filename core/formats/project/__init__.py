"""Project files: an instance, its settings and its runs. docs/project-files.md has the format."""

from core.formats.project.archive import read_project, write_project
from core.formats.project.contents import SUFFIX, Project, SavedRun

__all__ = ["SUFFIX", "Project", "SavedRun", "read_project", "write_project"]
