// What is found in one file, without regard to any other that the archive holds. So any thread can do it.

import { hasMagic } from "../container/record_head.ts";
import { sceneOf } from "../container/scene_parts.ts";
import { isGzip } from "../core/bytes/gzip.ts";
import { bytesSource } from "../core/bytes/source.ts";
import { MeshError } from "../core/errors.ts";
import { amend } from "../core/mesh/deferred.ts";
import { countAt, type Field, type Mesh } from "../core/mesh/mesh.ts";
import { type CommonOptions, formatContext, type Settled } from "../core/plugins/options.ts";
import { openSeries, type ReadOptions } from "../core/plugins/read.ts";
import { findRecipe, type Found } from "./finder/find.ts";
import { type Opened, Unwrapper } from "./finder/layers.ts";
import { MAX_STEPS } from "./listing.ts";

export interface NamedBytes {
  name: string;
  bytes: Uint8Array;
}

/** A file, or a window of one. */
export interface Subject extends NamedBytes {
  /** Whether a reader is asked what its numbers are. */
  mayRead: boolean;
  /** Small files that may describe it, as an .xdmf does its .h5. */
  leads: NamedBytes[];
  /** The mesh of the folder that it lies in, without fields. */
  host?: Mesh;
}

export interface Analysis extends Found {
  /** The deflate streams that were made again, so that a replay need not make them once more. */
  opened: Opened[];
  /** Whether the arrays are those of a scene, which has codecs of its own. */
  isScene: boolean;
}

/** The later steps of a file are left to guesses once it has this many fields, since each is searched for. */
const MAX_FIELDS = 4096;

export async function analyse(subject: Subject, options: Settled<CommonOptions>): Promise<Analysis> {
  const limits = formatContext(options), unwrapper = new Unwrapper(limits);
  const layers = await unwrapper.unwrap(subject.bytes), bytes = unwrapper.gunzipped ?? subject.bytes;
  const isReadable = subject.mayRead && !hasMagic(bytes) && !isGzip(bytesSource(bytes));
  const steps = isReadable ? await meshesIn({ ...subject, bytes }, options) : [];
  return {
    ...findRecipe(layers, steps, limits, subject.mayRead && steps.length === 0 ? subject.host : undefined),
    opened: unwrapper.opened,
    isScene: steps.length > 0 && !!sceneOf(steps[0].attachments),
  };
}

async function meshesIn({ name, bytes, leads }: Subject, options: Settled<CommonOptions>): Promise<Mesh[]> {
  const { registry, maxBytes, signal } = options, common = { registry, maxBytes, signal, onWarning(): void {} };
  let isDescribed = false;
  const open = (path: string): Uint8Array => {
    if (!`/${name}`.endsWith(`/${path.replace(/^\.\//, "")}`)) throw new MeshError("the file is not at hand");
    isDescribed = true;
    return bytes;
  };
  for (const lead of leads) {
    const steps = await stepsOf(lead.bytes, { ...common, name: lead.name, open });
    if (isDescribed && steps.length > 0) return steps;
  }
  return stepsOf(bytes, { ...common, name });
}

/** As many of the file's steps as a reader gives. */
async function stepsOf(bytes: Uint8Array, options: Settled<ReadOptions>): Promise<Mesh[]> {
  const steps: Mesh[] = [];
  try {
    let fields = 0;
    for await (const mesh of await openSeries(bytes, options)) {
      // Only the fields of the later steps are kept, and only those that fit the first step's mesh.
      const first = steps[0] ?? mesh;
      const fits = ({ location }: Field): boolean =>
        location === "mesh" || countAt(mesh, location) === countAt(first, location);
      steps.push(amend(first, { fields: mesh.fields.filter(fits) }));
      if ((fields += mesh.fields.length) >= MAX_FIELDS || steps.length === MAX_STEPS) break;
    }
  } catch {
    // A file that its reader refuses is packed as one that has none.
  }
  return steps;
}
