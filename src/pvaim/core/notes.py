"""What was assumed and what deserves a warning, gathered on the way to a result."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Caution:
    """A warning: programs test the code, people read the message."""

    code: str
    message: str


@dataclass
class Notes:
    assumptions: list[str] = field(default_factory=list)
    warnings: list[Caution] = field(default_factory=list)

    def assume(self, sentence: str) -> None:
        if sentence not in self.assumptions:
            self.assumptions.append(sentence)

    def warn(self, code: str, message: str) -> None:
        if (caution := Caution(code, message)) not in self.warnings:
            self.warnings.append(caution)

    def extend(self, other: "Notes") -> None:
        for sentence in other.assumptions:
            self.assume(sentence)
        for caution in other.warnings:
            self.warn(caution.code, caution.message)
