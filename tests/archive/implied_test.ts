import { fromSent, toSent } from "../../archive/implied.ts";
import { unread } from "../../core/mesh/deferred.ts";
import { read, unpack } from "../../mod.ts";
import { assert } from "../assert.ts";
import { assertSameBytes, packed, utf8 } from "./trip.ts";

function image(step) {
  const head = "# vtk DataFile Version 3.0\nimage\nBINARY\nDATASET STRUCTURED_POINTS\nDIMENSIONS 65 65 65\n" +
    "ORIGIN 0 0 0\nSPACING 1 1 1\nPOINT_DATA 274625\nSCALARS d unsigned_char\nLOOKUP_TABLE default\n";
  const values = Uint8Array.from({ length: 274625 }, (_, i) => 128 + 99 * Math.sin(i / 300 + step));
  return new Uint8Array([...utf8(head), ...values]);
}

Deno.test("images are packed as meshes under a limit that their points would pass", async () => {
  const files = { "0.vtk": image(0), "1.vtk": image(1) }, limits = { maxBytes: 2_000_000 };
  for (const member of (await unpack(await packed(files, limits), limits)).members) {
    assert.equal(member.method, "mesh");
    assertSameBytes(await member.bytes(), files[member.name], member.name);
  }
});

Deno.test("an image goes to another thread without its points", async () => {
  const mesh = await read(image(0)), copy = fromSent(structuredClone(toSent(mesh)), { maxBytes: Infinity });
  assert.ok(unread(mesh) && unread(copy));
  assert.deepEqual([copy.points, copy.fields], [mesh.points, mesh.fields]);
});
