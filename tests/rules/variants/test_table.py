import pytest

from hrcjax.model.problem import Variant
from tests.formats.refusals import refused
from tests.formats.tables.samples import read_book, read_text

MIX = "base=700,sport=300"
DEMAND = [
    ["Plan for May"],
    ["Model", "Pieces per day", "Share"],
    ["base", 700, 0.7],
    ["sport", 300, 0.3],
    ["Total", 1000],
]
TIMES = "id;human@base;human@sport;after\na;4;4;\nb;;6;a\nc;5;0;b\n"
FORMS = {
    "a time for each": TIMES,
    "in other words": TIMES.replace("human@base;human@sport", "Zeit @ Base (s);Manual (s)@SPORT"),
    "without the sign": TIMES.replace("human@base;human@sport", "Time Base;Sport time"),
    "names alone": TIMES.replace("human@", ""),
    "two header rows": TIMES.replace("human@base;human@sport;after", "Time (s);;after\n;Base;Sport;"),
    "beside their mean": "id;human@base;human@sport;Weighted time;after\na;4;4;4;\nb;;6;1.8;a\nc;5;-;3.5;b\n",
    "marks": "id;time;Base;Sport;after\na;4;x;x;\nb;6;;X;a\nc;5;x;-;b\n",
    "ones and zeros": "id;time;Model base;Model sport;after\na;4;1;1;\nb;6;0;1;a\nc;5;1;0;b\n",
    "a list": "id;time;Models;after\na;4;base, sport;\nb;6;Sport;a\nc;5;base;b\n",
    "a list with blanks": "id;time;Variante;after\na;4;;\nb;6;sport;a\nc;5;base;b\n",
}


def times(problem):
    """Of each task, by team: on base and on sport."""
    return [
        {"+".join(mode.by): [problem.duration(mode, name) for name in ("base", "sport")] for mode in task.modes}
        for task in problem.tasks
    ]


def rows(text):
    return [[cell or None for cell in line.split(";")] for line in text.splitlines()]


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_line(tmp_path, form):
    by_flag = read_text(tmp_path, FORMS[form], mix=MIX)
    by_sheet = read_book(tmp_path, {"Demand": DEMAND, "Study": rows(FORMS[form])})
    for problem in (by_flag, by_sheet):
        assert times(problem) == [{"human": [4, 4]}, {"human": [0, 6]}, {"human": [5, 0]}]
        assert problem.variants == (Variant("base", 700), Variant("sport", 300))
        assert [task.after for task in problem.tasks] == [(), ("a",), ("b",)]


def test_one_time_for_a_robot_holds_for_the_variants_that_have_the_task(tmp_path):
    problem = read_text(tmp_path, "id;human@base;human@sport;robot:UR5\na;4;5;9\nb;;6;8\nc;;;7\n", mix=MIX)
    assert times(problem) == [{"human": [4, 5], "UR5": [9, 9]}, {"human": [0, 6], "UR5": [0, 8]}, {"UR5": [7, 7]}]


def test_a_team_must_do_a_task_on_every_variant_that_has_it(tmp_path, caplog):
    header = "id;human@base;human@sport;robot@base;robot@sport\n"
    assert times(read_text(tmp_path, f"{header}a;4;5;9;-\n", mix=MIX)) == [{"human": [4, 5]}]
    assert "row 2: 'robot' has no time for 'sport'" in caplog.text
    with refused("row 2: one team must do a task on all variants"):
        read_text(tmp_path, f"{header}a;;5;9;\n", mix=MIX)
    with refused("row 2, column E", "--zero"):
        read_text(tmp_path, f"{header}a;4;5;9;0\n", mix=MIX)


def test_marks_below_a_blank_row_are_no_matrix(tmp_path):
    text = "id;time;a;b;c;after\n1;4;x;x;x;\n\n2;6;x;x;x;1\n3;5;x;;;2\n"
    assert len(read_text(tmp_path, text, mix="a=1,b=1,c=1").tasks) == 3


def test_a_sheet_of_tasks_is_no_sheet_of_demands(tmp_path):
    study = rows("Task;A;B;C\nTime (s);4;5;6\nPredecessors;-;A;B\nModel;Qty 1;Qty 1;Qty 2")
    assert len(read_book(tmp_path, {"Study": study, "Notes": [["None yet"]]}).tasks) == 3


def test_flags_name_the_columns(tmp_path):
    columns = {"human@base": "Old", "human@sport": "New"}
    assert times(read_text(tmp_path, "id;Old;New\na;4;5\n", mix=MIX, column=columns)) == [{"human": [4, 5]}]
    assert read_text(tmp_path, TIMES.replace(";;", ";2;"), column="human=human@base").variants == ()


def test_the_mix_overrides_the_sheet(tmp_path):
    book = {"Study": rows(TIMES), "Mix": [["Variant", "Demand"], ["Base", 0], ["Sport", 1]]}
    assert read_book(tmp_path, book, mix="sport=2,base=1").variants == (Variant("Base", 1), Variant("Sport", 2))


@pytest.mark.parametrize(("text", "sheets"), [("id;time;Models\na;4;base\n", {}), ("id;time\na;4\n", {"Plan": DEMAND})])
def test_half_of_the_data_is_left_out_unless_needed(tmp_path, caplog, text, sheets):
    problem = read_book(tmp_path, {"Study": rows(text), **sheets})
    assert (problem.variants, problem.tasks[0].modes[0].time) == ((), 4)
    assert "left out" in caplog.text.lower()
    with refused("demands"):
        read_book(tmp_path, {"Study": rows(text), **sheets}, drift=1)


@pytest.mark.parametrize(
    ("text", "mix", "phrase"),
    [
        (TIMES, None, "row 1: the variants have no demands. Give --mix 'base=N,sport=N'"),
        (TIMES, "base=1", "row 1: the variant 'sport' of 'human@sport' has no demand in --mix"),
        (TIMES, f"{MIX},van=1", "row 1: there is no column 'human@van'"),
        (f"id;{';'.join(f'human@v{n}' for n in range(51))}\na{';1' * 51}\n", None, "row 1: 51 variants are past the"),
        ("id;human;human@base;human@sport\na;4;;6\n", MIX, "row 2, column C: a blank could mean"),
        (FORMS["marks"].replace(";X;", ";;"), MIX, "row 3, column C: task 'b' has no mark"),
        (FORMS["marks"].replace(";X;", ";2;"), MIX, "row 3, column D: '2' is not a mark"),
        (FORMS["marks"], f"{MIX},van=1", "the variant 'van' needs one column of marks"),
        (FORMS["a list"].replace("Sport", "Sprot"), MIX, "row 3, column C: the variant 'Sprot' has no demand"),
    ],
)
def test_faults_of_the_table(tmp_path, text, mix, phrase):
    with refused(phrase):
        read_text(tmp_path, text, mix=mix)


@pytest.mark.parametrize(
    ("demand", "phrase"),
    [
        ([["base", 7], ["sport", 0]], "sheet 'Mix', row 3, column B: a demand must be above 0"),
        ([["base", 7], ["sport"]], "sheet 'Mix', row 3, column B: a number is missing"),
        ([["base", 7], ["sport", 1], ["base", 2]], "row 4, column A: the variant 'base' is there twice"),
        ([["base", 7]], "'sport' of 'human@sport' has no demand in the sheet"),
        ([["base", 1], ["sport", 1], *([f"v{n}", 1] for n in range(49))], "51 variants in the sheet of demands"),
    ],
)
def test_faults_of_the_demands(tmp_path, demand, phrase):
    with refused(phrase):
        read_book(tmp_path, {"Study": rows(TIMES), "Mix": [["Variant", "Demand"], *demand]})


@pytest.mark.parametrize("word", ["NaN", "nan", "Infinity", "inf", "∞", "-inf"])
@pytest.mark.parametrize(
    "table",
    [
        "id;human@base;human@sport;after\na;4;4;\nb;6;{};a\n",
        "id;time;base;sport;after\na;4;x;x;\nb;6;x;{};a\nc;5;;x;a\n",
    ],
)
def test_a_number_that_is_not_finite_is_never_a_time_of_0(tmp_path, table, word):
    with refused("row 3", word):
        read_text(tmp_path, table.format(word), mix=MIX)


def test_infinity_still_says_that_one_team_cannot(tmp_path):
    table = "id;human@base;human@sport;robot@base;robot@sport;after\na;4;5;6;7;\nb;6;3;Inf;Inf;a\n"
    assert times(read_text(tmp_path, table, mix=MIX))[1] == {"human": [6, 3]}


@pytest.mark.parametrize("word", ["NaN", "Infinity"])
@pytest.mark.parametrize("column", ["strain", "copies"])
def test_a_number_that_is_not_finite_is_no_blank(tmp_path, caplog, column, word):
    read_text(tmp_path, f"id;time;{column};after\na;4;1;\nb;3;{word};a\nc;5;2;a\n")
    assert f"row 3, column C: '{word}' is not a number" in caplog.text
