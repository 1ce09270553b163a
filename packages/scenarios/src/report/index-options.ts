import type { AssetFit, CheckedOption, ScenariosResult } from '@tailgrid/contracts';
import { blackVega, blackVolatility, isFreeOfArbitrage } from '@tailgrid/market/equity';
import { log } from '@tailgrid/numerics';
import { type Chart, COLOURS, type DataTable, dataTable, percent, type Section } from '@tailgrid/report';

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
        atTheMoneyChart(options.filter(({ moneyness }) => moneyness === 1)),
        {
          kind: 'table',
          title: 'Implied volatilities',
          caption: 'Strikes are shares of the forward. The market’s volatilities are interpolated.',
          table,
        },
      ],
    },
  ];
}

const MOST_PANELS = 6;

function atTheMoneyChart(options: readonly RepricedOption[]): Chart {
  const domain = [...new Set(options.map(({ asset }) => asset))].slice(0, MOST_PANELS);
  const shown = options.filter(({ asset }) => domain.includes(asset));
  const simulated = shown.flatMap(({ simulatedVolatility: middle, standardError = 0, ...option }) =>
    middle === undefined
      ? []
      : { ...option, middle, low: middle - 2 * standardError, high: middle + 2 * standardError },
  );
  const place = { fx: 'asset', x: 'expiry' };
  return {
    kind: 'chart',
    title: 'Volatilities at the money',
    caption: 'Bars reach two standard errors.',
    legend: [
      { label: 'Market', colour: COLOURS.adverse },
      { label: 'Formula', colour: COLOURS.ink },
      { label: 'Paths', colour: COLOURS.middle },
    ],
    draw: (Plot) => ({
      height: 250,
      marginBottom: 40,
      marginLeft: 50,
      fx: { domain, label: null, padding: 0.15 },
      x: { label: 'Expiry, in years', ticks: 4, inset: 4 },
      y: { label: null, tickFormat: percent(0, 2), ticks: 5, grid: true, tickSize: 0, inset: 6 },
      marks: [
        Plot.ruleX(simulated, { ...place, y1: 'low', y2: 'high', stroke: COLOURS.middle }),
        Plot.dot(simulated, { ...place, y: 'middle', fill: COLOURS.middle, r: 2 }),
        Plot.line(shown, { ...place, y: 'modelVolatility', stroke: COLOURS.ink }),
        Plot.dot(shown, { ...place, y: 'marketVolatility', stroke: COLOURS.adverse, r: 2.5 }),
      ],
    }),
  };
}
