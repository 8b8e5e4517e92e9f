"""Several fans that share a duty."""

from typing import NamedTuple


class Bank(NamedTuple):
    """Identical fans: so many side by side, in each of so many stages."""

    abreast: int = 1
    stages: int = 1

    @property
    def size(self) -> int:
        return self.abreast * self.stages

    def __str__(self) -> str:
        if self.abreast > 1 and self.stages > 1:
            return f"{self.size} fans, {self.abreast} abreast"
        return f"{self.size} fans in {'parallel' if self.abreast > 1 else 'series'}"
