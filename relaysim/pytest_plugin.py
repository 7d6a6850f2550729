"""The `relaysim_bench` fixture, which pytest finds by itself once relaysim is installed."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from typing import Any

import pytest

import relaysim


@pytest.fixture
def relaysim_bench() -> Iterator[Callable[..., "relaysim.Bench"]]:
    """Call it as `relaysim.Bench` to get a running bench, which stops when the test ends."""
    with ExitStack() as running:

        def start(*profiles: Any, **options: Any) -> "relaysim.Bench":
            return running.enter_context(relaysim.Bench(*profiles, **options))

        yield start
