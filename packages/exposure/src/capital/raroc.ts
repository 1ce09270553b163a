export type Verdict = 'createsValue' | 'meetsHurdle' | 'belowHurdle' | 'negative';

export interface Performance {
  /** Absent where no capital is tied up. */
  readonly raroc?: number;
  readonly eva: number;
  readonly verdict: Verdict;
}

const BREAK_EVEN = 1e-9;

/** Revenue and expected loss are a year's. `hurdle` is what shareholders ask above the risk-free rate. */
export function performanceOf(
  revenue: number,
  expectedLoss: number,
  economicCapital: number,
  hurdle: number,
): Performance {
  const profit = revenue - expectedLoss;
  const eva = profit - hurdle * economicCapital;
  return { raroc: economicCapital > 0 ? profit / economicCapital : undefined, eva, verdict: verdictOf(profit, eva) };
}

function verdictOf(profit: number, eva: number): Verdict {
  if (Math.abs(eva) <= BREAK_EVEN) return 'meetsHurdle';
  if (eva > 0) return 'createsValue';
  return profit >= 0 ? 'belowHurdle' : 'negative';
}
