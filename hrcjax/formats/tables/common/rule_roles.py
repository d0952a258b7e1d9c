"""The headers and cells of the plant rules, in several languages."""

import re
from collections.abc import Iterable

from hrcjax.formats.tables.common.vocabulary import fold, words_of
from hrcjax.formats.units import UNIT_NAMED
from hrcjax.model.problem import Side


def phrase(text: str) -> str:
    """The words alone, without case, accents and punctuation."""
    return " ".join(map(fold, words_of(text[:200])))


def _phrases(text: str) -> frozenset[str]:
    return frozenset(map(phrase, text.split(",")))


def _joined(firsts: Iterable[str], seconds: Iterable[str]) -> frozenset[str]:
    """Each of the first alone, and with each of the second before or after it."""
    return frozenset(each for a in firsts for b in seconds for each in (a, f"{a} {b}", f"{b} {a}"))


_STATION = _phrases("""station, workstation, work station, ws, stn, workplace, arbeitsplatz, arbeitsstation, poste,
    poste de travail, estación, puesto, puesto de trabajo, estación de trabajo, estação, posto, posto de trabalho,
    stazione, postazione, werkplek, werkstation, stanowisko, pracoviště, stanice, станция, пост, рабочее место,
    istasyon, iş istasyonu, trạm, stasiun, stasiun kerja, 工位, 工站, 工作站, ステーション, 작업장, 스테이션""")
_NOW = _phrases("""today, today's, current, present, existing, now, as is, no, nr, number, #, id, assigned, heute, ist,
    aktuell, aktuelle, aktueller, actuel, actual, atual, attuale, huidig, huidige, obecne, текущая, mevcut, hiện tại,
    当前, 现""")
_MACHINE = _phrases("""machine, machines, m/c, mc, equipment, maschine, betriebsmittel, máquina, macchina, maszyna,
    stroj, maskin, станок, машина, оборудование, makine, makina, máy, thiết bị, mesin, 机器, 设备, 机种, 設備, 機械,
    설비, 기계""")
_KIND = _phrases("type, kind, name, used, required, typ, type de, tipo de, tipo di, tipo, loại, tipi, jenis, 类型")
_SIDE = _phrases("""side, l/r, l/r/e, lre, direction, seite, côté, lado, lato, zijde, kant, strona, strana, sida,
    сторона, taraf, yön, phía, bên, sisi, 侧, 方位, 左右, 側, 방향""")
_COPIES = _phrases("""copies, parallel stations, parallel workstations, duplicates, kopien, parallelstationen,
    postes parallèles, copias, copie, kopieën, kopie, копии, kopya, bản sao, 并行工位, 並列数""")
_STRAIN = _phrases("""strain, ergonomic, ergonomics, ergo, ergonomic risk, ergonomic load, physical load, eaws,
    belastung, ergonomie, ergonomiepunkte, pénibilité, ergonomía, esfuerzo, esforço, sforzo, belasting, obciążenie,
    zátěž, эргономика, ergonomi, zorlanma, công thái học, 劳动强度, 负担, 負担, 작업부하""")
_STRAINS = _joined(_STRAIN, _phrases("score, points, index, human, manual, operator, punkte, puntos"))
_VARIANT = _phrases("""variant, variants, model, models, product, products, variante, varianten, variantes, modell,
    modelle, produkt, produkte, modèle, modèles, produit, produits, modelo, modelos, producto, produto, modello,
    modelli, varianti, prodotto, wariant, warianty, вариант, модель, модели, varyant, modeller, ürün, mẫu, sản phẩm,
    型号, 车型, 产品, 機種, 모델""")

# Whole headers, by the role that --column gives.
HEADERS = {
    "today": _joined(_STATION, _NOW) | _phrases("today, heute"),
    "today_by": _phrases("today_by"),
    "machine": _joined(_MACHINE, _KIND) | _phrases("maschinentyp, maschinenart"),
    "side": _joined(_SIDE, _phrases("task, work, line, operation, operator")),
    "copies": _joined(_COPIES, _phrases("max, most, allowed, station")),
    "strain": _STRAINS,
    "strain:both": _joined(_STRAIN, _phrases("both, together, collaborative, with cobot, with robot, gemeinsam, mrk"))
    - _STRAINS,
    "variants": _joined(_VARIANT, _phrases("for, name, code, id, type")) | _phrases("applies to, used on, gilt für"),
}
# Words in the header of a column of demands. Shares count only where there are no pieces.
PIECES = _phrases("""demand, volume, quantity, qty, pieces, pcs, units, bedarf, nachfrage, stückzahl, stück, menge,
    demande, quantité, demanda, cantidad, quantidade, domanda, quantità, vraag, aantal, popyt, ilość, poptávka, спрос,
    количество, talep, adet, nhu cầu, sản lượng, permintaan, 需求, 产量, 数量, 需要, 台数, 수요""")
SHARES = _phrases("mix, share, ratio, %, percent, anteil, part, proporción, quota, udział, доля, oran, tỷ lệ, 比例")

NEW = _phrases("new, neu, nouveau, nouvelle, nuevo, nueva, novo, nova, nuovo, nieuw, nowe, новая, yeni, mới, 新, tbd")
BY_HAND = _phrases("manual, manually, hand, by hand, handwork, manuell, manuel, a mano, elle, thủ công, 手工, 手作業")
ALL = _phrases("all, common, both, alle, tous, toutes, todos, todas, tutti, wszystkie, все, hepsi, tất cả, 全部, 共通")
_SIDES: dict[Side | None, str] = {
    "left": """l, lh, left, li, links, g, gauche, i, izquierda, izquierdo, esquerda, esquerdo, sx, sinistra, lewa,
        vlevo, vänster, л, лево, левая, слева, sol, trái, kiri, 左, 左侧, 左側, 왼쪽, 좌""",
    "right": """r, rh, right, re, rechts, d, droite, droit, derecha, derecho, direita, direito, dx, destra, prawa,
        vpravo, höger, п, право, правая, справа, sağ, phải, kanan, 右, 右侧, 右側, 오른쪽, 우""",
    None: """e, either, any, both, b, l/r, r/l, lr, egal, beide, beliebig, indifférent, cualquiera, ambos, qualquer,
        entrambi, dowolna, любая, farketmez, 任意, 両側""",
}
SIDE_NAMED = {word: side for side, words in _SIDES.items() for word in _phrases(words)}

_ROLE_OF_HEADER = {header: role for role, headers in HEADERS.items() for header in headers}
_REMARK = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_NOT_TODAY = _phrases("new, proposed, planned, future, target, to be, neu, soll")


def plant_role(header: str) -> str | None:
    """A remark in brackets may follow, as in "Side (L/R)". But "Machine (s)" holds times."""
    remarks = set(map(phrase, _REMARK.findall(header[:200])))
    if remarks & (UNIT_NAMED.keys() | _NOT_TODAY):
        return _ROLE_OF_HEADER.get(phrase(header.replace("(s)", "s"))) if re.search(r"\w\(s\)", header) else None
    return _ROLE_OF_HEADER.get(phrase(header)) or _ROLE_OF_HEADER.get(phrase(_REMARK.sub(" ", header[:200])))
