"""Reads a container by docs/container.md alone: one step, one type of cell, numeric fields, the codec deflate."""

import io
import json
import re
import struct
import sys
import zlib

import numpy

manual = open(sys.argv[2], encoding="utf-8").read()
VOCABULARY = re.search(r"```words\n(.*?)```", manual, re.S)[1].split()


def varint(stream):
    byte = stream.read(1)[0]
    return byte if byte < 128 else byte - 128 + 128 * varint(stream)


def value(stream, words):
    tag = stream.read(1)[0]
    if tag >= 80:
        return words[tag - 80]
    if tag >= 16:
        return tag - 16
    if tag <= 2:
        return [None, False, True][tag]
    if tag in (5, 6):
        return struct.unpack("<f", stream.read(4))[0] if tag == 5 else struct.unpack("<d", stream.read(8))[0]
    count = varint(stream)
    if tag in (3, 4):
        return count if tag == 3 else -count
    if tag == 7:
        text = stream.read(count).decode()
        words += [text] if len(text) <= 64 else []
        return text
    if tag == 10:
        return [value(stream, words) for _ in range(count)]
    if tag == 11:
        return dict((value(stream, words), value(stream, words)) for _ in range(count))
    return {12: lambda: words[count]}[tag]()


def unsealed(data):
    assert zlib.crc32(data[:-4]) == struct.unpack("<I", data[-4:])[0]
    return io.BytesIO(data[:-4])


def inflated(data, kind, components):
    flags, width = data[0], numpy.dtype(kind).itemsize
    plain = numpy.frombuffer(data[1:] if flags == 4 else zlib.decompress(data[1:], -15), "u1")
    if flags & 2:
        plain = plain.reshape(components * width, -1).T.flatten()
    if flags & 1:
        word = f"<u{min(width, 4)}"
        plain = plain.view(word).reshape(-1, components * max(1, width // 4)).cumsum(0, dtype=word).flatten()
    return plain.view(kind)


file = open(sys.argv[1], "rb").read()
assert file[:5] == b"\x89MPK\x01"
index = unsealed(file[-8 - struct.unpack("<I", file[-8:-4])[0] :])
payloads, size = varint(index), varint(index)
packed = unsealed(file[5 + payloads :][:size])
record = value(io.BytesIO(zlib.decompress(packed.read(), -15)) if varint(packed) else packed, VOCABULARY)

slots = [("indices", "uint32", record["cells"]["size"]), ("points", record["points"]["type"], 3)]
slots += [(field["name"], field["type"], field["components"]) for field in record["fields"]]
stream, arrays = io.BytesIO(file[5:]), {}
for (name, kind, components), (codec, checksum, _, (_, length, _)) in zip(slots, record["sections"]):
    data = stream.read(length)
    assert codec == "deflate" and zlib.crc32(data) == checksum
    arrays[name] = inflated(data, kind, components).tolist()
print(json.dumps(arrays))
