import type { RateFit, SwaptionFit } from '@tailgrid/contracts';
import {
  type Block,
  type Chart,
  COLOURS,
  counted,
  type DataTable,
  dataTable,
  fixed,
  type Section,
  significant,
} from '@tailgrid/report';
import { fitErrorsOf } from '../rates/calibration.ts';
import { familyOf } from '../rates/families.ts';
import type { RateSettings } from '../rates/settings.ts';
import { writtenRates } from './written.ts';

export const inBasisPoints = (rate: number): number => rate * 1e4;

const MOST_PANELS = 6;

export function titleOf({ model }: RateFit): string {
  return familyOf(model as RateSettings).title;
}

export function calibrationFigures({ swaptions, fitted, objective }: RateFit) {
  if (swaptions.length === 0) return undefined;
  const { rootMeanSquare, meanAbsolute, largest } = fitErrorsOf(swaptions);
  return {
    quotes: swaptions.length,
    fitted,
    objective,
    rmseBp: inBasisPoints(rootMeanSquare),
    meanErrorBp: inBasisPoints(meanAbsolute),
    largestErrorBp: inBasisPoints(largest),
  };
}

/** `rates` can be copied into a run file. */
export function rateFigures(fit: RateFit): object {
  return { rates: writtenRates(fit.model as RateSettings), calibration: calibrationFigures(fit) };
}

function parametersIn({ model, fitted }: RateFit): { parameter: string; value: number; source: string }[] {
  return Object.entries(writtenRates(model as RateSettings)).flatMap(([parameter, value]) =>
    typeof value === 'number' ? { parameter, value, source: fitted.includes(parameter) ? 'calibrated' : 'given' } : [],
  );
}

function quotesIn({ swaptions }: RateFit): (SwaptionFit & { errorBp: number })[] {
  return swaptions.map((quote) => ({
    ...quote,
    errorBp: inBasisPoints(quote.modelVolatility - quote.marketVolatility),
  }));
}

export function calibrationTables(fit: RateFit): DataTable[] {
  const columns = ['expiry', 'tenor', 'strikeOffset', 'marketVolatility', 'modelVolatility', 'errorBp'] as const;
  return [
    dataTable('rate-parameters', ['parameter', 'value', 'source'], parametersIn(fit)),
    dataTable('swaption-fit', columns, quotesIn(fit)),
  ];
}

export function calibrationSection(fit: RateFit): Section {
  const errors = calibrationFigures(fit);
  const parameters: Block = {
    kind: 'table',
    title: `Parameters: ${titleOf(fit)}`,
    table: {
      columns: [{ heading: 'Parameter' }, { heading: 'Value', format: significant(5) }, { heading: 'Source' }],
      rows: parametersIn(fit).map(Object.values),
    },
  };
  if (!errors)
    return {
      title: 'The model of rates',
      blocks: ['No swaptions were given, so nothing ties its volatility to the market.', parameters],
    };
  const bp = fixed(1);
  const finding = `On ${counted(errors.quotes, 'swaption')}, the model’s normal volatility is ${bp(errors.rmseBp)} basis points from the market’s, as a root mean square, and at most ${bp(errors.largestErrorBp)}.`;
  return {
    title: 'The model of rates against swaptions',
    blocks: [finding, parameters, ...surface(fit), ...smiles(fit)],
  };
}

function surface(fit: RateFit): Chart[] {
  const quotes = quotesIn(fit).filter(({ strikeOffset }) => strikeOffset === 0);
  if (quotes.length === 0) return [];
  const reach = Math.max(1, ...quotes.map(({ errorBp }) => Math.abs(errorBp)));
  const errorMap: Chart = {
    kind: 'chart',
    title: 'Error at the money: model less market',
    caption: `The deepest colour is ${fixed(1)(reach)} basis points of normal volatility.`,
    legend: [
      { label: 'Model too low', colour: COLOURS.main },
      { label: 'Model too high', colour: COLOURS.adverse },
    ],
    draw: (Plot) => ({
      height: 80 + 12 * new Set(quotes.map(({ expiry }) => expiry)).size,
      marginBottom: 40,
      x: { type: 'band', label: 'Tenor', tickSize: 0, padding: 0.04 },
      y: { type: 'band', label: 'Expiry', tickSize: 0, padding: 0.04 },
      color: { type: 'linear', domain: [-reach, 0, reach], range: [COLOURS.main, '#f6f7f9', COLOURS.adverse] },
      marks: [Plot.cell(quotes, { x: 'tenor', y: 'expiry', fill: 'errorBp' })],
    }),
  };
  const points = quotes.map((quote) => ({ ...quote, panel: `${quote.tenor}-year swap`, x: quote.expiry }));
  return [
    panels(
      'Volatility at the money, by expiry',
      'Expiry',
      points.sort((a, b) => a.tenor - b.tenor),
    ),
    errorMap,
  ];
}

function smiles({ swaptions }: RateFit): Chart[] {
  const points = swaptions.map((quote) => ({
    ...quote,
    panel: `${quote.expiry}y x ${quote.tenor}y`,
    x: inBasisPoints(quote.strikeOffset),
  }));
  const withSmile = new Set(points.filter(({ x }) => x !== 0).map(({ panel }) => panel));
  if (withSmile.size === 0) return [];
  return [
    panels(
      'Volatility by strike',
      'Strike less swap rate, in basis points',
      points.filter(({ panel }) => withSmile.has(panel)),
    ),
  ];
}

/** A few of the names of panels, from the first to the last. */
export function evenlyChosen(names: readonly string[]): string[] {
  const all = [...new Set(names)];
  const count = Math.min(MOST_PANELS, all.length);
  return Array.from({ length: count }, (_, i) => all[Math.round((i * (all.length - 1)) / Math.max(1, count - 1))]);
}

/** Market against model, in a few panels chosen evenly from all. */
function panels(title: string, label: string, points: readonly (SwaptionFit & { panel: string; x: number })[]): Chart {
  const domain = evenlyChosen(points.map(({ panel }) => panel));
  const shown = points.filter(({ panel }) => domain.includes(panel));
  return {
    kind: 'chart',
    title,
    legend: [
      { label: 'Market', colour: COLOURS.middle },
      { label: 'Model', colour: COLOURS.ink },
    ],
    draw: (Plot) => ({
      height: 230,
      marginBottom: 40,
      fx: { domain, label: null, padding: 0.15 },
      x: { label, ticks: shown.some(({ x }) => x < 0) ? 2 : 3, inset: 10 },
      y: { label: 'bp', ticks: 5, grid: true, tickSize: 0, inset: 6 },
      marks: [
        Plot.dot(shown, {
          fx: 'panel',
          x: 'x',
          y: (quote) => inBasisPoints(quote.marketVolatility),
          fill: COLOURS.middle,
          r: 2,
        }),
        Plot.line(shown, {
          fx: 'panel',
          x: 'x',
          y: (quote) => inBasisPoints(quote.modelVolatility),
          stroke: COLOURS.ink,
        }),
      ],
    }),
  };
}
