"""The methods that show a result as a table, or draw it in a notebook."""

from collections.abc import Callable, Sequence
from typing import Any, ClassVar, Protocol


class Presenter(Protocol):
    """Turns groups into tables and pages. `report.notebook` is the one that is used."""

    def records(self, groups: Sequence[Any]) -> list[dict[str, Any]]: ...

    def data_frame(self, groups: Sequence[Any]) -> Any: ...

    def framed_page(self, groups: Sequence[Any]) -> str | None: ...


class Presentable:
    """A mixin that gives one group and a list of groups the same methods for display."""

    # `report` imports `model`, so `model` cannot import it back. `dcks_neo4j/__init__.py` sets this
    # to a function that loads the presenter.
    _load_presenter: ClassVar[Callable[[], Presenter]]

    def _groups(self) -> Sequence[Any]:
        return self if isinstance(self, list) else [self]

    def to_records(self) -> list[dict[str, Any]]:
        """List the members, with their own figures and those of their group.

        Returns
        -------
        list of dict
            One dictionary for each member of each group. "node" is the member as the graph names
            it, "rank" is its group's place, and "degree" is its number of neighbours in the group.
            The other keys are the columns of the CSV output.
        """
        return Presentable._load_presenter().records(self._groups())

    def to_pandas(self) -> Any:
        """List the members in a data frame.

        Returns
        -------
        pandas.DataFrame
            The rows of `to_records`.

        Raises
        ------
        ImportError
            pandas is not installed.
        """
        return Presentable._load_presenter().data_frame(self._groups())

    def _repr_html_(self) -> str | None:
        return Presentable._load_presenter().framed_page(self._groups())
