// A reader reports as a loss whatever it skips, which is what keeps `verify` from passing the file.

import { read } from "../../mod.ts";
import { assert } from "../assert.ts";
import { opener } from "./trip.ts";

const NODE = "3 2 0 0\n1 0 0\n2 1 0\n3 0 1\n", ELE = "1 3 0\n1 1 2 3\n";
const SU2 = "NDIME= 2\nNELEM= 1\n5 0 1 2 0\nNPOIN= 3\n0 0 0\n1 0 1\n0 1 2\nNMARK= 0\n";
const UNV = "    -1\n  2411\n1 1 1 11\n0 0 0\n    -1\n    -1\n  2467\n1 0 0 0 0 0 0 1\nrim\n7 1 0 0\n    -1\n";
const MSH = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n1\n1 0 0 0\n$EndNodes\n$Elements\n0\n$EndElements\n";
const PLY = "ply\nformat ascii 1.0\nelement vertex 1\nproperty float x\nproperty float y\nend_header\n0 0\n";

/** A file that is read in full, a change to it, and what is then said. */
const CHANGES = [
  ["a.off", "OFF\n1 0 0\n0 0 0\n", /$/, "1 1 1\n", /what follows/],
  ["a.node", NODE, "2 1 0", "$& 7", /further columns of the nodes/],
  ["a.ele", ELE, "1 2 3", "$& 7", /further columns of the elements/],
  ["a.su2", SU2, "1 0 1", "$& 7", /further columns of the points/],
  ["a.su2", SU2, "1 2 0", "$& 7", /further columns of the elements/],
  ["a.unv", UNV + "    -1\n    71\n1 0 161 1 1 7 1\n1\n    -1\n", "0 161", "9 161", /graphic codes of dataset 71/],
  ["a.unv", UNV + "    -1\n   780\n1 161 0 1 0 1 7 1\n1\n    -1\n", "161 0", "161 2", /table bins of dataset 780/],
  ["a.unv", UNV, "7 1 0 0", "5 1 0 0", /neither nodes nor elements/],
  ["a.unv", UNV, "7 1 0 0", "7 1 0 4", /component ids/],
  ["a.unv", UNV, "1 0 0 0 0", "1 0 3 0 0", /active restraints/],
  ["a.inp", "*NODE\n1, 0, 0, 0\n1, 0, 0, 0\n", /$/, "1, 5, 0, 0\n", /defined twice/],
  ["a.msh", MSH, /$/, "1 2 3\n", /outside any section/],
  ["a.mesh", "MeshVersionFormatted 2\nDimension 2\nVertices\n1\n0 0 1\nEnd\n", /$/, "Edges\n", /follows End/],
  ["a.obj", "v 0 0 0\n", /$/, "vp 0.5\n", /"vp" statements/],
  ["a.ply", PLY, /$/, "1 1\n", /not read/],
  ["a.csv", "x,y,z,p\n0,0,0,1.5\n1,1,1,2\n", /2$/m, "9007199254740993", /rounds integers/],
];

Deno.test("each text reader reports what it skips or rounds, and nothing else", async () => {
  const encode = (text) => new TextEncoder().encode(text);
  const lossesIn = async (name, text) => {
    const losses = [], open = opener(new Map([["a.node", encode(NODE)]]));
    await read(encode(text), { name, open, onWarning() {}, onLoss: (loss) => losses.push(loss) });
    return losses.join();
  };
  for (const [name, text, from, to, message] of CHANGES) {
    assert.equal(await lossesIn(name, text), "", name);
    assert.match(await lossesIn(name, text.replace(from, to)), message);
  }
});
