import type { RateSettings } from '@tailgrid/market/rates';
import { inBasisPoints, writtenRates } from '@tailgrid/market/report';
import { type Chart, COLOURS, type DataTable, dataTable, fixed, percent, type Section } from '@tailgrid/report';
import type { ShownRun } from './shown-run.ts';

export function shiftFigures({ result }: ShownRun): { shift: number; rmseBp: number; objective: number }[] {
  return result.shiftProfile.map(({ shift, objective, rootMeanSquareError }) => ({
    shift,
    rmseBp: inBasisPoints(rootMeanSquareError),
    objective,
  }));
}

export function shiftTable(run: ShownRun): DataTable {
  const rows = shiftFigures(run).map((figures, i) => ({
    ...(writtenRates(run.result.shiftProfile[i].model as RateSettings) as Record<string, number>),
    ...figures,
  }));
  return dataTable<string>('shift-profile', ['shift', 'rmseBp', 'objective', ...run.rateFit.fitted], rows);
}

export function shiftSection(run: ShownRun): Section | undefined {
  const fits = shiftFigures(run).sort((a, b) => a.shift - b.shift);
  if (fits.length === 0) return undefined;
  const best = fits.reduce((least, fit) => (fit.rmseBp < least.rmseBp ? fit : least));
  const doubt = run.rateFit.swaptions.every(({ strikeOffset }) => strikeOffset === 0)
    ? ' Every quote is at the money, and such quotes say little about the shift.'
    : '';
  const chart: Chart = {
    kind: 'chart',
    title: 'Root mean square error, by shift',
    draw: (Plot) => ({
      height: 200,
      marginBottom: 40,
      x: { label: 'Shift', tickFormat: percent(0, 2), inset: 8 },
      y: { label: 'bp', zero: true, ticks: 5, grid: true, tickSize: 0 },
      marks: [Plot.line(fits, { x: 'shift', y: 'rmseBp', stroke: COLOURS.main, marker: 'dot' })],
    }),
  };
  const finding = `The model was calibrated again at each shift. The error is least at ${percent(0, 2)(best.shift)}, where it is ${fixed(2)(best.rmseBp)} basis points.${doubt}`;
  return { title: 'The fit against the shift', blocks: [finding, chart] };
}
