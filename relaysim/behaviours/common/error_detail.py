"""A text register that tells why the last query was refused."""

from pydantic import Field

from relaysim.behaviours import Behaviour, Refusal, Text, Wiring
from relaysim.behaviours.point_kinds import DrivenText


class ErrorDetailWiring(Wiring):
    """The keys of `error_detail`."""

    text: DrivenText
    causes: dict[Text, Text] = Field(default_factory=dict)


class ErrorDetail(Behaviour[ErrorDetailWiring]):
    """Writes the cause of each refusal into a text point."""

    def attach(self) -> None:
        self.device.hooks.on_refusal(self._note)

    def _note(self, refusal: Refusal) -> None:
        plain = refusal.cause.replace("-", " ").upper()
        self.device.put(self.wiring.text, self.wiring.causes.get(refusal.cause, plain))
