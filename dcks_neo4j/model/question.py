"""What an answer remembers of the question that it answers."""

from typing import Any, Protocol


class Question(Protocol):
    """The options of a search, for reading. `options.Search` has them all, and explains them."""

    @property
    def size_range(self) -> tuple[int, int] | None: ...

    @property
    def group_count(self) -> int: ...

    @property
    def every_group(self) -> bool: ...

    @property
    def overlap(self) -> bool: ...

    @property
    def bursts(self) -> bool: ...

    @property
    def window(self) -> str | None: ...

    @property
    def discounted(self) -> bool: ...

    @property
    def around(self) -> tuple[Any, ...]: ...

    @property
    def include(self) -> tuple[Any, ...]: ...

    @property
    def min_surprise(self) -> float: ...

    @property
    def method(self) -> str: ...

    @property
    def time_limit(self) -> float | None: ...

    @property
    def seed(self) -> int: ...
