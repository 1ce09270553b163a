import { InvalidInput } from '@tailgrid/contracts';
import { problemAt, quoted, type Setting } from '@tailgrid/tables';
import type { PathRows, Series } from './path-table.ts';

/** The paths of a set of scenarios, in the order of its deflators. Tables are joined by name if they have names. */
export class Paths {
  readonly count: number;
  readonly #setting: Setting;
  readonly #names?: readonly string[];
  /** Where the deflators have no names: those of the first table that has. */
  #namesElsewhere?: readonly string[];
  readonly #positions = new Map<PathRows, readonly number[]>();

  /** `setting` may ask for only the first so many. */
  constructor({ table, positions }: PathRows, setting: Setting) {
    this.count = (setting.value as number | undefined) ?? positions.length;
    this.#setting = setting;
    if (table.has('path'))
      this.#names = positions.slice(0, this.count).map((position) => table.value[position].path as string);
  }

  valuesOf({ rows, header }: Series): number[] {
    return this.#positionsIn(rows).map((position) => rows.table.value[position][header]);
  }

  /** Names the cell of a path. */
  refusal({ rows, header }: Series, path: number, message: string): InvalidInput {
    return new InvalidInput(problemAt(rows.table, [this.#positionsIn(rows)[path], header], message));
  }

  #positionsIn(rows: PathRows): readonly number[] {
    const positions = this.#positions.get(rows) ?? this.#join(rows);
    this.#positions.set(rows, positions);
    return positions;
  }

  #join({ table, positions }: PathRows): readonly number[] {
    const refusal = (position: number, message: string): InvalidInput =>
      new InvalidInput(problemAt(table, [position], message));
    const byName = new Map<string | undefined, number>();
    for (const position of table.has('path') ? positions : []) {
      const name = table.value[position].path as string;
      if (byName.has(name)) throw refusal(position, `gives the path ${quoted(name)} again`);
      byName.set(name, position);
    }
    const [{ length }, last, setting] = [positions, positions[positions.length - 1], this.#setting];
    if (setting.given && length < this.count)
      throw refusal(last, `ends after ${length} paths, and ${setting.nameOf()} asks for ${this.count}`);
    if (!setting.given && length !== this.count) {
      const advice = `to use only the first of them, set ${setting.nameOf()}`;
      throw refusal(last, `ends after ${length} paths, and the deflators after ${this.count}; ${advice}`);
    }
    if (byName.size === 0) return positions.slice(0, this.count);
    if (!this.#names) {
      const names = [...byName.keys()].slice(0, this.count) as string[];
      this.#namesElsewhere ??= names;
      const others = this.#namesElsewhere;
      const path = names.findIndex((name, i) => name !== others[i]);
      if (path < 0) return positions.slice(0, this.count);
      const clash = `gives the path ${quoted(names[path])} where other rows give ${quoted(others[path])}`;
      throw refusal(positions[path], `${clash}; put all in the deflators' order, or give the deflators a column path`);
    }
    const lacking = this.#names.find((name) => !byName.has(name));
    if (lacking !== undefined)
      throw refusal(last, `ends without the path ${quoted(lacking)}, which the deflators have`);
    return this.#names.map((name) => byName.get(name) as number);
  }
}
