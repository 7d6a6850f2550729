import asyncio

import uvloop
from hypothesis import given
from hypothesis import strategies as st

from relaysim.clock import Clock, RunningClock, Timer


@given(st.lists(st.floats(0, 100), max_size=30), st.floats(0, 100))
def test_timers_fire_in_order_at_their_own_time(delays, until):
    clock, fired = Clock(), []
    for delay in delays:
        Timer(clock, lambda: fired.append(clock.now())).start(delay)
    clock.advance(until)
    assert fired == sorted(delay for delay in delays if delay <= until)


def test_a_timer_restarted_for_ever_fires_once_and_takes_no_room():
    clock, fired = Clock(), []
    timer = Timer(clock, lambda: fired.append(clock.now()))
    for _ in range(10_000):
        timer.start(30)
    assert len(clock._queue) < 100
    clock.advance(100)
    assert (fired, timer.running) == ([30], False)


def test_on_a_scaled_clock_a_chain_of_timers_keeps_exact_time():
    async def chain():
        clock, times, done = RunningClock(scale=1000), [], asyncio.Event()

        def tick():
            times.append(clock.now())
            timer.start(0.25) if len(times) < 401 else done.set()

        timer = Timer(clock, tick)
        timer.start(0)
        await done.wait()
        return times

    times = uvloop.run(chain())
    assert round(times[-1] - times[0], 9) == 100


def test_held_timers_begin_at_the_end_of_the_hold_and_the_others_go_on():
    clock, fired = Clock(), []
    held, restarted, cancelled, other = (
        Timer(clock, lambda name=name: fired.append((name, clock.now())))
        for name in ("held", "restarted", "cancelled", "other")
    )
    with clock.holding([held, restarted, cancelled]):
        for timer in (held, restarted, cancelled, other):
            timer.start(1)
        restarted.start(0)
        cancelled.cancel()
        clock.advance(5)
        assert (fired, held.running) == ([("other", 1)], True)
    clock.advance(5)
    assert fired[1:] == [("restarted", 5), ("held", 6)]
