import { codecOf, type IrbFlag, type IrbLeader, type IrbRange, type IrbSums, type IrbTally } from '@tailgrid/contracts';
import type { Executor, Task } from '@tailgrid/engine';
import { BLOCK_LOANS, Block, chained, type Row } from './row-hash.ts';
import type { IrbRequest } from './settings.ts';

const MOST_IDS = 3;
const MOST_LEADERS = 20;

/** What a pass over rows keeps of them: sums by group, counts of what it flags, the largest few, and hashes. */
export class Tally {
  readonly #groups = new Map<string, IrbSums>();
  readonly #flags = new Map<string, IrbFlag>();
  readonly #blocks = new Map<string, Block>();
  readonly #hashes = new Map<string, string>();
  #leaders: IrbLeader[] = [];

  add(group: string, values: readonly number[]): void {
    const sums = this.#groups.get(group);
    if (!sums) this.#groups.set(group, { name: group, values: [...values] });
    else for (let i = 0; i < values.length; i++) sums.values[i] += values[i];
  }

  flag(name: string, id: string): void {
    this.#count({ name, count: 1, ids: [id] });
  }

  /** A row that will be worked out again when this table is written. */
  record(table: string, row: Row): void {
    if (!this.#blocks.has(table)) this.#blocks.set(table, new Block());
    this.#blocks.get(table)?.add(row);
  }

  /** Of equal sizes, the earlier row leads. */
  rank(leader: IrbLeader): void {
    if (leader.size > (this.#leaders[MOST_LEADERS - 1]?.size ?? 0))
      this.#leaders = [...this.#leaders, leader].sort((a, b) => b.size - a.size).slice(0, MOST_LEADERS);
  }

  merge({ groups, flags, leaders, hashes }: IrbTally): this {
    for (const { name, values } of groups) this.add(name, values);
    for (const flag of flags) this.#count(flag);
    for (const leader of leaders) this.rank(leader);
    for (const { table, hash } of hashes) this.#hashes.set(table, chained(this.#hashes.get(table), hash));
    return this;
  }

  get message(): IrbTally {
    const groups = [...this.#groups.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
    const hashes = [
      ...Array.from(this.#hashes, ([table, hash]) => ({ table, hash })),
      ...Array.from(this.#blocks, ([table, { hash }]) => ({ table, hash })),
    ];
    return { groups, flags: [...this.#flags.values()], leaders: this.#leaders, hashes };
  }

  #count(flag: IrbFlag): void {
    const known = this.#flags.get(flag.name);
    if (!known) return void this.#flags.set(flag.name, flag);
    known.count += flag.count;
    if (known.ids.length < MOST_IDS) known.ids = [...known.ids, ...flag.ids].slice(0, MOST_IDS);
  }
}

export interface Pass extends Task<IrbRequest, IrbRange, IrbTally, IrbTally> {
  runOn(executor: Executor<IrbRequest>, rows: number): Promise<IrbTally>;
}

/** A task that visits rows. `visitorFor` is called once for each batch. */
export function pass(
  name: string,
  label: string,
  visitorFor: (request: IrbRequest, tally: Tally) => (row: number) => void,
): Pass {
  const task: Pass = {
    name,
    batch: codecOf('IrbRange'),
    partial: codecOf('IrbTally'),
    total: codecOf('IrbTally'),
    evaluate({ first, end }, { request }) {
      const tally = new Tally();
      const visit = visitorFor(request, tally);
      for (let row = first; row < end; row++) visit(row);
      return tally.message;
    },
    fold: (total, partial) => new Tally().merge(total).merge(partial).message,
    runOn: (executor, rows) =>
      executor.run(task, { label, initial: new Tally().message, ...ranges(rows, BLOCK_LOANS) }),
  };
  return task;
}

/** The batches of a round that goes through `count` things, `size` at a time. */
export function ranges(count: number, size: number) {
  const batchAt = (batch: number): IrbRange => ({ first: batch * size, end: Math.min(count, (batch + 1) * size) });
  return { batches: Math.ceil(count / size), batchAt, workAt: (batch: number) => batchAt(batch).end - batch * size };
}

/** The sums of all groups together. */
export function totalOf(groups: readonly IrbSums[]): number[] {
  return groups[0].values.map((_, i) => groups.reduce((total, { values }) => total + values[i], 0));
}

/** Such as `4 loans ("a", "b", "c", ...): the regime has none.` */
export function warningOf({ name, count, ids }: IrbFlag): string {
  const examples = [...ids.map((id) => JSON.stringify(id)), ...(count > ids.length ? ['...'] : [])].join(', ');
  return `${count} ${count === 1 ? 'loan' : 'loans'} (${examples}): ${name}.`;
}
