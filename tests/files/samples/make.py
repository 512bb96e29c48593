"""Makes the sample rasters beside it, and the demo's invented drawings. Needs Pillow.

The Group 4 streams are libtiff's, so the portal's decoder is tested against another program's coder.
gdal.cal is plain.tif as GDAL's CALS driver writes it.
"""

import io
import struct
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

HERE = Path(__file__).parent
DEMO = HERE.parents[2] / "demo"


def sample(width, height):
    """The same as `is_black` in ../rasters.rs. Set pixels are ink."""
    ink = lambda x, y: (x * x + 3 * y * y) // 9973 % 5 == 0 or (x < 40 and y < 9) or x == 2 * y
    picture = Image.new("1", (width, height))
    picture.putdata([255 * ink(x, y) for y in range(height) for x in range(width)])
    return picture


def inverse(picture):
    return picture.point(lambda value: 255 - value)


def group4(picture):
    """One stream, in which set pixels are black runs."""
    out = io.BytesIO()
    picture.save(out, "TIFF", compression="group4", tiffinfo={278: picture.height})
    tags = Image.open(out).tag_v2
    return out.getvalue()[tags[273][0] :][: tags[279][0]]


def pieces(picture, width, height):
    return [
        picture.crop((x, y, x + width, y + height))
        for y in range(0, picture.height, height)
        for x in range(0, picture.width, width)
    ]


def tiff(picture, order="<", tile=None, rows=None, reverse=False, more=None):
    chunks = [
        group4(it) for it in pieces(picture, *(tile or (picture.width, rows or picture.height)))
    ]
    if reverse:
        chunks = [bytes(int(f"{byte:08b}"[::-1], 2) for byte in it) for it in chunks]
    starts = [8 + sum(map(len, chunks[:at])) for at in range(len(chunks))]
    lengths = [len(it) for it in chunks]
    tags = {
        256: [picture.width],
        257: [picture.height],
        258: [1],
        259: [4],
        262: [0],
        266: [1 + reverse],
    }
    if tile:
        tags |= {322: [tile[0]], 323: [tile[1]], 324: starts, 325: lengths}
    else:
        tags |= {273: starts, 278: [rows or picture.height], 279: lengths}
    body, entries = b"".join(chunks), b""
    body += b"\0" * (len(body) % 2)
    for tag, values in sorted((tags | (more or {})).items()):
        is_long = tag in (273, 279, 324, 325)
        packed = struct.pack(f"{order}{len(values)}{'I' if is_long else 'H'}", *values)
        if len(packed) > 4:
            packed, body = struct.pack(order + "I", 8 + len(body)), body + packed
        entries += struct.pack(order + "HHI", tag, 4 if is_long else 3, len(values)) + packed.ljust(
            4, b"\0"
        )
    head = (b"II" if order == "<" else b"MM") + struct.pack(order + "HI", 42, 8 + len(body))
    return head + body + struct.pack(order + "H", len(entries) // 12) + entries + b"\0" * 4


def c4(picture, index_order, data_order, raw=()):
    tiles = [
        it.tobytes() if at in raw else group4(it) for at, it in enumerate(pieces(picture, 512, 512))
    ]
    head = struct.pack("<IHH", 128, picture.height, picture.width // 8)
    head += struct.pack(">IB", 128 + 4 * len(tiles), len(tiles))
    index = b"".join(struct.pack("<BBH", at, at in raw, len(tiles[at])) for at in index_order)
    return (
        (head.ljust(36, b"\0") + b"\4").ljust(128, b"\0")
        + index
        + b"".join(tiles[at] for at in data_order)
    )


def samples():
    small, large = sample(301, 203), sample(560, 530)
    write = lambda name, data: (HERE / name).write_bytes(data)
    write("plain.tif", tiff(small))
    write("big-endian-strips.tif", tiff(small, ">", rows=32))
    write("tiles.tif", tiff(small, tile=(128, 64)))
    write("reversed-bits.tif", tiff(small, reverse=True))
    write("zero-is-black.tif", tiff(inverse(small), more={262: [1]}))
    write("on-its-side.tif", tiff(small.transpose(Image.ROTATE_90), more={274: [6]}))
    paper = inverse(small)
    paper.save(HERE / "pages.tif", compression="group4", save_all=True, append_images=[small])
    paper.save(HERE / "packbits-reversed.tif", compression="packbits", tiffinfo={266: 2})
    paper.convert("L").save(HERE / "grey-lzw.tif", compression="tiff_lzw")
    paper.convert("RGB").save(HERE / "colour-deflate.tif", compression="tiff_adobe_deflate")
    write("raw-tile.c4", c4(large, [0, 1, 2, 3], [0, 1, 2, 3], raw=[1]))
    write("shuffled-index.c4", c4(large, [2, 0, 3, 1], [0, 1, 2, 3]))
    write("shuffled-tiles.c4", c4(large, [2, 0, 3, 1], [2, 0, 3, 1]))


class Sheet:
    def __init__(self, title, number, size=(2200, 1700)):
        self.picture = Image.new("1", size)
        self.pen = ImageDraw.Draw(self.picture)
        width, height = size
        self.box(40, 40, width - 40, height - 40, 6)
        self.box(width - 1140, height - 220, width - 40, height - 40)
        self.text(width - 590, height - 170, title, 44)
        self.text(width - 590, height - 95, number, 44)
        self.text(width / 2, 120, "INVENTED FOR A DEMO - NOT FOR USE", 76)

    def text(self, x, y, words, size=48):
        self.pen.text((x, y), words, 255, ImageFont.load_default(size), "mm")

    def line(self, *points, width=4):
        self.pen.line(points, 255, width)

    def box(self, *corners):
        self.pen.rectangle(corners[:4], None, 255, (corners[4:] or [4])[0])

    def circle(self, x, y, *radii):
        for radius in radii:
            self.pen.circle((x, y), radius, None, 255, 4)

    def callout(self, number, x, y, to):
        self.line((x, y), to, width=2)
        self.pen.circle((x, y), 46, 0, 255, 4)
        self.text(x, y, str(number))

    def dimension(self, left, right, y, words):
        self.line((left, y), (right, y), width=2)
        for x, inward in ((left, 30), (right, -30)):
            self.line((x, y - 40), (x, y + 40), width=2)
            self.pen.polygon([(x, y), (x + inward, y - 9), (x + inward, y + 9)], 255)
        self.text((left + right) / 2, y - 36, words)

    def link(self, left, right, y, radius):
        self.pen.rounded_rectangle(
            (left - radius, y - radius, right + radius, y + radius), radius, None, 255, 5
        )
        for x in (left, right):
            self.circle(x, y, radius // 2)

    def spar(self, left, right, top, bottom):
        self.box(left, top, right, bottom)
        self.box(left, top + 50, right, bottom - 50)
        for x in range(left + 60, right, 120):
            self.circle(x, top + 25, 9)
            self.circle(x, bottom - 25, 9)
        for x in range(left + 240, right - 100, 360):
            self.circle(x, (top + bottom) // 2, 80)
        self.box(right, top + 30, right + 24, bottom - 30)
        self.box(right + 24, top + 10, right + 170, bottom - 10)
        for y in (top + 80, bottom - 80):
            self.circle(right + 97, y, 16, 34)

    def save(self, name):
        (DEMO / name).write_bytes(tiff(self.picture))


def demo():
    sheet = Sheet("LINK, BOMB DOOR DEFLECTION JOINT", "0DEM1  3-61018  REV B  SHEET 1 OF 1")
    sheet.link(600, 1600, 650, 200)
    sheet.dimension(600, 1600, 340, "5.000")
    sheet.line((330, 650), (1870, 650), width=1)
    sheet.box(400, 1050, 1800, 1150)
    sheet.dimension(400, 1800, 1280, "7.000")
    sheet.save("drawing-vault/scans/3-61018_B_1.tif")
    for revision, count, length in (("B", 2, "70.00"), ("C", 3, "72.00"), ("D", 1, "72.25")):
        sheet = Sheet(
            "CENTER BOMB DOOR SPAR INSTALLATION",
            f"0DEM1  8-6515  REV {revision}  SHEET 1 OF {count}",
        )
        sheet.spar(250, 1810, 600, 960)
        sheet.dimension(250, 1810, 460, length)
        sheet.link(500, 800, 1130, 60)
        sheet.link(1250, 1550, 1130, 60)
        sheet.save(f"drawing-vault/scans/8-6515_{revision}_1.tif")
    sheet = Sheet("CENTER BOMB DOOR SPAR INSTALLATION", "0DEM1  8-6515  REV C  SHEET 2 OF 3")
    sheet.box(1070, 420, 1130, 1180)
    sheet.box(800, 360, 1400, 420)
    sheet.box(800, 1180, 1400, 1240)
    sheet.dimension(800, 1400, 290, "3.00")
    sheet.text(1100, 1340, "SECTION A-A")
    sheet.save("drawing-vault/scans/8-6515_C_2.tif")

    sheet = Sheet("CENTER BOMB DOOR SPAR INSTALLATIONS", "TO 1B-52H-4  FIGURE 570")
    sheet.spar(250, 1810, 440, 800)
    sheet.link(600, 1000, 1100, 80)
    sheet.circle(1250, 1100, 25, 55)
    sheet.circle(1420, 1100, 22, 34)
    sheet.box(1560, 1020, 1600, 1180)
    sheet.line((1720, 1040), (1720, 1160), (1732, 1160), (1732, 1040))
    sheet.circle(1726, 1024, 16)
    sheet.circle(320, 620, 14, 24)
    sheet.pen.rounded_rectangle((470, 960, 1820, 1230), 30, None, 255, 1)
    for number, x, y, to in [
        (1, 140, 300, (250, 440)),
        (2, 670, 300, (670, 600)),
        (3, 950, 300, (980, 460)),
        (4, 1200, 300, (1270, 465)),
        (5, 300, 1100, (470, 1100)),
        (6, 800, 1340, (800, 1150)),
        (7, 1200, 1340, (1240, 1150)),
        (8, 1580, 1340, (1580, 1180)),
        (9, 1400, 1340, (1420, 1134)),
        (10, 1760, 1340, (1726, 1160)),
        (11, 2070, 330, (1970, 460)),
        (12, 1750, 300, (1822, 480)),
        (13, 2080, 520, (1907, 520)),
        (14, 2080, 720, (1938, 720)),
        (15, 1980, 900, (1907, 736)),
        (16, 140, 760, (305, 635)),
    ]:
        sheet.callout(number, x, y, to)
    sheet.save("depot-manuals/figures/fig570.tif")


samples()
demo()
