import { lowest } from '../sampling/lowest.ts';
import { LEAST_SECONDARIES, secondariesFor } from '../sampling/settings.ts';
import type { Screen } from './screen.ts';

const ALLOCATION_ROUNDS = 24;
const REVALUATION_PASSES = 4;
/** No primary takes more of a round than this, so that the one nearest to the quantile cannot take it all. */
const MOST_OF_A_ROUND = 1 / 20;
/** A gap to the quantile counts as at least this many standard errors: within that, its size is only noise. */
const LEAST_GAP = 0.5;

export interface Widening {
  readonly first: number;
  readonly secondaries: number;
  /** The projections to leave unspent. */
  readonly reserve: number;
  /** How many primaries must be valued to trust a tail that reaches this far down the order. */
  sizeFor(tailDepth: number): number;
}

/** Values ever more primaries, until the worst stop changing. False if the budget ends first. */
export async function widen(screen: Screen, { first, secondaries, reserve, sizeFor }: Widening): Promise<boolean> {
  const all = screen.order.length;
  const affordable = Math.floor((screen.remaining - reserve) / secondaries);
  for (let wanted = first; screen.size < Math.min(wanted, all); wanted = sizeFor(screen.tailDepth())) {
    if (screen.size === affordable) return false;
    await screen.extendTo(Math.min(wanted, all, affordable), secondaries);
  }
  return true;
}

/**
 * Spends all but `reserve` on the primaries likeliest to cross the quantile: those of least m |mean - quantile| / sd,
 * for m secondaries (Broadie, Du and Moallemi 2011). Each round doubles their secondaries, as far as it can pay.
 */
export async function allocateSequentially(screen: Screen, reserve: number): Promise<void> {
  for (let roundsLeft = ALLOCATION_ROUNDS; roundsLeft > 0; roundsLeft--) {
    const [ownFunds, errors, had] = [screen.ownFunds(), screen.standardErrors(), screen.secondaries()];
    if (errors.includes(0)) return;
    const quantile = new Float64Array(ownFunds).sort()[screen.plan.rank - 1];
    const scores = ownFunds.map(
      (value, i) => Math.sqrt(had[i]) * Math.max(Math.abs(value - quantile) / errors[i], LEAST_GAP),
    );

    let left = (screen.remaining - reserve) / roundsLeft;
    const most = secondariesFor(MOST_OF_A_ROUND * left);
    const positions: number[] = [];
    const secondaries: number[] = [];
    for (const position of lowest(scores, Math.ceil(left / LEAST_SECONDARIES))) {
      const more = Math.min(had[position], most);
      if (more > left) break;
      left -= more;
      positions.push(position);
      secondaries.push(more);
    }
    await screen.refine('refining primaries near the quantile', positions, secondaries);
  }
}

/**
 * Spends up to `projections` evenly on the worst primaries. Some are among them by bad luck alone, so it goes in
 * passes, which let others take their places.
 */
export async function revalueWorst(screen: Screen, projections: number = screen.remaining): Promise<void> {
  const { revalued } = screen.plan;
  const passes = Math.min(REVALUATION_PASSES, Math.floor(projections / revalued / LEAST_SECONDARIES));
  for (let pass = 0; pass < passes; pass++) {
    const secondaries = secondariesFor(projections / revalued / passes);
    await screen.refine('revaluing the worst primaries', screen.worst(revalued), secondaries);
  }
}
