"""Drives a watch step by step, on a clock of its own."""

from contextlib import nullcontext

from helpers import snapshot

import tablegen
from tablegen.api.build import BuildOptions
from tablegen.api.options import silently
from tablegen.api.watch import Listener, Watch


class Session:
    def __init__(self, *targets, output, formats="csv", theme=None, settings=None):
        self.targets, self.output, self.formats, self.theme = targets, output, formats, theme
        self.lines, self.now, self.builds = [], 0.0, 0
        self.on_line = lambda _: None
        listener = Listener(self._hear, self._hear, self._fail, lambda: nullcontext(silently))
        self.watch = Watch(targets, BuildOptions(output, formats, None, settings, (), theme, values=False), listener)
        self.first = self.wait(0.2)

    def _hear(self, text):
        self.lines.append(text.replace("\u00a0", " "))
        self.on_line(text)

    def _fail(self, error):
        self._hear(f"Error: {error}")

    def wait(self, seconds=3.0):
        """Lets the time pass, and gives what was said."""
        self.lines = []
        for _ in range(round(seconds / 0.2)):
            self.builds += self.watch.step(self.now)
            self.now += 0.2
        return "\n".join(self.lines)

    def fresh(self):
        """The files of a single build into an empty folder."""
        folder = self.output.with_name(f"fresh-{self.now:.1f}")
        tablegen.build(*self.targets, output=folder, formats=self.formats, theme=self.theme)
        return snapshot(folder)
