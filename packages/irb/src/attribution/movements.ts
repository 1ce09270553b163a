import { isDefaulted } from '@tailgrid/credit';
import { sum } from '@tailgrid/numerics';
import { bookOf, groupOf } from '../book.ts';
import { cautionsOf } from '../loans/cautions.ts';
import { type Portfolio, portfolioOf } from '../loans/portfolio.ts';
import { weighLoan } from '../loans/weighting.ts';
import type { Row } from '../row-hash.ts';
import { DRIVERS, type IrbRequest, type Settings } from '../settings.ts';
import { hasNoPath, METHODS } from './methods.ts';
import { Move, type Standing } from './move.ts';

/** The lines that take a loan whole. */
const EVENTS = ['new', 'exited', 'defaults', 'cures', 'inDefault'] as const;
export const LINES = [...EVENTS, ...DRIVERS, 'residual'] as const;
export const FIGURES = ['openingRwa', 'closingRwa', ...LINES] as const;

const NO_EVENT = EVENTS.map(() => 0);
const NO_DRIVER = DRIVERS.map(() => 0);

export interface Movement {
  readonly id: string;
  /** At the closing date, unless the loan has gone by then. */
  readonly group: string;
  /** In the order of `FIGURES`. */
  readonly figures: number[];
  /** Split by Shapley values, since it has no path to integrate along. */
  readonly pathless?: boolean;
}

export function movementRow({ id, group, figures }: Movement): Row {
  return [id, group, ...figures];
}

/** Each loan's change in RWA. Its rows are those of the closing portfolio, and then those of the opening one. */
export class Movements {
  readonly rows: number;
  readonly #request: IrbRequest;
  readonly #settings: Settings<'attribution'>;
  readonly #opening: Portfolio;
  readonly #closing: Portfolio;

  constructor(request: IrbRequest) {
    this.#request = request;
    this.#settings = request.attribution as Settings<'attribution'>;
    this.#opening = portfolioOf(this.#settings.opening);
    this.#closing = bookOf(request);
    this.rows = this.#closing.size + this.#opening.size;
  }

  /** Those that are in either portfolio. */
  get loans(): number {
    let loans = this.#closing.size;
    for (let row = 0; row < this.#opening.size; row++) if (this.#hasExited(row)) loans++;
    return loans;
  }

  /** Undefined for the opening row of a loan that has a closing one. */
  at(row: number): Movement | undefined {
    if (row < this.#closing.size) {
      const id = this.#closing.ids.at(row);
      const earlier = this.#opening.ids.rowOf(id);
      const closing = { loan: this.#closing.loan(row), regime: this.#request.regime };
      if (earlier === undefined) return this.#whole(id, 'new', undefined, closing);
      return this.#matched(id, this.#openingAt(earlier), closing);
    }
    const earlier = row - this.#closing.size;
    if (!this.#hasExited(earlier)) return undefined;
    return this.#whole(this.#opening.ids.at(earlier), 'exited', this.#openingAt(earlier));
  }

  /** What is worth a warning in an opening row. The closing ones get theirs as they are weighted. */
  cautionsAt(row: number): { id: string; text: string }[] {
    const earlier = row - this.#closing.size;
    if (earlier < 0) return [];
    const { loan, regime } = this.#openingAt(earlier);
    return cautionsOf(loan, regime, weighLoan(loan, regime)).map((text) => ({
      id: this.#opening.ids.at(earlier),
      text,
    }));
  }

  #hasExited(row: number): boolean {
    return this.#closing.ids.rowOf(this.#opening.ids.at(row)) === undefined;
  }

  #openingAt(row: number): Standing {
    return { loan: this.#opening.loan(row), regime: this.#settings.regime ?? this.#request.regime };
  }

  #matched(id: string, opening: Standing, closing: Standing): Movement {
    if (isDefaulted(opening.loan))
      return this.#whole(id, isDefaulted(closing.loan) ? 'inDefault' : 'cures', opening, closing);
    if (isDefaulted(closing.loan)) return this.#whole(id, 'defaults', opening, closing);
    const { method, order } = this.#settings;
    const move = new Move(opening, closing);
    const pathless = method === 'aumannShapley' && hasNoPath(move);
    const before = move.rwaWith(0);
    const parts = METHODS[pathless ? 'shapley' : method](move, order.length > 0 ? order : DRIVERS);
    const after = move.rwaWith(move.changed);
    const figures = [before, after, ...NO_EVENT, ...parts, after - before - sum(parts)];
    return { id, group: groupOf(closing.loan, this.#request), figures, pathless };
  }

  #whole(id: string, event: (typeof EVENTS)[number], opening?: Standing, closing?: Standing): Movement {
    const [before, after] = [opening, closing].map((at) => (at ? weighLoan(at.loan, at.regime).rwa : 0));
    const events = EVENTS.map((each) => (each === event ? after - before : 0));
    const { loan } = (closing ?? opening) as Standing;
    return { id, group: groupOf(loan, this.#request), figures: [before, after, ...events, ...NO_DRIVER, 0] };
  }
}
