import {
  ASSET_CLASSES,
  isDefaulted,
  LEAST_SOUND_PD,
  REGIMES,
  type Regime,
  type RegimeName,
  type Weighted,
} from '@tailgrid/credit';
import type { Loan } from './fields.ts';

interface Caution {
  /** Follows "3 loans: ". */
  readonly text: string;
  applies(loan: Loan, regime: Regime, used: Weighted): boolean;
}

/** In millions of euros: more than any firm has. */
const LARGEST_TURNOVER = 1_000_000;

const isAdvanced = ({ approach }: Loan): boolean => approach !== 'foundation';
const isNearPole = (pd: number): boolean => pd > 0 && pd < LEAST_SOUND_PD;

const CAUTIONS: readonly Caution[] = [
  {
    text: 'an LGD or elbe is above 1, and is used as given; 45% is written 0.45',
    applies: ({ lgd = 0, elbe = 0, guarantorLgd = 0 }) => Math.max(lgd, elbe, guarantorLgd) > 1,
  },
  {
    text: `a PD is below ${LEAST_SOUND_PD}, near the pole of the maturity adjustment, where the weight is not to be trusted`,
    applies: ({ assetClass, guarantorClass, guarantorPd = 0 }, { pdFloor }, { pd }) =>
      (isNearPole(pd) && !ASSET_CLASSES[assetClass].retail) ||
      (guarantorClass !== undefined && isNearPole(Math.max(guarantorPd, pdFloor[guarantorClass] ?? pdFloor.otherwise))),
  },
  {
    text: "the regime does not have the asset class, so the Basel Framework's correlation is used",
    applies: ({ assetClass }, { foreignClasses }) => foreignClasses.includes(assetClass),
  },
  {
    text: 'the regime bars own estimates of LGD for institutions, financials and groups with revenue above 500 million, yet the LGD given is used',
    applies: (loan, { ownLgdBarred }) =>
      ownLgdBarred !== undefined &&
      isAdvanced(loan) &&
      (ownLgdBarred.classes.includes(loan.assetClass) ||
        (loan.assetClass === 'corporate' && (loan.turnover ?? 0) > ownLgdBarred.aboveTurnover)),
  },
  {
    text: 'no maturity is given under the advanced approach, so it is 2.5 years',
    applies: (loan, _, used) => loan.maturity === undefined && used.maturity !== undefined && isAdvanced(loan),
  },
  {
    text: 'the turnover is over a million, though it is counted in millions of euros',
    applies: ({ turnover = 0 }) => turnover > LARGEST_TURNOVER,
  },
  {
    text: 'a turnover is given, which lowers the correlation of the class corporate only',
    applies: ({ turnover, assetClass }) => turnover !== undefined && !ASSET_CLASSES[assetClass].sizeTerm,
  },
  {
    text: 'an elbe is given, which counts only in default (a pd of 1) under the advanced approach',
    applies: (loan) => (loan.elbe ?? 0) > 0 && !(isDefaulted(loan) && isAdvanced(loan)),
  },
  {
    text: 'collateral is given, which can lower an LGD floor but not the foundation LGD; give the LGD after collateral',
    applies: ({ collateral, lgd }) => collateral !== undefined && lgd === undefined,
  },
  {
    text: 'a supporting factor is claimed, and the regime has none',
    applies: ({ smeTotalOwed, infrastructure }, { supportingFactors }) =>
      !supportingFactors && (smeTotalOwed !== undefined || infrastructure === true),
  },
  {
    text: 'the supporting factor for small and medium enterprises is applied as claimed, though the turnover is above 50 million',
    applies: ({ smeTotalOwed, turnover = 0 }, { supportingFactors }) =>
      supportingFactors !== undefined && smeTotalOwed !== undefined && turnover > 50,
  },
];

/** What is worth a warning in a loan that can be weighted. */
export function cautionsOf(loan: Loan, regime: RegimeName, used: Weighted): string[] {
  return CAUTIONS.filter(({ applies }) => applies(loan, REGIMES[regime], used)).map(({ text }) => text);
}
