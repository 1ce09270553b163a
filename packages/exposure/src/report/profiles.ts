import type { ExposurePoint, ExposureProfile } from '@tailgrid/contracts';
import { type Block, type Chart, COLOURS, inPairs, type Section, significant } from '@tailgrid/report';
import { peakOf } from '../measures/profile.ts';
import { share, years } from './overview.ts';
import { amountColumns, profilesIn, type Shown, tableBlock, textColumns } from './shown.ts';

const MOST_CHARTS = 6;

/** Up to the first point at which nothing is left. */
function whileAlive({ points, maturity }: ExposureProfile): ExposurePoint[] {
  const last = points.findIndex(({ time, ee }) => time >= maturity && ee === 0);
  return last < 0 ? points : points.slice(0, last + 1);
}

function profileChart(profile: ExposureProfile, { result, amounts }: Shown): Chart {
  const points = whileAlive(profile).map(({ tail, ...point }) => ({ ...point, ...tail }));
  const end = points[points.length - 1].time;
  const limits = result.limits
    .filter(({ group, from }) => profile.scope === 'group' && group === profile.id && from < end)
    .map(({ limit, from, until = end }) => ({ limit, from, until: Math.min(until, end) }));
  const exact =
    profile.scope === 'trade'
      ? points.flatMap(({ time, closedForm }) => (closedForm ? { ...closedForm, time } : []))
      : [];
  return {
    kind: 'chart',
    title: amounts.titled(profile.id),
    legend: [
      { label: 'Expected shortfall', colour: COLOURS.sand },
      { label: 'PFE', colour: COLOURS.main },
      { label: 'EE', colour: COLOURS.middle },
      ...(limits.length > 0 ? [{ label: 'Limit', colour: COLOURS.adverse }] : []),
      ...(exact.length > 0 ? [{ label: 'Closed form', colour: COLOURS.ink }] : []),
    ],
    draw: (Plot) => ({
      ...profileFrame(amounts),
      marks: [
        Plot.areaY(points, {
          x: 'time',
          y1: ({ low, pfe }) => low ?? pfe,
          y2: ({ high, pfe }) => high ?? pfe,
          fill: COLOURS.pale,
        }),
        Plot.areaY(points, {
          x: 'time',
          y1: ({ ee, eeError }) => Math.max(ee - 2 * eeError, 0),
          y2: ({ ee, eeError }) => ee + 2 * eeError,
          fill: COLOURS.pale,
        }),
        Plot.line(points, { x: 'time', y: 'es', stroke: COLOURS.sand }),
        Plot.line(points, { x: 'time', y: 'pfe', stroke: COLOURS.main }),
        Plot.line(points, { x: 'time', y: 'ee', stroke: COLOURS.middle }),
        ...['pfe', 'ee'].map((y) => Plot.dot(exact, { x: 'time', y, fill: COLOURS.ink, r: 1.2 })),
        Plot.ruleY(limits, {
          y: 'limit',
          x1: 'from',
          x2: 'until',
          stroke: COLOURS.adverse,
          strokeDasharray: '5 3',
          strokeWidth: 1.5,
        }),
      ],
    }),
  };
}

function measuresTable(title: string, profiles: readonly ExposureProfile[], { amounts }: Shown): Block {
  return tableBlock(amounts.titled(title), 'measures', {
    columns: [
      ...textColumns(''),
      ...amountColumns(amounts, 'Value', 'Exposure today', 'Effective EPE', 'EAD', 'Peak ES', 'Peak PFE'),
      { heading: 'In years', format: years },
    ],
    rows: profiles.map((row) => [
      row.id,
      row.markToMarket,
      row.currentExposure,
      row.effectiveEpe,
      row.ead,
      row.peakEs,
      row.peakPfe,
      row.peakPfeTime,
    ]),
  });
}

const chartsOf = (profiles: readonly ExposureProfile[], run: Shown): Block[] =>
  inPairs(
    profiles
      .filter(({ peakEs }) => peakEs > 0)
      .slice(0, MOST_CHARTS)
      .map((profile) => profileChart(profile, run)),
  );

export function groupsSection(run: Shown): Section {
  const { request, result, groups } = run;
  const counterparties = profilesIn(result, 'counterparty');
  return {
    title: 'Exposure by group',
    blocks: [
      `Exposure is what a default would cost, after netting and collateral. The band around the PFE is its ${share(request.confidence)} interval, and that around the expected exposure (EE) is two standard errors.`,
      measuresTable('Groups', groups, run),
      ...chartsOf(groups, run),
      ...(counterparties.length > groups.length ? [measuresTable('Counterparties', counterparties, run)] : []),
      measuresTable('Netting sets', profilesIn(result, 'nettingSet'), run),
    ],
  };
}

export function tradesSection(run: Shown): Section | undefined {
  const trades = profilesIn(run.result, 'trade');
  if (trades.length === 0) return undefined;
  return {
    title: 'Trades, each on its own',
    blocks: ['Without netting or collateral.', measuresTable('Trades', trades, run), ...chartsOf(trades, run)],
  };
}

export function scenariosSection({ groups }: Shown): Section | undefined {
  const rows = groups.flatMap(({ id, factors, points }) => {
    const { time, tail, factorValues } = peakOf(points);
    const shownValue = (value: number, i: number): string =>
      /\.rate\.\d+y$/.test(factors[i]) ? `${significant(3)(100 * value)}%` : significant(5)(value);
    const market = factorValues.map((value, i) => `${factors[i]} ${shownValue(value, i)}`).join(', ');
    return market ? [[id, time, tail?.path, market]] : [];
  });
  if (rows.length === 0) return undefined;
  const columns = [
    ...textColumns('Group'),
    { heading: 'In years', format: years },
    { heading: 'Path', format: String },
    ...textColumns('Market'),
  ];
  return {
    title: 'The scenario behind each peak',
    blocks: [
      'The market on the path that stands at the rank of the PFE. Where several factors matter, other markets give the same exposure.',
      tableBlock('At the peak PFE', 'pfe-scenarios', { columns, rows }),
    ],
  };
}

export function convergenceSection({ result: { convergence }, amounts }: Shown): Section | undefined {
  if (!convergence) return undefined;
  const columns = [
    { heading: 'Paths', format: significant(9) },
    ...textColumns('Estimator'),
    ...amountColumns(amounts, 'Mean', 'Standard deviation', 'Width of the interval'),
  ];
  const rows = convergence.spreads.map((row) => [
    row.paths,
    row.estimator,
    row.mean,
    row.standardDeviation,
    row.meanIntervalWidth,
  ]);
  return {
    title: 'Convergence',
    blocks: [
      `The PFE of ${convergence.group} at ${years(convergence.time)} years, estimated again and again on fresh paths.`,
      tableBlock(amounts.titled('Over independent runs'), 'convergence', { columns, rows }),
    ],
  };
}

/** The size and the axes of a chart of amounts over time. */
export function profileFrame(amounts: Shown['amounts']) {
  return {
    height: 220,
    marginTop: 10,
    marginLeft: 60,
    x: { label: 'Years', ticks: 6 },
    y: { label: null, tickFormat: amounts.tick, ticks: 5, grid: true, tickSize: 0, zero: true },
  };
}
