import type { FundValuation } from '@tailgrid/contracts';
import { type Judgement, judged, judgeMartingales, type MartingaleTests } from '@tailgrid/market';

export interface Checks extends MartingaleTests {
  readonly leakage: Judgement;
}

export const LEAKAGE_LIMIT = 3;
/** The chance that a sound model fails any of the martingale checks. */
export const FALSE_ALARM_RATE = 0.01;
/** Relative. All that is allowed at zero volatility. */
const ROUNDING = 1e-9;

export function assetsOf({ bonds, equity, property, cash }: FundValuation): number {
  return bonds + equity + property + cash;
}

/** `rounding` is the relative gap that always passes. */
export function checksOf(valuation: FundValuation, rounding = ROUNDING): Checks {
  return {
    leakage: judged(
      valuation.leakage,
      valuation.leakageStandardError,
      LEAKAGE_LIMIT,
      rounding * Math.abs(assetsOf(valuation)),
    ),
    ...judgeMartingales(valuation, { falseAlarmRate: FALSE_ALARM_RATE, rounding }),
  };
}

/** `scenarios` is the name of the setting that counts them. */
export function failedChecks(valuation: FundValuation, scenarios = 'secondaries'): string[] {
  const { leakage, martingaleVerdict } = checksOf(valuation);
  const failures = [
    leakage.verdict === 'failed' && `leaks by more than ${LEAKAGE_LIMIT} standard errors`,
    martingaleVerdict === 'failed' && 'fails a martingale check',
  ];
  return failures.flatMap((failure) =>
    failure
      ? [
          `Today's valuation ${failure}. A sound one sometimes does, the more often the fewer its ${scenarios}: check with more.`,
        ]
      : [],
  );
}
