"""A Forth kernel fills a NumPy array: python mandelbrot.py mandelbrot.png"""

import struct
import sys
import zlib
from pathlib import Path

import numpy

from pyforth import Forth

WIDTH, HEIGHT = 600, 400
KERNEL = r"""
\ How many steps the point takes to leave the circle of radius 2, or 0 if it stays.
: escape ( -- u ) ( F: x y -- )
  0e 0e {: f: x f: y f: a f: b :}
  256 1 do
    a a f*  b b f*  fover fover f+ 4e f> if  fdrop fdrop  i unloop exit  then
    f- x f+  a b f* 2e f* y f+  to b  to a
  loop  0 ;

: mandelbrot ( addr width height -- )
  {: pixels width height :}  2.4e height s>f f/ {: f: step :}
  height 0 do  width 0 do
    i s>f step f* 2.4e f-  j s>f step f* 1.2e f-  escape  pixels j width * + i + c!
  loop loop ;
"""

forth = Forth()
forth.evaluate(KERNEL)
address, _ = forth.call("allocate", WIDTH * HEIGHT)
steps = numpy.frombuffer(forth.view(address, WIDTH * HEIGHT), numpy.uint8).reshape(HEIGHT, WIDTH)
forth.function("mandelbrot", "addr width height --")(address, WIDTH, HEIGHT)
print(f"{(steps == 0).mean():.1%} of the points stay")


def chunk(kind, data):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


# A PNG file with a colour for each number of steps. Each of its rows starts with a 0.
palette = 255 * (numpy.arange(256)[:, None] / 60).clip(0, 1) ** [1.1, 0.7, 0.35]
Path(sys.argv[1]).write_bytes(
    b"\x89PNG\r\n\x1a\n"
    + chunk(b"IHDR", struct.pack(">IIBBBBB", WIDTH, HEIGHT, 8, 3, 0, 0, 0))
    + chunk(b"PLTE", palette.astype(numpy.uint8).tobytes())
    + chunk(b"IDAT", zlib.compress(numpy.pad(steps, ((0, 0), (1, 0))).tobytes(), 9))
    + chunk(b"IEND", b"")
)
