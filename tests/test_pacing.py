"""Long work shares the loop. Turns of the loop are counted here, and nothing is timed."""

import asyncio
import itertools
import threading

import pytest
import uvloop

from relaysim import pacing
from relaysim.pacing import in_slices, in_thread, pacer


@pytest.fixture
def now(monkeypatch):
    """A clock in nanoseconds that only the test moves."""
    time = [10**9]
    monkeypatch.setattr(pacing, "monotonic_ns", lambda: time[0])
    return time


async def turns(count=20):
    for _ in range(count):
        await asyncio.sleep(0)


def test_long_jobs_take_turns_and_the_line_is_served_between_any_two_slices():
    order = []

    async def job(name):
        for _ in range(5):
            await pacer().next_slice()
            order.append(name)

    async def main():
        jobs = asyncio.gather(job("a"), job("b"), job("c"))
        while not jobs.done():
            order.append("line")
            await asyncio.sleep(0)

    uvloop.run(main())
    assert [name for name in order if name != "line"] == ["a", "b", "c"] * 5
    assert all("line" in pair for pair in itertools.pairwise(order))


def test_no_slice_begins_just_before_a_reply(now):
    async def main():
        pacer().deadlines["line"] = now[0] + 4_000_000
        await pacer().next_slice()
        now[0] += 3_800_000
        waiting = pacer().next_slice()
        await turns()
        assert not waiting.done()
        pacer().deadlines["line"] = None
        await turns()
        assert waiting.done()

    uvloop.run(main())


def test_lines_that_always_have_a_reply_due_leave_half_of_the_time_to_other_work(now):
    async def main():
        pacer().deadlines["line"] = now[0]
        slices, waiting = 0, pacer().next_slice()
        for _ in range(300):
            await turns(3)
            if waiting.done():
                slices, waiting = slices + 1, pacer().next_slice()
            now[0] += 100_000
        return slices

    assert 140 <= uvloop.run(main()) <= 160


def test_a_job_that_is_cancelled_does_not_stop_the_others():
    async def main():
        first, second = pacer().next_slice(), pacer().next_slice()
        first.cancel()
        await turns()
        return second.done()

    assert uvloop.run(main())


def test_steps_that_are_cancelled_clean_up_at_once(monkeypatch):
    monkeypatch.setattr(pacing, "SLICE", 0)
    seen = []

    def steps():
        try:
            yield from itertools.count()
        finally:
            seen.append("cleaned up")

    async def main(kept):
        task = asyncio.create_task(in_slices(kept))
        await turns()
        task.cancel()
        await turns()
        return seen.copy()

    assert uvloop.run(main(steps())) == ["cleaned up"]


def test_a_thread_stops_for_a_reply_too(now, monkeypatch):
    monkeypatch.setattr(pacing, "_THREAD_PATIENCE_SECONDS", 60)
    done = []

    def step(number):
        done.append(number)
        if number == 2:
            now[0] += 3_800_000

    async def main():
        pacer().deadlines["line"] = now[0] + 4_000_000
        task = asyncio.create_task(in_thread(lambda: [step(number) for number in range(5)] and "result"))
        while len(done) < 3:
            await asyncio.sleep(0.001)
        await asyncio.sleep(0.05)
        held = done.copy()
        pacer().deadlines["line"] = None
        return held, await task, done

    assert uvloop.run(main()) == ([0, 1, 2], "result", [0, 1, 2, 3, 4])


def test_a_very_long_job_in_a_thread_ends_without_waiting_for_slices(monkeypatch):
    monkeypatch.setattr(pacing, "SLICE", -1)
    monkeypatch.setattr(pacing, "_MOST_THREAD_SLICES", 5)

    async def main():
        asked, next_slice = [], pacer().next_slice
        monkeypatch.setattr(pacer(), "next_slice", lambda: asked.append(1) or next_slice())
        total = await in_thread(lambda: sum(number for number in range(100)))
        return total, len(asked)

    assert uvloop.run(main()) == (4950, 5)


def test_a_thread_that_holds_a_lock_goes_on_while_the_loop_waits_for_that_lock(monkeypatch):
    monkeypatch.setattr(pacing, "SLICE", 0)
    lock, is_held = threading.Lock(), threading.Event()

    def work():
        with lock:
            is_held.set()
            (lambda: None)()

    async def main():
        task = asyncio.create_task(in_thread(work))
        await asyncio.sleep(0)
        was_released = is_held.wait(30) and lock.acquire(timeout=30)
        await task
        return was_released

    assert uvloop.run(main())
