"""The longest that a client waits for a reply while the daemon has slow work in hand."""
import itertools
import multiprocessing
import time
from collections.abc import Callable

from harness.client import Client
from harness.programs import TIMEOUT_S, Daemon
from ports.adapters import Ezio

RELOADS, ROUNDS, BATCHES_A_ROUND = 5, 10, 11
WIDGETS_MAX, BATCH_COMMANDS_MAX = 4096, 128


def longest_wait_ms(daemon: Daemon, work: Callable[[], None]) -> float:
    """Of a client that sends a noop every millisecond. Its own process spares it Python's global lock."""
    context = multiprocessing.get_context("fork")
    began, ended, longest_s = context.Event(), context.Event(), context.Value("d")

    def ask() -> None:
        with Client(daemon) as client:
            began.set()
            while not ended.wait(0.001):
                asked = time.monotonic()
                assert client.ask("noop") == "noop complete"
                longest_s.value = max(longest_s.value, time.monotonic() - asked)

    asker = context.Process(target=ask)
    asker.start()
    try:
        assert began.wait(TIMEOUT_S)
        work()
    finally:
        ended.set()
        asker.join()
    assert asker.exitcode == 0
    return longest_s.value * 1000


def during_reloads() -> float:
    """Each reload changes the hardware's settings while a page is being drawn."""
    with Ezio() as display, display.daemon() as daemon, Client(daemon) as client:
        def reload() -> None:
            for number in range(RELOADS):
                rows = [str(number) * display.cols] * display.rows
                client.show(*rows)
                daemon.reload(**display.all_sections(display={"heal": f"{60 + number}s"}))
                display.await_rows(*rows)

        client.open_screen(display.rows)
        return longest_wait_ms(daemon, reload)


def beside_failed_batches(commands: int) -> float:
    """The last command of each batch fails. Those before it are puts, which visit every widget."""
    puts = (f"widget_put k label label 1 1 9 1 left 0 {n}" for n in range(commands - 1))
    lines = ["begin k", *puts, "widget_del k missing", "commit"]
    with Daemon() as daemon, Client(daemon) as client:
        def fail() -> None:
            for _ in range(ROUNDS):
                client.send(*lines * BATCHES_A_ROUND)
                replies = [client.reply() for _ in range(len(lines) * BATCHES_A_ROUND)]
                assert replies.count(f"huh? Command {commands}: Invalid widget id") == BATCHES_A_ROUND

        client.do("screen_keep k", *itertools.chain.from_iterable(
            (f"widget_add k {n} string", f"widget_set k {n} 1 2 text") for n in range(WIDGETS_MAX - 1)))
        return longest_wait_ms(daemon, fail)


def print_waits() -> None:
    print("The longest wait for a noop, ms")
    print(f"{'Beside failed batches of 1 command':42}{beside_failed_batches(1):10.1f}")
    print(f"{f'Beside failed batches of {BATCH_COMMANDS_MAX} commands':42}"
          f"{beside_failed_batches(BATCH_COMMANDS_MAX):10.1f}")
    print(f"{'During reloads of an EZIO':42}{during_reloads():10.1f}")


if __name__ == "__main__":
    print_waits()
