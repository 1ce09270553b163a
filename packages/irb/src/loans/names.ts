const FREE = -1;

/** FNV-1a, with its high bits folded into the low ones that choose a slot. */
function hashOf(name: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < name.length; i++) hash = Math.imul(hash ^ name.charCodeAt(i), 0x01000193);
  return hash ^ (hash >>> 15);
}

export function lineCount(text: string): number {
  let count = 1;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** The lines of a text, found by place or by content. A Map of a million names would take six times the memory. */
export class Names {
  readonly #text: string;
  readonly #starts: Uint32Array;
  readonly #slots: Int32Array;
  /** For each row, the first that has the same name. */
  readonly firstRows: Int32Array;

  constructor(text: string) {
    const count = lineCount(text);
    this.#text = text;
    this.#starts = new Uint32Array(count + 1);
    this.#slots = new Int32Array(1 << (33 - Math.clz32(count))).fill(FREE);
    this.firstRows = new Int32Array(count);
    for (let row = 0; row < count; row++) {
      this.#starts[row + 1] = text.indexOf('\n', this.#starts[row]) + 1 || text.length + 1;
      const slot = this.#slotOf(this.at(row));
      if (this.#slots[slot] === FREE) this.#slots[slot] = row;
      this.firstRows[row] = this.#slots[slot];
    }
  }

  at(row: number): string {
    return this.#text.slice(this.#starts[row], this.#starts[row + 1] - 1);
  }

  rowOf(name: string): number | undefined {
    const row = this.#slots[this.#slotOf(name)];
    return row === FREE ? undefined : row;
  }

  #slotOf(name: string): number {
    const mask = this.#slots.length - 1;
    let slot = hashOf(name) & mask;
    while (this.#slots[slot] !== FREE && this.at(this.#slots[slot]) !== name) slot = (slot + 1) & mask;
    return slot;
  }
}
