"""Someone who runs glyphd --setup."""
import os
import re
import select

from .programs import GLYPHD, wait_for
from .shell import Job


class Person(Job):
    """At a terminal, looking at the module."""

    def __init__(self, module, *flags):
        self.keyboard, self.device = os.openpty()
        self.unread = self.seen = ""
        super().__init__(GLYPHD, "--setup", *flags, stdin=self.device, stderr=self.device, env=module.env)

    def read(self):
        while select.select([self.keyboard], [], [], 0)[0]:
            self.unread += os.read(self.keyboard, 65536).decode()
        return self.unread

    def sees(self, words):
        wait_for(self.read, lambda text: words in text)
        self.seen, _, self.unread = self.unread.partition(words)

    def number_of(self, choice):
        return re.search(rf"(\d+) +{choice} ", self.seen)[1]

    def answers(self, question, answer):
        self.sees(question)
        os.write(self.keyboard, f"{answer() if callable(answer) else answer}\n".encode())

    def __exit__(self, *_):
        super().__exit__()
        os.close(self.keyboard)
        os.close(self.device)
