import type { ExposureCapital, ExposureCapitalLine } from '@tailgrid/contracts';
import { CAPITAL_RATIO, correlationAt, riskWeight, type Terms, termsOf } from '@tailgrid/credit';
import { groupedBy, type Stream, sum } from '@tailgrid/numerics';
import { economicCapitalOf, expectedLosses, type Name } from './economic.ts';
import { performanceOf } from './raroc.ts';
import { type CapitalObligor, type CapitalSettings, DEFAULT_HURDLE, sharesOf } from './settings.ts';

/** A netting set, by each method. Maturities and the life are in years. */
export interface SetAtDefault
  extends Record<CapitalSettings['ead'], { readonly ead: number; readonly maturity: number }> {
  readonly counterparty: string;
  readonly life: number;
}

/** The figures of a line that add up over counterparties. */
const AMOUNTS = [
  'internalModelEad',
  'addOnEad',
  'ead',
  'eadYears',
  'rwa',
  'standardRwa',
  'expectedLoss',
  'economicCapital',
  'revenue',
] as const;
type Amounts = Record<(typeof AMOUNTS)[number], number>;

export const corporateTerms = (scaling: number): Terms => ({
  ...termsOf({ assetClass: 'corporate' }, 'basel2'),
  scaling,
});

function regulatoryAmountsOf(obligor: CapitalObligor, sets: readonly SetAtDefault[], settings: CapitalSettings) {
  const terms = corporateTerms(settings.scaling);
  const used = sets.map((set) => set[settings.ead]);
  const ead = sum(used.map((set) => set.ead));
  return {
    internalModelEad: sum(sets.map(({ internalModel }) => internalModel.ead)),
    addOnEad: sum(sets.map(({ addOn }) => addOn.ead)),
    ead,
    eadYears: sum(
      used.map((set) => set.ead * Math.min(Math.max(set.maturity, terms.leastMaturity), terms.mostMaturity)),
    ),
    rwa: sum(used.map((set) => set.ead * riskWeight(terms, obligor.pd, obligor.lgd, set.maturity))),
    standardRwa: ead * (obligor.standardWeight ?? 0),
  };
}

const hurdleOf = ({ hurdle = DEFAULT_HURDLE, beta, marketPremium = 0 }: CapitalSettings): number =>
  beta === undefined ? hurdle : beta * marketPremium;

/** Turns amounts into a line. What the obligors give no column for is left out. */
function lineMaker(settings: CapitalSettings): (id: string, amounts: Amounts) => ExposureCapitalLine {
  const [hasWeights, hasRevenue] = (['standardWeight', 'revenue'] as const).map((column) =>
    settings.obligors.some((row) => row[column] !== undefined),
  );
  return (id, { eadYears, standardRwa, revenue, ...amounts }) => ({
    id,
    ...amounts,
    regulatoryCapital: CAPITAL_RATIO * amounts.rwa,
    ...(amounts.ead > 0 && { maturity: eadYears / amounts.ead, riskWeight: amounts.rwa / amounts.ead }),
    ...(hasWeights && { standardRwa }),
    ...(hasRevenue && {
      revenue,
      ...performanceOf(revenue, amounts.expectedLoss, amounts.economicCapital, hurdleOf(settings)),
    }),
  });
}

/** Cooke's ratio counts credit risk alone, at standard weights. McDonough's adds market and operational risk. */
function solvencyOf(
  total: ExposureCapitalLine,
  settings: CapitalSettings,
): Pick<ExposureCapital, 'cookeRatio' | 'mcdonoughRatio'> {
  const { ownFunds, otherRwa = 0, marketCapital = 0, operationalCapital = 0 } = settings;
  const over = (rwa: number): number | undefined => (ownFunds !== undefined && rwa > 0 ? ownFunds / rwa : undefined);
  return {
    cookeRatio: total.standardRwa === undefined ? undefined : over(total.standardRwa + otherRwa),
    mcdonoughRatio: over(total.rwa + otherRwa + (marketCapital + operationalCapital) / CAPITAL_RATIO),
  };
}

export function assessCapital(
  settings: CapitalSettings,
  sets: readonly SetAtDefault[],
  stream: Stream,
): ExposureCapital {
  const { obligors } = settings;
  const setsOf = groupedBy(sets, ({ counterparty }) => counterparty);
  const places = new Map(obligors.map(({ id }, place) => [id, place]));
  const regulatory = obligors.map((obligor) => regulatoryAmountsOf(obligor, setsOf.get(obligor.id) ?? [], settings));
  const curve = corporateTerms(1).correlation;
  const names = obligors.map(
    (obligor, i): Name => ({
      ...obligor,
      ead: regulatory[i].ead,
      correlation: obligor.correlation ?? correlationAt(curve, obligor.pd),
      life: (setsOf.get(obligor.id) ?? []).reduce((last, { life }) => Math.max(last, life), 0),
      guarantor: obligor.guarantor === undefined ? undefined : places.get(obligor.guarantor),
    }),
  );
  const model = { ...settings, ...sharesOf(settings) };
  const economic = economicCapitalOf(names, model, stream);
  const yearsLosses = expectedLosses(
    names,
    names.map(({ pd }) => pd),
    model,
  );

  const amounts = obligors.map(
    ({ revenue = 0 }, i): Amounts => ({
      ...regulatory[i],
      expectedLoss: yearsLosses[i],
      economicCapital: economic.allocations[i],
      revenue,
    }),
  );
  const lineOf = lineMaker(settings);
  const total = lineOf(
    '',
    Object.fromEntries(AMOUNTS.map((key) => [key, sum(amounts.map((one) => one[key]))])) as Amounts,
  );
  return {
    counterparties: obligors.flatMap(({ id }, i) => (setsOf.has(id) ? [lineOf(id, amounts[i])] : [])),
    total,
    lossQuantile: economic.lossQuantile,
    lossQuantileError: economic.standardError,
    expectedLossToHorizon: economic.expectedLoss,
    hurdle: hurdleOf(settings),
    ...solvencyOf(total, settings),
  };
}
