import { ComputationFailed } from '@tailgrid/engine';
import { countUpTo } from '@tailgrid/market/dates';
import { expm1 } from '@tailgrid/numerics';
import type { Flag } from '../flags.ts';
import type { ShockType } from '../history.ts';
import type { FactorInput } from '../settings.ts';
import { pricePerBasisPoint, type SwaptionTerms, swaptionPrice } from './swaption.ts';

export function hasPosition({ delta, gamma, lossPolynomial, swaptions, losses }: FactorInput): boolean {
  return delta !== undefined || gamma !== undefined || lossPolynomial.length + swaptions.length + losses.length > 0;
}

/** Everything held in one factor: what it loses when that factor moves, and all else is fixed. */
export class Position {
  /** The move to the factor's floor. */
  readonly leastMove: number;
  readonly #id: string;
  readonly #level: number;
  /** Of the move, its square, and so on. */
  readonly #polynomial: number[];
  readonly #swaptions: readonly (SwaptionTerms & { readonly notional: number; readonly price: number })[];
  readonly #table?: { readonly moves: number[]; readonly losses: number[] };

  /** Without a level, only absolute shocks have a meaning. */
  constructor(input: FactorInput, level: number | undefined, floor: number | undefined) {
    const { id, delta = 0, gamma = 0, lossPolynomial, swaptions, losses } = input;
    const [linear = 0, square = 0, ...higher] = lossPolynomial;
    this.leastMove = level === undefined || floor === undefined ? -Infinity : floor - level;
    this.#id = id;
    this.#level = level ?? Number.NaN;
    this.#polynomial = [linear - delta, square - gamma / 2, ...higher];
    // By parity, a payer and a receiver differ by an amount that volatility does not move. The one that is out of
    // the money has no intrinsic value to round its changes away.
    this.#swaptions = swaptions.map(({ notional, annuity, expiry, forward = 0, strike = forward }) => {
      const terms = { annuity, expiry, moneyness: -Math.abs(forward - strike) };
      return { ...terms, notional, price: swaptionPrice(terms, this.#level) };
    });
    if (losses.length === 0) return;
    const points = [{ move: 0, loss: 0 }, ...losses.filter(({ move }) => move !== 0)].sort((a, b) => a.move - b.move);
    this.#table = { moves: points.map(({ move }) => move), losses: points.map(({ loss }) => loss) };
  }

  /** The absolute move that a shock makes. */
  moveOf(shock: number, type: ShockType, flags?: Set<Flag>): number {
    const move = type === 'absolute' ? shock : this.#level * (type === 'relative' ? shock : expm1(shock));
    if (!(move < this.leastMove)) return move;
    flags?.add('clamped');
    return this.leastMove;
  }

  lossAt(shock: number, type: ShockType, flags?: Set<Flag>): number {
    const move = this.moveOf(shock, type, flags);
    let loss = 0;
    for (let i = this.#polynomial.length - 1; i >= 0; i--) loss = (loss + this.#polynomial[i]) * move;
    for (const swaption of this.#swaptions)
      loss += swaption.notional * (swaption.price - swaptionPrice(swaption, this.#level + move));
    if (this.#table) loss += this.#tabulated(move, this.#table);
    if (!Number.isFinite(loss))
      throw new ComputationFailed(`the factor ${this.#id} loses ${loss} on a move of ${move}`);
    return loss;
  }

  /** Whether losses are known to have a limit, however far the factor moves. A table says nothing past its ends. */
  get isBounded(): boolean {
    if (this.#table) return false;
    const [linear, ...higher] = this.#polynomial;
    const farVega = this.#swaptions.reduce((total, one) => total + one.notional * pricePerBasisPoint(one), 0);
    const far = [linear - farVega, ...higher];
    const degree = far.findLastIndex((coefficient) => coefficient !== 0) + 1;
    if (degree === 0) return this.#swaptions.length === 0;
    return far[degree - 1] < 0 && (degree % 2 === 0 || Number.isFinite(this.leastMove));
  }

  #tabulated(move: number, { moves, losses }: { moves: number[]; losses: number[] }): number {
    const last = moves.length - 1;
    if (move < moves[0] || move > moves[last]) {
      throw new ComputationFailed(
        `the factor ${this.#id} needs its loss on a move of ${move}, and its table of losses goes from ${moves[0]} to ${moves[last]}; extend it`,
      );
    }
    const above = Math.min(countUpTo(moves, move), last);
    if (above === 0) return 0;
    const share = (move - moves[above - 1]) / (moves[above] - moves[above - 1]);
    return losses[above - 1] + share * (losses[above] - losses[above - 1]);
  }
}
