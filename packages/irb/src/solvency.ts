import type { IrbSolvency } from '@tailgrid/contracts';
import { CAPITAL_RATIO, REGIMES, type RegimeName } from '@tailgrid/credit';
import type { Settings } from './settings.ts';

/** The minimum with the capital conservation buffer. */
const BUFFERED_RATIO = 0.105;

/** Cooke's ratio is on credit risk alone; McDonough's is on all risks, after the output floor. */
export function solvencyOf(bank: Settings<'bank'>, portfolioRwa: number, regime: RegimeName): IrbSolvency {
  const { ownFunds, otherCreditRwa, marketRwa, operationalRwa } = bank;
  const creditRwa = portfolioRwa + otherCreditRwa;
  const unflooredRwa = creditRwa + marketRwa + operationalRwa;
  const floor = outputFloorOf(bank, regime);
  const totalRwa = Math.max(unflooredRwa, floor.outputFloor ?? 0);
  const amounts = { creditRwa, unflooredRwa, ...floor, totalRwa };
  if (ownFunds === undefined || totalRwa === 0) return amounts;
  const ratio = ownFunds / totalRwa;
  return {
    ...amounts,
    cookeRatio: creditRwa > 0 ? ownFunds / creditRwa : undefined,
    mcDonoughRatio: ratio,
    meetsMinimum: ratio >= CAPITAL_RATIO,
    meetsBuffer: ratio >= BUFFERED_RATIO,
  };
}

function outputFloorOf(
  { standardisedRwa, year }: Settings<'bank'>,
  regime: RegimeName,
): Pick<IrbSolvency, 'outputFloorRate' | 'outputFloor'> {
  const { outputFloor } = REGIMES[regime];
  if (!outputFloor || standardisedRwa === undefined) return {};
  const rate = (year === undefined ? undefined : outputFloor.phaseIn?.[year]) ?? outputFloor.rate;
  return { outputFloorRate: rate, outputFloor: rate * standardisedRwa };
}
