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

/** The lines of a text, found by place or by content. A Map of a million names would take several times the memory. */
export class Names {
  readonly text: string;
  readonly #starts: Uint32Array;
  readonly #slots: Int32Array;
  /** For each row, the first that has the same name. */
  readonly firstRows: Int32Array;

  constructor(text: string) {
    const count = lineCount(text);
    this.text = text;
    this.#starts = new Uint32Array(count + 1);
    this.#slots = new Int32Array(2 << (32 - Math.clz32(count + (count >>> 1)))).fill(FREE);
    this.firstRows = new Int32Array(count);
    for (let row = 0; row < count; row++) {
      this.#starts[row + 1] = text.indexOf('\n', this.#starts[row]) + 1 || text.length + 1;
      const name = this.at(row);
      const hash = hashOf(name);
      const slot = this.#slotOf(name, hash);
      if (this.#slots[slot] === FREE) this.#slots[slot] = row;
      this.#slots[slot + 1] = hash;
      this.firstRows[row] = this.#slots[slot];
    }
  }

  at(row: number): string {
    return this.text.slice(this.#starts[row], this.#starts[row + 1] - 1);
  }

  rowOf(name: string): number | undefined {
    const row = this.#slots[this.#slotOf(name, hashOf(name))];
    return row === FREE ? undefined : row;
  }

  /** A slot is two entries: a row, and the hash of its name, which spares most comparisons of text. */
  #slotOf(name: string, hash: number): number {
    const slots = this.#slots;
    const mask = slots.length - 1;
    let slot = (hash << 1) & mask;
    while (slots[slot] !== FREE && (slots[slot + 1] !== hash || this.at(slots[slot]) !== name))
      slot = (slot + 2) & mask;
    return slot;
  }
}
