"""A bench that stores its settings, and what its file holds."""

import contextlib
import sqlite3

from relaysim import Bench
from tests.support.masters import Master


@contextlib.contextmanager
def run(profile, state, **options):
    with Bench(profile, state_dir=state, tcp=True, **options) as bench, Master(bench.address, 255) as master:
        yield bench, master


def stored_in(file):
    with contextlib.closing(sqlite3.connect(file)) as database:
        return dict(database.execute("SELECT point, value FROM settings"))
