"""Cells that name a city, by its number or its name."""

from core.errors import InputError, located
from core.files.source import Source
from core.formats.options import Row, TableError
from core.formats.tables.cells import is_number, rough_number
from core.formats.tables.sheet import Sheet, cell_at, place
from core.model.cities import find_city
from core.model.instance import Instance
from core.model.text import name_key, plain


class CityFinder:
    """`find_city` for a whole file, which cannot afford to search the names for each row."""

    def __init__(self, source: Source, sheet: Sheet, instance: Instance) -> None:
        self._source, self._sheet, self._instance = source, sheet, instance
        self._places: dict[str, int | None] = {}  # None for a name that several cities share
        self._by_key: dict[str, int | None] = {}
        for city, name in enumerate(instance.names or ()):
            for places, key in ((self._places, name), (self._by_key, name_key(name))):
                places[key] = None if key in places else city
        self._warned = False

    def knows(self, name: str) -> bool:
        return name_key(self._sheet.name_in(name)) in self._by_key

    def of_row(self, row: Row, columns: dict[str, int]) -> int:
        """By the column `city`, else by the column `name`."""
        name = self._sheet.name_in(cell_at(row, columns.get("name", -1)))
        if "city" not in columns or (name and not cell_at(row, columns["city"]).strip()):
            return self.at(row, columns["name"], by_name=True)
        city = self.at(row, columns["city"], confirmed=name)
        label = self._instance.label(city)
        if name and self._instance.names and name_key(name) != name_key(label):
            self._warn_once(
                f"Row {row.number}: city {city + 1} is {label}, not {name}. Numbers are followed."
            )
        return city

    def at(self, row: Row, column: int, *, by_name: bool = False, confirmed: str = "") -> int:
        text = self._sheet.name_in(cell_at(row, column))
        namesake = self._places.get(text)
        if not by_name and is_number(text):
            number = rough_number(text) or 0.0
            text = str(plain(number))
            quiet = namesake is None or confirmed or self._warned or namesake + 1 == number
            if quiet and number.is_integer() and 1 <= number <= self._instance.size:
                return int(number) - 1
        elif (named := self._places.get(text, self._by_key.get(name_key(text)))) is not None:
            return named
        try:
            as_name = by_name and self._instance.names
            city, warning = find_city(self._instance, f"name={text}" if as_name else text)
        except InputError as error:
            raise TableError(located(place(row.number, column), error.message)) from error
        if warning:
            self._warn_once(warning)
        return city

    def _warn_once(self, warning: str) -> None:
        if not self._warned:
            self._source.warn(warning)
        self._warned = True
