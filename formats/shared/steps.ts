import { type Mesh, MeshError } from "../../plugin.ts";

/** Each step, and whether it is the only one, for a format that lays out a series differently from one mesh. */
export async function* withLookahead(steps: AsyncIterable<Mesh>): AsyncGenerator<[mesh: Mesh, isOnly: boolean]> {
  let first: Mesh | undefined, count = 0;
  for await (const mesh of steps) {
    if (count++ === 0) first = mesh;
    else {
      if (first) yield [first, false];
      first = undefined;
      yield [mesh, false];
    }
  }
  if (count === 0) throw new MeshError("there is no mesh to write");
  if (first) yield [first, true];
}
