"""Reads a container by docs/container.md alone: one type of cell, numeric fields, the codec deflate."""

import io
import json
import re
import struct
import sys
import zlib

import numpy

manual = open(sys.argv[2], encoding="utf-8").read()
VOCABULARY = re.search(r"```words\n(.*?)```", manual, re.S)[1].split()
SECOND_VOCABULARY = re.search(r"```second-words\n(.*?)```", manual, re.S)[1].split()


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
    if tag == 13:
        words.append(SECOND_VOCABULARY[stream.read(1)[0]])
        return words[-1]
    count = varint(stream)
    if tag == 14:
        return count // 32 / 10 ** (count // 2 % 16) * (-1) ** (count % 2)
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


def records(file):
    """The kind and the body of each record, by its address."""
    stream, found = io.BytesIO(file), {}
    assert stream.read(6) == b"\x89MPK\x02S"
    while stream.tell() < len(file):
        address = stream.tell()
        assert stream.read(2) == b"\x8d\x72"
        kind = stream.read(1)[0]
        assert varint(stream) == address
        size = varint(stream)
        checksum, seal = struct.unpack("<II", stream.read(8))
        assert zlib.crc32(file[address : stream.tell() - 4]) == seal
        body = stream.read(size)
        if kind >= 128:
            body = bytes(byte ^ (struct.pack("<I", checksum)[i % 4] | 1) for i, byte in enumerate(body))
        assert zlib.crc32(body) == checksum
        found[address] = kind % 128, body
    return found


def listed(found, file, end):
    """The address and the kind of each record that the indexes up to `end` list."""
    if end == 6:
        return []
    size, mark = struct.unpack("<I4s", file[end - 8 : end])
    kind, body = found[end - size]
    assert kind == 0 and mark == b"\x8d\x72\x0a\xe5"
    stream = io.BytesIO(body)
    first = varint(stream)
    own = [(address, kind) for address, (kind, _) in found.items() if first <= address < end - size]
    for address, kind in own:
        assert (stream.read(1)[0], varint(stream)) == (kind, len(found[address][1]))
    return listed(found, file, first) + own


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
found, steps, parent = records(file), [], None
for body in (found[address][1] for address, kind in listed(found, file, len(file)) if kind == 3):
    stream = io.BytesIO(body)
    assert varint(stream) == len(steps)
    assert not steps or struct.unpack("<I", stream.read(4))[0] == parent
    parent, _, payloads = zlib.crc32(body), varint(stream), io.BytesIO(found[varint(stream)][1])
    plain = io.BytesIO(zlib.decompress(stream.read(), -15)) if varint(stream) else stream
    record, arrays = value(plain, list(VOCABULARY)), {}

    slots = [("indices", "uint32", record["cells"]["size"]), ("points", record["points"]["type"], 3)]
    slots += [(field["name"], field["type"], field["components"]) for field in record["fields"]]
    for (name, kind, components), section in zip(slots, record["sections"]):
        if isinstance(section, int):
            arrays[name] = steps[-section][name]
            continue
        codec, checksum, _, (_, length, _) = section
        data = payloads.read(length)
        assert codec == "deflate" and zlib.crc32(data) == checksum
        arrays[name] = inflated(data, kind, components).tolist()
    steps.append(arrays)
print(json.dumps(steps))
