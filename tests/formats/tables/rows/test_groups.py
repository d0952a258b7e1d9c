import pytest

from tests.formats.tables.samples import outline, read_text


@pytest.mark.parametrize(
    "text",
    [
        "Id,Time 1,10 2,4 3,6 4,8 5,3 6,5",
        "Id,Time 1,15 2,1 3,2 4,3 5,4 6,5",
        "Id,Time,After 1,10, 2,4, 3,6,2 4,8,1 5,3,3 6,5,5",
        "Id,Time 1,10 2,4 2a,4 3,9 3a,2 3b,5",
        "Id,Time,Skill_level 1,10,1 2,4,2 3,6,2 4,8,1",
        "Id,Time,Level,After 1,10,1, 2,4,2,1 3,6,2,1",
    ],
)
def test_a_time_that_is_a_sum_by_chance_is_a_task(tmp_path, text):
    assert len(read_text(tmp_path, text.replace(" ", "\n")).tasks) == text.count(" ")


@pytest.mark.parametrize("time", [0, 9])
def test_a_column_of_levels(tmp_path, time):
    text = f"Id,Outline Level,Time,After\n1,1,3,\n2,1,{time},1\n3,2,4,\n4,2,5,\n"
    assert {task.id: task.after for task in read_text(tmp_path, text).tasks} == {"1": (), "3": ("1",), "4": ("1",)}


@pytest.mark.parametrize(("header", "group", "task"), [("Summary", "Yes", "No"), ("Type", "Group", "Task")])
@pytest.mark.parametrize("time", [0, 7, 9])
def test_a_column_marks_the_groups(tmp_path, header, group, task, time):
    rows = [[1, "Cut", 3, None, task], [2, "Frame", time, 1, group], [3, "Fit", 4, None, task]]
    rows += [[4, "Glue", 5, None, task]]
    assert outline(read_text(tmp_path, [["ID", "Name", "Duration", "Predecessors", header], *rows])) == {
        "Cut": (set(), {"human": 3}),
        "Fit": ({"Cut"}, {"human": 4}),
        "Glue": ({"Cut"}, {"human": 5}),
    }
