import type { AssetFit, AssetModelFit, FittedFigure } from '@tailgrid/contracts';
import { mean } from '@tailgrid/numerics';
import {
  type Block,
  type Chart,
  COLOURS,
  counted,
  type DataTable,
  dataTable,
  type Fact,
  fixed,
  percent,
  type Section,
  significant,
} from '@tailgrid/report';
import { evenlyChosen, inBasisPoints } from './calibration.ts';

/** The kinds of figure that are quoted by a market, and what their errors are in basis points of. */
const QUOTED: Readonly<Record<string, string>> = {
  volatility: 'volatility',
  spread: 'spread',
  zeroRate: 'real zero rate',
};

const SUBJECTS = new Map(
  Object.entries({ realRates: 'Real rates', equity: 'Equity', property: 'Property', credit: 'Credit' }),
);
const MODEL_TITLES: Readonly<Record<string, string>> = {
  'black-scholes': 'Black-Scholes',
  bsdv: 'Black-Scholes, with a volatility in steps',
  'bsdv-parametric': 'Black-Scholes, with a decaying volatility',
  heston: 'Heston',
  bates: 'Bates',
  vasicek2: 'two-factor Vasicek',
  glmm: 'Gaussian LIBOR market model',
  lmn: 'default intensities',
  jlt: 'rating transitions',
};

const NET_OF_RATES =
  'The volatilities here include what interest rates add. Those that were simulated, net of rates, are in own-volatilities.csv.';

const isQuote = ({ kind }: FittedFigure): boolean => kind in QUOTED;
const errorInBasisPoints = ({ model, target }: FittedFigure): number => inBasisPoints(model - target);

function errorsOf({ figures }: AssetModelFit) {
  const quotes = figures.filter(isQuote);
  const errors = quotes.map(errorInBasisPoints);
  if (errors.length === 0) return undefined;
  return {
    quotes: errors.length,
    of: QUOTED[quotes[0].kind],
    rmseBp: Math.sqrt(mean(errors.map((error) => error * error))),
    largestErrorBp: errors.reduce((largest, error) => Math.max(largest, Math.abs(error)), 0),
  };
}

function parametersByName({ parameters }: AssetModelFit, rating?: string): object {
  return Object.fromEntries(parameters.filter((one) => one.rating === rating).map(({ name, value }) => [name, value]));
}

/** Each model's parameters are under the names that a run file gives them. */
export function assetFigures({ models, pairs }: AssetFit): object {
  if (models.length === 0) return {};
  const figuresOf = (fit: AssetModelFit): object => {
    const ratings = [...new Set(fit.parameters.flatMap(({ rating }) => rating ?? []))];
    return {
      model: fit.model,
      ...parametersByName(fit),
      ...(ratings.length > 0 && { ratings: ratings.map((name) => ({ name, ...parametersByName(fit, name) })) }),
      calibration: errorsOf(fit),
    };
  };
  return {
    assetModels: Object.fromEntries(models.map((fit) => [fit.name, figuresOf(fit)])),
    correlations: pairs.filter(({ value, shock, simulated }) => value !== 0 || shock !== 0 || simulated !== 0),
  };
}

export function assetSummary({ models }: AssetFit): Fact[] {
  return models.map((fit) => {
    const errors = errorsOf(fit);
    const finding = errors && `, ${fixed(1)(errors.rmseBp)} bp of ${errors.of} from ${counted(errors.quotes, 'quote')}`;
    return { label: fit.name, value: fit.model + (finding ?? '') };
  });
}

const sourceOf = (fitted: boolean): string => (fitted ? 'calibrated' : 'given');

export function assetTables({ models, pairs }: AssetFit): DataTable[] {
  const parameters = models.flatMap(({ name: asset, parameters }) =>
    parameters.map(({ name, value, fitted, rating }) => ({
      asset,
      rating,
      parameter: name,
      value,
      source: sourceOf(fitted),
    })),
  );
  const figures = models.flatMap(({ name: asset, figures }) =>
    figures.map((figure) => ({
      asset,
      ...figure,
      errorBp: figure.kind === 'correl' ? undefined : errorInBasisPoints(figure),
    })),
  );
  const own = models.flatMap(({ name: asset, ownVolatilities }) =>
    ownVolatilities.map((volatility, row) => ({ asset, year: row + 1, volatility })),
  );
  return [
    dataTable('asset-parameters', ['asset', 'rating', 'parameter', 'value', 'source'], parameters),
    dataTable('asset-fit', ['asset', 'kind', 'rating', 'maturity', 'moneyness', 'target', 'model', 'errorBp'], figures),
    dataTable('own-volatilities', ['asset', 'year', 'volatility'], own),
    dataTable('correlations', ['first', 'second', 'value', 'shock', 'simulated', 'safeLow', 'safeHigh'], pairs),
  ];
}

export function assetSections({ models }: AssetFit): Section[] {
  return models.map((fit) => {
    const errors = errorsOf(fit);
    const finding = errors
      ? [
          `On ${counted(errors.quotes, 'quote')}, the model’s ${errors.of} is ${fixed(1)(errors.rmseBp)} basis points from the market’s, as a root mean square, and at most ${fixed(1)(errors.largestErrorBp)}.`,
          quoteChart(fit.figures.filter(isQuote)),
        ]
      : [];
    return {
      title: `${SUBJECTS.get(fit.name) ?? fit.name}: ${MODEL_TITLES[fit.model]}`,
      blocks: [
        ...finding,
        ...(fit.ownVolatilities.length > 0 ? [NET_OF_RATES] : []),
        ...parameterTable(fit),
        ...targetTable(fit),
      ],
    };
  });
}

function parameterTable({ parameters }: AssetModelFit): Block[] {
  if (parameters.length === 0) return [];
  const columns = [{ heading: 'Parameter' }, { heading: 'Value', format: significant(5) }, { heading: 'Source' }];
  const rows = parameters.map(({ name, value, fitted, rating }) => [
    rating ? `${rating}: ${name}` : name,
    value,
    sourceOf(fitted),
  ]);
  return [{ kind: 'table', title: 'Parameters', table: { columns, rows } }];
}

function targetTable({ figures }: AssetModelFit): Block[] {
  const rows = figures
    .filter((figure) => !isQuote(figure))
    .map(({ kind, maturity, target, model }) => [kind, maturity, target, model]);
  if (rows.length === 0) return [];
  const columns = [
    { heading: 'Statistic' },
    { heading: 'Maturity', format: String },
    { heading: 'Target', format: percent(3) },
    { heading: 'Model', format: percent(3) },
  ];
  return [{ kind: 'table', title: 'Targets from history', caption: 'After any shocks.', table: { columns, rows } }];
}

/** A smile has a panel for each expiry, and a term structure one for each rating. */
function quoteChart(quotes: readonly FittedFigure[]): Chart {
  const isSmile = quotes.some(({ moneyness = 1 }) => moneyness !== 1);
  const points = quotes.map((quote) => ({
    ...quote,
    x: isSmile ? (quote.moneyness as number) : quote.maturity,
    panel: isSmile ? `${Number(quote.maturity.toFixed(2))}y` : (quote.rating ?? ''),
  }));
  const domain = evenlyChosen(points.map(({ panel }) => panel));
  const shown = points.filter(({ panel }) => domain.includes(panel));
  return {
    kind: 'chart',
    title: `The ${QUOTED[quotes[0].kind]} by ${isSmile ? 'strike' : 'maturity'}`,
    legend: [
      { label: 'Market', colour: COLOURS.middle },
      { label: 'Model', colour: COLOURS.ink },
    ],
    draw: (Plot) => ({
      height: 230,
      marginBottom: 40,
      marginLeft: 50,
      fx: { domain, label: null, padding: 0.15 },
      x: { label: isSmile ? 'Strike over forward' : 'Years', ticks: domain.length > 1 ? 3 : 8 },
      y: { label: null, tickFormat: percent(0, 2), ticks: 5, grid: true, tickSize: 0, inset: 6 },
      marks: [
        Plot.dot(shown, { fx: 'panel', x: 'x', y: 'target', fill: COLOURS.middle, r: 2 }),
        Plot.line(shown, { fx: 'panel', x: 'x', y: 'model', sort: 'x', stroke: COLOURS.ink }),
      ],
    }),
  };
}
