"""Where the daemon's log goes, and how it looks there."""

import contextlib
import json
import logging
import os
import queue
import threading
from datetime import datetime

from relaysim.bench.config.schema import LogSpec
from relaysim.bench.traffic.events import TrafficEvent, describe
from relaysim.log import log

_STDERR = 2
_MAX_WAITING_LINES = 2000
_SYSLOG_LEVELS = {logging.DEBUG: 7, logging.INFO: 6, logging.WARNING: 4, logging.ERROR: 3}
_COLOURS = {logging.WARNING: "\x1b[33m", logging.ERROR: "\x1b[31m"}


class LogOutput(logging.Handler):
    """Writes from a thread, and loses lines sooner than let a stalled terminal or pipe hold up the line."""

    def __init__(self) -> None:
        super().__init__()
        self._json = False
        self._journal = _stderr_is_journal()
        self._coloured = os.isatty(_STDERR) and not os.environ.get("NO_COLOR")
        self._lines: queue.Queue[str | None] = queue.Queue(_MAX_WAITING_LINES)
        self._lost = 0
        self._writer = threading.Thread(target=self._write, name="log", daemon=True)
        self._writer.start()
        logging.getLogger().addHandler(self)

    def configure(self, spec: LogSpec) -> None:
        self._json = spec.format == "json"
        logging.getLogger("relaysim").setLevel(spec.level.upper())

    def emit(self, record: logging.LogRecord) -> None:
        try:
            self._lines.put_nowait(self.format(record))
        except queue.Full:
            self._lost += 1
            return
        if self._lost and self._lines.qsize() < _MAX_WAITING_LINES // 2:
            lost, self._lost = self._lost, 0
            log.warning("log lines were lost, as nothing was reading them", count=lost)

    def format(self, record: logging.LogRecord) -> str:
        when, level = datetime.fromtimestamp(record.created).astimezone(), record.levelname.lower()
        trace = logging.Formatter().formatException(record.exc_info) if record.exc_info else ""
        if self._json:
            fields = getattr(record, "fields", None) or {"event": record.getMessage()}
            head = {"timestamp": when.isoformat(timespec="milliseconds"), "level": level}
            text = json.dumps(head | fields | ({"traceback": trace} if trace else {}), default=str)
        else:
            text = f"{record.getMessage()}\n{trace}".rstrip()
            if not self._journal:
                colour = _COLOURS.get(record.levelno) if self._coloured else None
                shown = f"{colour}{level:7}\x1b[0m" if colour else f"{level:7}"
                text = f"{when:%Y-%m-%d %H:%M:%S}.{when.microsecond // 1000:03} {shown} {text}"
        prefix = f"<{_SYSLOG_LEVELS.get(record.levelno, 2)}>" if self._journal else ""
        return "".join(f"{prefix}{line}\n" for line in text.split("\n"))

    def finish(self) -> None:
        logging.getLogger().removeHandler(self)
        with contextlib.suppress(queue.Full):
            self._lines.put(None, timeout=0.5)
            self._writer.join(1)

    def _write(self) -> None:
        while (line := self._lines.get()) is not None:
            data = line.encode(errors="backslashreplace")
            with contextlib.suppress(OSError):
                while data:
                    data = data[os.write(_STDERR, data) :]


def log_traffic(event: TrafficEvent) -> None:
    """Refusals and drops are logged in any case."""
    if event.outcome in ("answered", "unanswered"):
        seen = describe(event)
        values = ", ".join(f"{value['point']}={value['text']}" for value in seen["values"])
        fields = {"query": seen["summary"], "values": values, "request": seen["request"], "reply": seen["reply"]}
        fields["faults"] = " ".join(event.faults)
        given = {key: value for key, value in fields.items() if value}
        log.info(event.outcome, port=event.port, device=event.device, unit=event.unit, **given)


def _stderr_is_journal() -> bool:
    try:
        status = os.fstat(_STDERR)
    except OSError:
        return False
    return os.environ.get("JOURNAL_STREAM") == f"{status.st_dev}:{status.st_ino}"
