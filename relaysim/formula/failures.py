"""What the log says about a formula that has no result."""

from relaysim.device.device import Device
from relaysim.formula.maths import explain
from relaysim.formula.model import Calculation
from relaysim.log import log


class FailureLog:
    """Logs the first failure of each formula in a device. One that fails on every poll would bury the log."""

    def __init__(self, device: Device) -> None:
        self._device = device.name
        self._logged: set[Calculation] = set()

    def note(self, calculation: Calculation, error: Exception) -> None:
        if calculation not in self._logged:
            self._logged.add(calculation)
            target = calculation.target
            log.warning(
                "a formula has no result",
                device=self._device,
                **({"point": target.name} if target else {}),
                at=str(calculation.place),
                reason=explain(error),
                hint="nothing changes until it has one; guard it, as in `a / b if b else 0`",
            )
