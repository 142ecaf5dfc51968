// The memory of a kernel: a stack of allocations, which the loader empties before each call.

/** A vector or a word may be read or written this far past the end of any allocation. */
const SLACK: u64 = 32;

let top: usize = 0;

export function heapStart(): usize {
  return __heap_base + 15 & ~15;
}

/** Room that is aligned to 16 bytes, and holds whatever an earlier call left there. */
export function allocate(bytes: usize): usize {
  const start = top, end = u64(start) + u64(bytes) + SLACK + 15 & ~15;
  const missing = i32(end + 0xffff >> 16) - memory.size();
  // Each growth costs the engine much more than the pages do, so it takes a half more where it can.
  if (missing > 0 && memory.grow(max(missing, memory.size() >> 1)) < 0) check(memory.grow(missing) >= 0);
  check(end >> 32 == 0);
  top = usize(end);
  return start;
}

/** Room for `count` items of `size` bytes. The product cannot wrap, so `count` may come from damaged data. */
export function allocateItems(count: u32, size: u32): usize {
  check(u64(count) * u64(size) >> 32 == 0);
  return allocate(count * size);
}

export function allocateZeros(count: u32, size: u32): usize {
  const start = allocateItems(count, size);
  memory.fill(start, 0, count * size);
  return start;
}

/** An instance of an unmanaged class, with all fields zero. A kernel never uses `new`. */
export function create<T>(): T {
  return changetype<T>(allocateZeros(1, offsetof<T>()));
}

export function mark(): usize {
  return top;
}

/** Frees all that was allocated since `mark()` gave `start`. */
export function release(start: usize): void {
  top = start;
}

/** Ends the call with a trap, which the loader turns into an error. */

export function check(isSound: bool): void {
  if (!isSound) unreachable();
}
