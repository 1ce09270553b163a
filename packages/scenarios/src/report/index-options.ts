import type { AssetFit, CheckedOption, ScenariosResult } from '@tailgrid/contracts';
import { blackVega, blackVolatility, isFreeOfArbitrage } from '@tailgrid/market/equity';
import { log } from '@tailgrid/numerics';
import { type DataTable, dataTable, percent, type Section } from '@tailgrid/report';

interface RepricedOption extends CheckedOption {
  readonly asset: string;
  /** Absent where no volatility gives the mean payoff, as when no path pays. */
  readonly simulatedVolatility?: number;
  readonly standardError?: number;
}

export function repricedOptions({ models }: AssetFit, { assetClaims }: ScenariosResult): RepricedOption[] {
  const options = models.flatMap(({ name, checkedOptions }) =>
    checkedOptions.map((option) => ({ asset: name, ...option })),
  );
  return options.map((terms, i) => {
    const [option, { mean, standardError }] = [
      { expiry: terms.expiry, logMoneyness: log(terms.moneyness) },
      assetClaims[i],
    ];
    if (!isFreeOfArbitrage(option, mean)) return terms;
    const simulatedVolatility = blackVolatility(option, mean);
    return {
      ...terms,
      simulatedVolatility,
      standardError: standardError && standardError / blackVega(option, simulatedVolatility),
    };
  });
}

const VOLATILITIES = ['marketVolatility', 'modelVolatility', 'simulatedVolatility', 'standardError'] as const;

export function optionTable(options: readonly RepricedOption[]): DataTable {
  return dataTable('option-tests', ['asset', 'expiry', 'moneyness', ...VOLATILITIES], options);
}

export function optionSection(options: readonly RepricedOption[]): Section[] {
  if (options.length === 0) return [];
  const explanation =
    'The formulas take interest rates as certain. On the paths they move, which adds to the volatility of a long option, or takes from it where the index falls as rates rise. That gap is shown and not judged; netOfRates takes it out of a model without a smile.';
  const columns = [
    { heading: 'Asset' },
    { heading: 'Expiry', format: String },
    { heading: 'Strike', format: percent(0) },
    ...['Market', 'Formula', 'Paths', 'Standard error'].map((heading) => ({ heading, format: percent(2) })),
  ];
  const table = { columns, rows: optionTable(options).rows };
  return [
    {
      title: 'Options on indices priced on the paths',
      blocks: [
        explanation,
        { kind: 'table', title: 'Implied volatilities', caption: 'Strikes are shares of the forward.', table },
      ],
    },
  ];
}
