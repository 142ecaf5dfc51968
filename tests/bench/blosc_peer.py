"""Blosc with zstd and a byte shuffle, on one thread. Prints its size and its least milliseconds each way.

Each argument is a file that holds one array, and whose name ends with the size of a value.
"""

import json
import pathlib
import sys
import timeit

import blosc

blosc.set_nthreads(1)
arrays = [(pathlib.Path(path).read_bytes(), int(path.rsplit(".", 1)[1])) for path in sys.argv[1:]]


def encode():
    return [blosc.compress(data, typesize=width, cname="zstd", clevel=5, shuffle=blosc.SHUFFLE) for data, width in arrays]


def decode():
    return [blosc.decompress(data) for data in packed]


packed = encode()
assert decode() == [data for data, _ in arrays]
times = {work.__name__: 1000 * min(timeit.repeat(work, number=1, repeat=5)) for work in (encode, decode)}
print(json.dumps({"size": sum(map(len, packed)), **times}))
