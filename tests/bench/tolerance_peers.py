"""The bytes that ZFP, and rounding followed by zstd -19, take for fields under an error bound.

The folder has `fields.json`: for each field and step, [file, type, components, bound]. Each peer is given its best layout.
"""

import json
import subprocess
import sys

import numpy as np
import zfpy


def zfp_size(values, bound):
    """ZFP errs several times less than it is allowed to, so its tolerance is raised for as long as the bound holds."""
    values = np.ascontiguousarray(values)
    if bound > 0:
        for factor in (32, 16, 8, 4, 2, 1):
            packed = zfpy.compress_numpy(values, tolerance=factor * bound)
            if np.abs(zfpy.decompress_numpy(packed).astype(float) - values).max() <= bound:
                return len(packed)
    return len(zfpy.compress_numpy(values))


def by_zfp(steps):
    def size(rows, bound):
        if rows.min() == rows.max():
            return rows.itemsize
        return min(zfp_size(rows, bound), sum(zfp_size(column, bound) for column in rows.T))

    return sum(size(rows, bound) for rows, bound in steps)


def by_zstd(steps):
    """All steps of a field in one stream, as the narrowest integers: by rows or by columns, whole or in byte planes."""
    places = [np.rint((rows.astype(float) - rows.min()) / (2 * bound or 1)) for rows, bound in steps]
    kind = np.min_scalar_type(int(max(rows.max() for rows in places)))
    whole = [np.concatenate([rows.ravel(order) for rows in places]).astype(kind) for order in "CF"]
    planes = [array.view(np.uint8).reshape(-1, kind.itemsize).T for array in whole]
    streams = {array.tobytes() for array in whole + planes}
    return min(len(subprocess.run(["zstd", "-19"], input=data, capture_output=True, check=True).stdout) for data in streams)


folder = sys.argv[1]
with open(f"{folder}/fields.json") as listing:
    fields = [
        [(np.fromfile(f"{folder}/{name}", kind).reshape(-1, components), bound) for name, kind, components, bound in steps]
        for steps in json.load(listing)
    ]
print(json.dumps([sum(map(by_zfp, fields)), sum(map(by_zstd, fields))]))
