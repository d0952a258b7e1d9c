"""The sheets of a workbook of any kind, which is told from its content."""

from hrcjax.errors import InputError
from hrcjax.formats.source import COMPOUND_SIGNATURE
from hrcjax.formats.tables.common.sheet import Sheet
from hrcjax.formats.tables.load.calamine.sheets import calamine_sheets
from hrcjax.formats.tables.load.package import Package, reading
from hrcjax.formats.tables.load.xlsx import xlsx_sheets


def workbook_sheets(data: bytes) -> list[Sheet]:
    if data.startswith(COMPOUND_SIGNATURE):
        return calamine_sheets(data, "xls")
    with reading():
        package = Package(data)
        main_part = package.main_part()
        if main_part and not main_part.endswith(".bin"):
            return xlsx_sheets(package, main_part)
    if main_part or "content.xml" in package:
        return calamine_sheets(data, "xlsb" if main_part else "ods")
    raise InputError("This is a zip file, but no workbook. Unpack it first.")
