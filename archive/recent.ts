/** A map that forgets what was used longest ago, once its entries take more than a number of bytes. The last one stays. */
export class Recent<K, V> {
  readonly #entries = new Map<K, { value: V; size: number }>();
  readonly #least: number;
  #room: number;

  /** An entry counts for at least `least`. */
  constructor(room: number, least = 1 << 16) {
    this.#least = least;
    this.#room = room;
  }

  /** The latest first. */
  values(): V[] {
    return [...this.#entries.values()].map(({ value }) => value).reverse();
  }

  get(key: K): V | undefined {
    const entry = this.#entries.get(key);
    if (entry) this.set(key, entry.value, entry.size);
    return entry?.value;
  }

  set(key: K, value: V, size: number): void {
    this.delete(key);
    size = Math.max(size, this.#least);
    this.#room -= size;
    for (const oldest of this.#entries.keys()) {
      if (this.#room >= 0) break;
      this.delete(oldest);
    }
    this.#entries.set(key, { value, size });
  }

  delete(key: K): void {
    this.#room += this.#entries.get(key)?.size ?? 0;
    this.#entries.delete(key);
  }
}
