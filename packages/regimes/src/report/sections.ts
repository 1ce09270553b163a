import { type Block, counted, fixed, percent, type Section, whole } from '@tailgrid/report';
import { BASELINES } from '../settings.ts';
import { type Curve, chartByDate, chartByExpiry, latentMap, trainingChart } from './charts.ts';
import type { Shown } from './shown.ts';

export const METHOD_LABELS = ['Autoencoder', ...BASELINES.map((count) => `${count} principal components`)];

export function sectionsOf(run: Shown): Section[] {
  return [mapSection, errorSection, surfaceSection, trainingSection].flatMap((section) => section(run) ?? []);
}

function mapSection(run: Shown): Section {
  const history =
    run.dates.length > 1
      ? [chartByDate(run, 'The coordinates by date', ['Axis 1', 'Axis 2'], ({ axis1, axis2 }) => [axis1, axis2])]
      : [];
  const text =
    'Axis 1 rises with the mean volatility, and axis 2 as short expiries gain on long ones. Coordinates compare only within one model.';
  return { title: 'Regimes', blocks: [text, latentMap(run), ...history] };
}

function errorSection(run: Shown): Section | undefined {
  const sets = Object.entries(run.scores).filter(([, scores]) => scores.length > 0);
  if (sets.length === 0) return undefined;
  const table: Block = {
    kind: 'table',
    title: 'Errors of rebuilt quotes',
    caption: 'The mean absolute error, and the root mean square relative error. No method has seen a test date.',
    table: {
      columns: [
        { heading: 'Method' },
        ...sets.flatMap(([role]) => [
          { heading: `On ${role} dates, bp`, format: fixed(2) },
          { heading: 'Relative', format: percent(2) },
        ]),
      ],
      rows: METHOD_LABELS.map((label, i) => [
        label,
        ...sets.flatMap(([, scores]) => [scores[i].errorBp, scores[i].rmsre]),
      ]),
    },
  };
  const byDate =
    run.dates.length > 1
      ? [chartByDate(run, 'Mean absolute error by date, in bp', METHOD_LABELS.slice(0, 3), ({ errorsBp }) => errorsBp)]
      : [];
  const worst = run.surfaces
    .filter(({ kind }) => kind === 'rebuilt')
    .map(({ name, volatilities }) =>
      chartByExpiry(run, `The ${run.scores.test.length > 0 ? 'test ' : ''}date rebuilt worst: ${name}`, [
        { label: 'Quoted', volatilities: run.dates.find(({ date }) => date === name)?.quotes ?? [] },
        { label: 'Rebuilt', volatilities },
      ]),
    );
  return { title: 'What two coordinates keep', blocks: [table, ...byDate, ...worst] };
}

function surfaceSection(run: Shown): Section | undefined {
  const { interpolate } = run.request;
  const chartOf = (kind: string, title: string, labelOf: (name: string) => string | undefined): Block[] => {
    const curves: Curve[] = run.surfaces
      .filter((surface) => surface.kind === kind)
      .map(({ name, volatilities }) => ({ label: labelOf(name), volatilities }));
    return curves.length > 0 ? [chartByExpiry(run, title, curves)] : [];
  };
  const endOf = (name: string) =>
    name === '1' ? interpolate?.from : name === String(interpolate?.points) ? interpolate?.to : undefined;
  const blocks = [
    ...chartOf('decoded', 'Decoded points', (name) => name),
    ...chartOf('interpolated', 'From one date to another', endOf),
    ...chartOf('sampled', 'The first samples from the prior', () => undefined),
  ];
  return blocks.length > 0 ? { title: 'New surfaces', blocks } : undefined;
}

function trainingSection({ training, model }: Shown): Section | undefined {
  if (!training?.best) return undefined;
  const text = `The network has ${counted(model.weights.length, 'weight')}. Those after step ${whole(training.best.step)} rebuilt the validation dates best, and are kept.`;
  return { title: 'Training', blocks: [text, trainingChart(training)] };
}
