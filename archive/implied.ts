// Keeps the points and cells that a grid only implies from being made while its file is packed.

import type { Limits } from "../core/limits.ts";
import { amend, type Axes, unread } from "../core/mesh/deferred.ts";
import { impliedGeometry } from "../core/mesh/grids.ts";
import type { Mesh } from "../core/mesh/mesh.ts";

/** A mesh on its way between threads, where copying would make all that it implies. */
export type SentMesh = Mesh | { rest: Omit<Mesh, "points" | "cells">; axes: Axes };

/** The mesh, with the points and cells that its grid has on these axes. */
export function withImplied(mesh: Omit<Mesh, "points" | "cells">, axes: Axes, limits: Limits): Mesh {
  return amend(impliedGeometry(mesh.grid!, axes, limits), restOf(mesh));
}

export function toSent(mesh: Mesh): SentMesh {
  const outline = unread(mesh);
  return outline ? { rest: restOf(mesh), axes: outline.axes } : mesh;
}

export function fromSent(sent: SentMesh, limits: Limits): Mesh {
  return "axes" in sent ? withImplied(sent.rest, sent.axes, limits) : sent;
}

function restOf(mesh: Omit<Mesh, "points" | "cells">): typeof mesh {
  const keys = Object.keys(mesh).filter((key) => key !== "points" && key !== "cells");
  return Object.fromEntries(keys.map((key) => [key, Reflect.get(mesh, key)])) as typeof mesh;
}
