// Arrays that are made only when someone reads them. Until then each is a getter, which leaves plain data behind.

/** The coordinates along x, y and z of a grid whose points are all their combinations. */
export type Axes = (Float32Array | Float64Array)[];

/** What is known of a grid's points and cells without making them. */
export interface Outline {
  /** Its coordinates. */
  axes: Axes;
  /** The type of every cell. */
  type: number;
  /** The number of points. */
  point: number;
  /** The number of cells. */
  cell: number;
  /** The number of indices. */
  corner: number;
}

/** Copies of a mesh share this, so that they get the same arrays. */
interface Deferred {
  outline: Outline;
  keys: string[];
  make(): object;
  made?: object;
}

const DEFERRED = new WeakMap<object, Deferred>();
const GETTERS = new WeakSet<object>();

/** Deno and Node print what this method gives, where they would print `[Getter/Setter]`. */
const INSPECT = Symbol.for("nodejs.util.inspect.custom");

/** An object with these keys, whose values come from `make` when the first of them is read. */
export function deferred<T extends object>(outline: Outline, keys: (keyof T & string)[], make: () => T): T {
  return withGetters({ outline, keys, make }) as T;
}

function withGetters(source: Deferred): object {
  const holder = {}, flags = { enumerable: true, configurable: true };
  for (const key of source.keys) {
    const get = (): unknown => {
      const value = Reflect.get(source.made ??= source.make(), key);
      Reflect.defineProperty(holder, key, { ...flags, writable: true, value });
      return value;
    };
    GETTERS.add(get);
    Object.defineProperty(holder, key, {
      ...flags,
      get,
      set(value: unknown): void {
        Object.defineProperty(this, key, { ...flags, writable: true, value });
      },
    });
  }
  DEFERRED.set(holder, source);
  return Object.defineProperty(holder, INSPECT, { value: () => ({ ...holder }), configurable: true });
}

/** Where an object's arrays come from, unless one of them has been read, replaced or deleted. */
function sourceOf(holder: object): Deferred | undefined {
  const source = DEFERRED.get(holder);
  return source?.keys.every((key) => GETTERS.has(Object.getOwnPropertyDescriptor(holder, key)?.get!))
    ? source
    : undefined;
}

/** For a mesh whose points nobody has read or set, or for such cells, the outline of their grid. */
export function unread(holder: object): Outline | undefined {
  const source = sourceOf(holder);
  return source?.made ? undefined : source?.outline;
}

/** The same as `{ ...mesh, ...changes }`, but points that a grid only implies stay unmade. */
export function amend<T extends object, Changes extends object>(mesh: T, changes: Changes): T & Changes {
  const source = sourceOf(mesh);
  if (!source) return { ...mesh, ...changes };
  const kept = Object.keys(mesh).filter((key) => !source.keys.includes(key)).map((
    key,
  ) => [key, Reflect.get(mesh, key)]);
  return Object.assign(withGetters(source), Object.fromEntries(kept), changes);
}
