"""Work on a run that goes on beside the main thread's, on a connection of its own."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from ..sql import stopping
from ..sql.connections import cursor_of
from .run import Run

Start = Callable[[Callable[[Run], Any]], Future[Any]]


@contextmanager
def background(run: Run) -> Iterator[Start]:
    """A way to start pieces of work, which are done in order. The block ends when they all have.

    An error in one is raised when the next is started, or else at that end.
    """
    started: list[Future[Any]] = []
    with cursor_of(run.con) as con, stopping.also_calling(con.interrupt):
        own, thread = replace(run, con=con), ThreadPoolExecutor(1)

        def start(work: Callable[[Run], Any]) -> Future[Any]:
            for earlier in filter(Future.done, started):
                earlier.result()
            started.append(thread.submit(work, own))
            return started[-1]

        try:
            yield start
            for each in started:
                each.result()
        finally:
            thread.shutdown(cancel_futures=True)
