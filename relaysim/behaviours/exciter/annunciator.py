"""Words of flags that remember a condition until they are reset."""

from typing import Self

from pydantic import model_validator

from relaysim.behaviours import Behaviour, PointRef, Text, Wiring, Write
from relaysim.behaviours.point_kinds import DrivenUnsigned, UnsignedPoint
from relaysim.errors import quote, suggest


class Word(Wiring):
    """A word of present flags, and the word that latches them."""

    status: UnsignedPoint
    annunciation: DrivenUnsigned
    unlatched: tuple[Text, ...] = ()

    @model_validator(mode="after")
    def _check_bits(self) -> Self:
        for name in self.unlatched:
            if name not in self.status.bits:
                fix = suggest(name, self.status.bits, "name it under the point's `bits`")
                raise ValueError(f"{self.status.name} has no bit {quote(name)}; {fix}")
        return self


class AnnunciatorWiring(Wiring):
    """The words of flags, and the command that resets them."""

    words: tuple[Word, ...]
    reset: PointRef


class Annunciator(Behaviour[AnnunciatorWiring]):
    """Keeps each flag on after its cause has gone, until the reset."""

    def attach(self) -> None:
        self._latched = [0] * len(self.wiring.words)
        self.device.hooks.on_change([word.status for word in self.wiring.words], self._show)
        self.device.hooks.on_write(self.wiring.reset, self._reset)

    def start(self) -> None:
        # What came and went while the starting values were applied never happened to the device.
        self._clear()

    def _reset(self, write: Write) -> None:
        if write.raw:
            self._clear()

    def _clear(self) -> None:
        self._latched = [0] * len(self.wiring.words)
        self._show()

    def _show(self) -> None:
        for index, word in enumerate(self.wiring.words):
            present = int(self.device.raw(word.status))
            unlatched = sum({1 << word.status.bits[name] for name in word.unlatched})
            self._latched[index] |= present & ~unlatched
            self.device.put(word.annunciation, present | self._latched[index])
