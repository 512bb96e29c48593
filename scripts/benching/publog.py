"""An invented catalogue in PUB LOG's form. Each row follows from its number, so none is kept."""

from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

ITEMS, REFERENCES = "P_FLIS_NSN.CSV", "V_FLIS_PART.CSV"
# So many parts differ only in their dash number.
FAMILY = 8
SERIES = ["MS", "NAS", "AN", "M", "D", "BAC", "ST", "7X"]
NOUNS = ["BOLT", "NUT", "WASHER", "SCREW", "VALVE", "GASKET", "CABLE", "SWITCH", "BEARING", "HOSE"]
KINDS = ["LOCK", "FLAT", "MACHINE", "SHEAR", "ANGLE", "RELIEF", "ROTARY", "SPECIAL", "METALLIC"]
SYLLABLES = [one + two for one in "BDKLMT" for two in "AIO"]
WORDS = [one + two + "R" for one in SYLLABLES for two in SYLLABLES]
NAMES = [f"{noun},{kind},{word}" for noun in NOUNS for kind in KINDS for word in WORDS]
AT_ONCE = 100_000
# A prime, so that going by it reaches every row once.
STRIDE = 49_979_687


def niin(row: int) -> str:
    return f"{(row * 387_420_489 + 1_018) % 10**9:09}"


def supply_class(row: int) -> int:
    return 1005 + row * 31 % 640 * 13


def name(row: int) -> str:
    """One item in twenty has a name of its own."""
    return NAMES[row * 7 % len(NAMES)] if row % 20 else f"{NOUNS[row // 20 % 10]} ASSY {row:X}"


def family(row: int) -> str:
    number = row // FAMILY
    return f"{SERIES[number % len(SERIES)]}{number * 43_046_721 % 10**8:08}"


def part(row: int) -> str:
    return f"{family(row)}-{row % FAMILY + 1}"


def item_line(row: int) -> str:
    return f'"{supply_class(row)}","{niin(row)}","{row % 77_777:05}","{name(row)}","SMS","",""\n'


def reference_line(row: int) -> str:
    cage = f"{row // FAMILY * 13 % 400_000:05X}"
    return f'"{niin(row)}","{part(row)}","{cage}","A","{row % 7 + 1}","2"\n'


def write_file(path: Path, count: int) -> None:
    if path.name == ITEMS:
        header = "FSC NIIN INC ITEM_NAME SOS END_ITEM_NAME CANCELLED_NIIN"
        line, stride = item_line, 1
    else:
        header = "NIIN PART_NUMBER CAGE_CODE CAGE_STATUS RNCC RNVC"
        line, stride = reference_line, STRIDE
    with path.open("w") as out:
        out.write(",".join(f'"{column}"' for column in header.split()) + "\n")
        for start in range(0, count, AT_ONCE):
            rows = range(start, min(start + AT_ONCE, count))
            out.write("".join([line(row * stride % count) for row in rows]))


def write(folder: Path, count: int) -> None:
    """Neither file is in the order of its NIINs, nor in that of the other."""
    with ProcessPoolExecutor(2) as pool:
        list(pool.map(write_file, [folder / ITEMS, folder / REFERENCES], [count, count]))
