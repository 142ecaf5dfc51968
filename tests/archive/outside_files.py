"""Writes files whose deflate streams and numbers come from other programs than meshpack, into a folder."""

import base64, math, os, struct, subprocess, sys, zlib

os.chdir(sys.argv[1])


def put(name, data):
    with open(name, "wb") as file:
        file.write(data.encode() if isinstance(data, str) else data)


def through(data, *command):
    return subprocess.run(command, input=data, stdout=subprocess.PIPE, check=True).stdout


def table(seed):
    """Long enough for several deflate blocks, and regular enough to take little room."""
    return "".join(f"{i + seed} {i * i % 1009} {i % 97 / 8:.3f}\n" for i in range(14000)).encode()


for level, memory in [(1, 8), (5, 8), (6, 9), (9, 8)]:
    deflater = zlib.compressobj(level, zlib.DEFLATED, 15, memory)
    put(f"zlib-{level}-{memory}", deflater.compress(table(level)) + deflater.flush())
for level in [1, 6, 9]:
    put(f"gnu-{level}.gz", through(table(level), "gzip", f"-n{level}"))
put("node.gz", through(table(0), "node", "-e", "process.stdin.pipe(zlib.createGzip()).pipe(process.stdout)"))

values = [math.sin(i) * 10 ** (i % 13 - 6) for i in range(260)] + [0.0, -0.0, 0.5, 1.5, 2.5, 1e-300, 1e22]
for i, form in enumerate(["%g", "%.9g", "%#.5g", "%14.6e", "%+.3E", "%.17g", "%-1.8f", "%12.4f", "%r"]):
    put(f"printf-{i}", "".join(f"{row:5d} ({form % value})\n" for row, value in enumerate(values)))
put("hex", "".join(f"{i + 10:x} {i * 37:x} {i * i + 171:x} af\n" for i in range(300)))
for name, form in [("little", "<%dd"), ("big", ">%df")]:
    wave = struct.pack(form % 700, *(2 + math.sin(i / 50) for i in range(700)))
    put(f"binary-{name}", wave)
    put(f"base64-{name}", base64.encodebytes(wave))
