"""Write instances/time-study.xlsx and mixed-line.xlsx: invented time studies, laid out as an engineer keeps them."""

from collections.abc import Sequence
from pathlib import Path

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill

Rows = Sequence[Sequence[object]]

HEADERS = ("Op", "Description", "Manual (s)", "Cobot (s)", "Together (s)", "Predecessors", "Remarks")
WIDTHS = (8, 34, 12, 12, 13, 14, 34)
TASKS = [
    (10, "Load housing into fixture", 9, 13, "-", None, None),
    (20, "Press in crank bearings", 16.5, 22, 11, 10, "Force is logged"),
    (30, "Glue magnets to rotor", 21, 26, "-", None, None),
    (40, "Press rotor onto shaft", 12, 17.5, "-", 30, None),
    (50, "Fit stator", 18, "-", 12.5, 10, "Tight fit"),
    (60, "Insert rotor", 14, "-", 8.5, "40, 50", "Strong magnets, pinch risk"),
    (70, "Build planetary stage", 27.5, "-", "-", None, None),
    (80, "Grease gears", 11, 12, "-", 70, "4 g"),
    (90, "Mount gear stage", 15, 24, "-", "60, 80", None),
    (100, "Fit torque sensor to crank", 19.5, "-", "-", None, "ESD strap"),
    (110, "Insert crank and freewheel", 13, "-", 9, "20, 90, 100", None),
    (120, "Apply thermal paste", 8, 9.5, "-", 50, None),
    (130, "Screw in controller board", 20, 25, "-", 120, "4 screws, 0.6 Nm"),
    (140, "Solder motor phases", 23, 34, "-", 130, None),
    (150, "Route and plug cables", 17.5, "-", "-", "110, 140", None),
    (160, "Dispense sealant", 15, 14, "-", 150, None),
    (170, "Close cover", 7.5, "-", "-", 160, None),
    (180, "Tighten cover screws", 24, 28, 15, 170, "8 screws, crosswise"),
    (190, "Fit shaft seals", 10.5, "-", "-", 170, None),
    (200, "Leak test", 18, 20, "-", "180, 190", None),
    (210, "Flash and run in", 22, 24, "-", 170, None),
    (220, "Label and pack", 12.5, "-", "-", "200, 210", None),
]
LINE = [
    ("Setting", "Value"),
    ("name", "E-bike drive unit"),
    ("description", "An invented time study that ships with hrcjax."),
    ("cycle time", 60),
]

MIXED_HEADERS = (
    *("Op", "Description", "Station", "Manual@Compact (s)", "Manual@Classic (s)", "Manual@Barista (s)"),
    *("Cobot (s)", "Predecessors", "Machine", "Strain"),
)
MIXED_WIDTHS = (8, 34, 10, 21, 21, 21, 12, 15, 14, 9)
MIXED_TASKS = [
    (10, "Load chassis onto pallet", "WS10", 10, 12, 14, 16, None, None, 5),
    (20, "Press in feet", "WS10", 8, 8, 8, 11, 10, "press", 2),
    (30, "Mount pump on dampers", "WS10", 16, 16, 21, "-", 10, "screwdriver", 2),
    (40, "Fit flow meter", "WS10", "-", 9, 9, "-", 30, None, 1),
    (50, "Fit tank valve", "WS10", 11, 11, 11, "-", 10, "press", 2),
    (60, "Fit mains inlet", "WS10", 9, 9, 9, "-", 10, None, 1),
    (70, "Seal boiler fittings", "WS20", 14, 18, 22, 24, None, None, 2),
    (80, "Mount brew boiler", "WS20", 18, 20, 20, 27, "30, 70", "screwdriver", 6),
    (90, "Mount steam boiler", "WS20", "-", "-", 26, "-", 80, "screwdriver", 6),
    (100, "Fit brew group", "WS20", 17, 21, 24, "-", 80, "screwdriver", 4),
    (110, "Fit solenoid valve", "WS20", 10, 10, 13, "-", 100, None, 1),
    (120, "Crimp water hoses", "WS20", 19, 22, 29, "-", "40, 50, 80", "crimper", 4),
    (130, "Fit steam wand", "WS30", "-", 14, 17, "-", 90, None, 1),
    (140, "Fit pressure gauge", "WS30", "-", "-", 15, "-", 120, None, 1),
    (150, "Screw in control board", "WS30", 15, 15, 18, 20, 60, "screwdriver", 1),
    (160, "Fit thermostats", "WS30", 10, 10, 16, "-", 90, None, 1),
    (170, "Route wiring harness", "WS30", 22, 25, 32, "-", "110, 150, 160", None, 3),
    (180, "Crimp earth leads", "WS40", 9, 9, 11, "-", 170, "crimper", 3),
    (190, "Leak test", "WS40", 20, 20, 26, 28, "110, 120, 130, 140", "test rig", 1),
    (200, "Fit display to front panel", "WS40", "-", 11, 15, "-", None, None, 1),
    (210, "Mount front panel", "WS40", 13, 15, 15, "-", "170, 200", "screwdriver", 2),
    (220, "Screw on side panels", "WS40", 18, 22, 22, 26, "180, 190", "screwdriver", 3),
    (230, "Fit top cover", "WS40", 9, 11, 11, 14, "210, 220", None, 2),
    (240, "Electrical safety test", "WS50", 14, 14, 14, 16, 230, "test rig", 1),
    (250, "Insert tank and drip tray", "WS50", 7, 7, 9, "-", 220, None, 1),
    (260, "Polish and label", "WS50", 8, 10, 14, "-", 230, None, 2),
    (270, "Bag accessories", "WS50", 6, 8, 12, "-", None, None, 1),
    (280, "Lift into carton", "WS50", 11, 13, 16, 18, "20, 240, 250, 260, 270", None, 7),
]
MIXED_SHEETS: dict[str, Rows] = {
    "Demand": [("Model", "Demand per week"), ("Compact", 750), ("Classic", 450), ("Barista", 300)],
    "Line": [
        ("Setting", "Value"),
        ("name", "Espresso machines"),
        ("description", "An invented line for three models that ships with hrcjax."),
        ("stations", 5),
    ],
    "Resources": [("Name", "Kind", "Count"), ("human", "human"), ("cobot", "robot", 1)],
}


def study(title: str, note: str, table: Rows, widths: Sequence[int], centred: Sequence[int]) -> Workbook:
    """The first row of `table` is its header, and goes into row 4."""
    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = "Time study"
    for row in ([f"{title}: time study"], [f"Invented data. {note}"], [], *table):
        sheet.append(row)
    sheet["A1"].font = Font(name="Calibri", size=14, bold=True)
    for cell, width in zip(sheet[4], widths, strict=True):
        cell.font, cell.fill = Font(name="Calibri", size=11, bold=True), PatternFill("solid", fgColor="DDE2E8")
        sheet.column_dimensions[cell.column_letter].width = width
    for cells in sheet.iter_rows(min_row=4):
        for column in centred:
            cells[column].alignment = Alignment(horizontal="center")
    sheet.freeze_panes = "A5"
    return book


def add_sheet(book: Workbook, title: str, rows: Rows) -> None:
    sheet = book.create_sheet(title)
    for row in rows:
        sheet.append(row)
    sheet.column_dimensions["A"].width, sheet.column_dimensions["B"].width = 14, 48 if title == "Line" else 18


def time_study() -> Workbook:
    table = (HEADERS, *TASKS, (None, "Total", f"=SUM(C5:C{4 + len(TASKS)})"))
    book = study("E-bike drive unit", "A dash means: cannot be done this way.", table, WIDTHS, (0, 2, 3, 4, 5))
    add_sheet(book, "Line", LINE)
    return book


def mixed_line() -> Workbook:
    note = "A dash means: this model lacks the task, or the cobot cannot do it."
    book = study("Espresso machines", note, (MIXED_HEADERS, *MIXED_TASKS), MIXED_WIDTHS, (0, *range(2, 10)))
    for title, rows in MIXED_SHEETS.items():
        add_sheet(book, title, rows)
    return book


if __name__ == "__main__":
    instances = Path(__file__).parent.parent / "instances"
    time_study().save(instances / "time-study.xlsx")
    mixed_line().save(instances / "mixed-line.xlsx")
