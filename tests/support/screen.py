"""A virtual X11 screen, with a keyboard to drive another program's windows."""

import contextlib
import os
import subprocess
import time

from tests.support.smoke import PATIENCE


def wait_for(condition, what):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, f"waited in vain for {what}"
        time.sleep(0.2)
    return value


class Screen:
    """It has no window manager, so each window is given the focus before it is typed at."""

    def __init__(self, display):
        self.display = display

    def find(self, title):
        """A visible window whose title matches a pattern, if there is one."""
        return self._xdotool("search", "--onlyvisible", "--name", title).partition("\n")[0]

    def wait(self, title):
        return wait_for(lambda: self.find(title), f"a window named {title}")

    def press(self, window, *keys):
        self._xdotool("windowfocus", "--sync", window, "key", "--delay", "100", *keys)

    def summon(self, window, keys, title):
        """Press a shortcut until its dialog is up, since it may not be enabled yet."""

        def attempt():
            if not (dialog := self.find(title)):
                self.press(window, keys)
                time.sleep(1)
            return dialog

        return wait_for(attempt, f"the dialog {title}")

    def name_file(self, dialog, name):
        self.press(dialog, "ctrl+a")
        self._xdotool("type", "--delay", "30", name)
        self._xdotool("key", "Return")

    def _xdotool(self, *words):
        environment = os.environ | {"DISPLAY": self.display, "LC_ALL": "C.UTF-8"}
        done = subprocess.run(
            ["xdotool", *words], env=environment, capture_output=True, text=True, timeout=PATIENCE
        )
        return done.stdout


@contextlib.contextmanager
def virtual_screen():
    # Without -noreset, the server restarts whenever a search by xdotool was its only client.
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1400x900x24", "-noreset"]
    with subprocess.Popen([*command, "-nolisten", "tcp"], stdout=subprocess.PIPE) as server:
        try:
            yield Screen(f":{int(server.stdout.readline())}")
        finally:
            server.terminate()
