import { LANES, type Program, type Storage } from './program.ts';

/**
 * Where each table lies in a kernel's one array of doubles, alike on every back end.
 * An input or output is laid out by block, then cell, then lane: a cell of a block is one cache line.
 */
export interface Layout {
  readonly doubles: number;
  startOf(storage: Storage): number;
}

/** What a back end makes of a program. */
export interface Machine {
  readonly memory: Float64Array;
  run(blocks: number): void;
}

/** Scratch is a back end's own to arrange. It may run this many blocks side by side, the last of which may lie beyond the paths asked for. */
const MOST_BLOCKS_AT_ONCE = 2;

const MOST_BYTES = 1 << 30;

export function isPerPath({ role }: Storage): boolean {
  return role === 'input' || role === 'output';
}

export function layOut({ storages }: Program, blocks: number): Layout {
  const starts = new Map<Storage, number>();
  let doubles = 0;
  const roomyBlocks = Math.ceil(blocks / MOST_BLOCKS_AT_ONCE) * MOST_BLOCKS_AT_ONCE;
  for (const storage of storages) {
    starts.set(storage, doubles);
    const copies = isPerPath(storage)
      ? roomyBlocks * LANES
      : storage.role === 'scratch'
        ? MOST_BLOCKS_AT_ONCE * LANES
        : 1;
    doubles += Math.ceil((storage.cells * copies) / LANES) * LANES;
  }
  if (doubles * 8 > MOST_BYTES)
    throw new RangeError(`a kernel may use ${MOST_BYTES} bytes, and this needs ${doubles * 8}`);
  return {
    doubles,
    startOf(storage) {
      const start = starts.get(storage);
      if (start === undefined) throw new Error('this table belongs to another kernel');
      return start;
    },
  };
}
