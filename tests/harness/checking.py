"""Run `glyphd --check` on a file's text."""
import os

from .programs import GLYPHD, run

ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "RUNTIME_DIRECTORY"}


class Check:
    """`messages` begin with a line number, if they have one. `settings` maps sections to keys to text."""

    def __init__(self, text, *flags, env=None):
        done = run(GLYPHD, "--check", "-c", "/dev/stdin", *flags, stdin=text, env=ENVIRONMENT | (env or {}))
        self.status, self.printed = done.returncode, done.stdout
        self.messages = [line.removeprefix("/dev/stdin:") for line in done.stderr.splitlines()]
        self.settings = {}
        for line in done.stdout.splitlines():
            if line.startswith("["):
                section = self.settings[line.strip("[]")] = {}
            elif line and not line.startswith("#"):
                key, value = line.split(" = ", 1)
                section[key] = section[key] + " " + value if key in section else value

    def says(self, status, *expected):
        """Require this status and just these messages, each given as its line and parts of its text."""
        assert (self.status, len(self.messages)) == (status, len(expected)), self.messages
        for line, *parts in expected:
            assert any(message.startswith(f"{line}: " if line else "") and all(p in message for p in parts)
                       for message in self.messages), self.messages
        return self

    def has(self, **sections):
        assert self.status == 0, self.messages
        for name, keys in sections.items():
            assert {key: self.settings.get(name, {}).get(key) for key in keys} == keys
        return self

    def wiring(self, section="pins"):
        assert self.status == 0, self.messages
        return " ".join(f"{key}={value}" for key, value in self.settings.get(section, {}).items())
