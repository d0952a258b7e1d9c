import pytest

from tests.formats.refusals import refused
from tests.formats.tables.samples import HEADER, LINE, ROWS, as_text, changed, outline, read_text


@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_separators_and_line_endings(tmp_path, separator, ending):
    assert outline(read_text(tmp_path, as_text([HEADER, *ROWS], separator).replace("\n", ending))) == LINE


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman", "cp850"]
)
def test_encodings(tmp_path, encoding):
    assert outline(read_text(tmp_path, [HEADER, *ROWS], encoding)) == LINE


@pytest.mark.parametrize(
    ("encoding", "header", "names"),
    [
        ("gbk", "编号,名称,人工时间,机器人时间,协作时间,紧前工序", "放置底座,安装铰链,粘贴垫片,合上盖子,测试"),
        ("gbk", ",".join(HEADER), "放置底座,安装铰链,粘贴垫片,合上盖子,测试产品"),
        ("cp932", "番号,作業名,作業者,ロボット,協働,先行作業", "台を置く,ヒンジ取付,パッド接着,蓋を閉める,検査"),
        ("cp1251", "№,Название,Человек,Робот,Вместе,Предшественники", "Основание,Петля,Клей,Крышка,Проверка"),
        ("cp1251", ",".join(HEADER), "Установить основание,Закрепить петлю,Приклеить,Закрыть крышку,Проверка"),
        ("cp1250", "Lp,Nazwa,Człowiek,Robot,Razem,Poprzedniki", "Połóż,Złącz,Klej,Zamknąć,Sprawdź"),
        ("cp1252", "N°,Tâche,Opérateur,Cobot,Ensemble,Prédécesseurs", "Poser,Insérer,Coller,Fermer,Contrôle à l’œil"),
    ],
)
def test_code_pages_keep_names(tmp_path, encoding, header, names):
    problem = read_text(tmp_path, [header.split(","), *changed(name=names.split(","))], encoding)
    assert [task.name for task in problem.tasks] == names.split(",")
    assert [mode.time for mode in problem.tasks[1].modes] == [21.5, 30, 15]
    assert problem.tasks[3].after == ("2", "3")


def test_a_guessed_code_page_is_told_and_can_be_overridden(tmp_path, caplog):
    text = "id,name,time\n1,Řez,4\n"
    assert read_text(tmp_path, text, "cp1250").tasks[0].name == "Øez"
    assert "cp1252" in caplog.text and "--encoding" in caplog.text
    assert read_text(tmp_path, text, "cp1250", encoding="cp1250").tasks[0].name == "Řez"


def test_a_stray_byte_in_utf_8_is_named(tmp_path):
    with refused("line 3", "UTF-8"):
        read_text(tmp_path, "id,name,time\n1,Größe prüfen,4\n2,Café".encode().decode("latin-1") + "\xe9,5", "latin-1")


def test_excels_line_that_declares_the_separator(tmp_path):
    assert outline(read_text(tmp_path, "sep=~\n" + as_text([HEADER, *ROWS], "~"))) == LINE


def test_a_quote_left_open_does_not_swallow_tasks(tmp_path):
    with refused("row 2", "quote"):
        read_text(tmp_path, 'id,time,name\n1,4,"Base\n2,5,Lid\n3,6,Test\n')


def test_inch_marks_and_line_breaks_in_names(tmp_path):
    problem = read_text(tmp_path, 'id,time,name\n1,4,1/2" bolt\n2,5,"two\nlines"\n')
    assert [task.name for task in problem.tasks] == ['1/2" bolt', "two\nlines"]


def test_a_last_list_without_quotes(tmp_path):
    assert read_text(tmp_path, "id,time,after\n1,4,\n2,5,\n3,6,1,2\n").tasks[2].after == ("1", "2")


def test_a_decimal_comma_without_quotes_is_refused(tmp_path):
    with refused("row 3, column D", "more cells"):
        read_text(tmp_path, "id,human,robot\n1,4,6\n2,21,5,30\n")
