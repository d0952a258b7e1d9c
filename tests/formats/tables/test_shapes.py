"""One line, in the shapes that people give their tables."""

import pytest

from tests.formats.tables.samples import outline, read_text
from tests.formats.tables.shapes import BODY, LINE, SQUARE, TABLE, UNLINKED

SHAPES = {
    "spill before the time": "Task,After,Time\nA,,4\nB,A,5\nC,A,7\nD,B,C,3\n",
    "spill into notes": "Task,Time,After,Notes\nA,4,,\nB,5,A,\nC,7,A,\nD,3,B,C,\n",
    "sum on top": f"Task;Time;After\n;19;\n{BODY}",
    "sections": "Task;Time;After\nFrame;9;\nA;4;\nB;5;A\nCover;10;\nC;7;A\nD;3;B,C\n",
    "spare rows": f"{TABLE}E;0;\nF;0;\n",
    "table below": f"{TABLE}\nStation;Load\n1;9\n2;10\n",
    "stations below": f"{TABLE}\nResult\nStation 1;9\nStation 2;10\n",
    "people below": f"{TABLE}\nOperator;Time\nE;480\nF;480\n",
    "table below that counts on": f"{TABLE}\nPart;Qty\nE;4\nF;4\n",
    "spare rows with placeholders": "Task;Name;Time;After\nA;A;4\nB;B;5;A\nC;C;7;A\nD;D;3;B,C\nE;free;0\nF;free;#N/A\n",
    "spill under made-up headers": "Task,Time,After,Unnamed: 3\nA,4,,\nB,5,A,\nC,7,A,\nD,3,B,C\n",
    "bare matrix below": f"{UNLINKED}\n{SQUARE}",
    "matrix with its own side": "Task,Time,,A,B,C,D\nA,4,A,0,1,1,0\nB,5,B,0,0,0,1\nC,7,C,0,0,0,1\nD,3,D,0,0,0,0\n",
    "readings and their least": "Task;Obs 1;Obs 2;Min;After\nA;3;5;3;\nB;4;6;4;A\nC;8;6;6;A\nD;2;4;2;B,C\n",
    "pairs below": f"{UNLINKED}\nFrom,To\nA,B\nA,C\nB,D\nC,D\n",
    "matrix beside": "Task,Time,A,B,C,D\nA,4,,x,x,\nB,5,,,,x\nC,7,,,,x\nD,3,,,,\n",
    "sideways": "Vorgang;A;B;C;D\nVorgänger;;A;A;B,C\nZeit;4;5;7;3\n",
    "row for each link": "Task,Time,After\nA,4,\nB,5,A\nC,7,A\nD,3,B\n,,C\n",
    "single blanks": "Task Time (s) After\nA 4\nB 5 A\nC 7 A\nD 3 B C\n",
    "header in a comment": "# Box line\n# task time after\nA 4 -\nB 5 A\nC 7 A\nD 3 B,C\n",
    "counter before the blanks": "# task time after\n1 A 4\n2 B 5 A\n3 C 7 A\n4 D 3 B,C\n",
    "row for each link, retyped": f"{TABLE.replace(',C', '')}D;3.0;C\n",
    "table below with a total": f"{TABLE}\nShift;;Lead\nA;;Ann\nB;;Bo\nTotal;19;\n",
    "aligned": "Task   After   Time\nA              4\nB      A       5\nC      A       7\nD      B, C    3\n",
    "unknown id header": f"Kürzel;Zeit;Vorgänger\n{BODY}",
    "Turkish": f"GÖREV;İşlem Süresi (saniye);Önceki İşlemler\n{BODY}",
    "Vietnamese": f"Công đoạn;Thời gian (giây);Công việc trước\n{BODY}",
    "readings": "Task;Obs 1;Obs 2;After\nA;3;5;\nB;5;;A\nC;8;6;A\nD;2;4;B,C\n",
    "readings under one header": "Task;Time;;After\n;1;2;\nA;3;5;\nB;5;5;A\nC;8;6;A\nD;2;4;B,C\n",
}


@pytest.mark.parametrize("shape", SHAPES)
def test_shapes(tmp_path, shape):
    assert outline(read_text(tmp_path, SHAPES[shape])) == LINE
