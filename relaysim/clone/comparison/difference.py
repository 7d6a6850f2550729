"""One way in which a device differs from a profile."""

from dataclasses import dataclass, field

from relaysim.clone.entries import Keys


@dataclass
class Difference:
    """`subject` is a rule, a point or a range of registers. `correction` holds the keys of an extending profile."""

    kind: str
    subject: str
    profile: str
    device: str
    correction: Keys = field(default_factory=dict)

    def as_json(self) -> dict[str, str]:
        return {"kind": self.kind, "subject": self.subject, "profile": self.profile, "device": self.device}
