import type { ExposureGaussianProfile, ExposureModelFit, ExposureProfile } from '@tailgrid/contracts';
import { stationaryVariance } from '@tailgrid/market/moving-correlation';
import { describeShockModel, familyOf } from '@tailgrid/market/shocks';
import {
  type Block,
  type Chart,
  COLOURS,
  type DataTable,
  dataTable,
  inPairs,
  percent,
  type Section,
  significant,
} from '@tailgrid/report';
import { currencyOf, factorDriverOf, shockedDriverOf } from '../models/drivers.ts';
import { profileFrame } from './profiles.ts';
import { amountColumns, type Shown, tableBlock, textColumns } from './shown.ts';

const MOST_CHARTS = 4;

interface Parameter {
  readonly driver: string;
  readonly model: string;
  readonly name: string;
  readonly value: number;
}

interface Comparison {
  readonly profile: ExposureProfile;
  readonly gaussian: ExposureGaussianProfile;
}

const fitOf = ({ result }: Shown): ExposureModelFit => result.models?.fit as ExposureModelFit;

const listed = (driver: string, model: string, values: Record<string, number>): Parameter[] =>
  Object.entries(values).map(([name, value]) => ({ driver, model, name, value }));

/** As the run used them, whether given or fitted, with a few figures that follow from them. */
function parametersOf(run: Shown): Parameter[] {
  const { request, book } = run;
  const { curves, shocks } = fitOf(run);
  const ofCurves = curves.flatMap(({ factors }, i) =>
    factors.flatMap(({ axis: _, ...process }, k) =>
      listed(factorDriverOf(currencyOf(request, request.models.curves[i]), k), 'ornsteinUhlenbeck', process),
    ),
  );
  const ofShocks = request.models.shocks.flatMap((choice, i) =>
    describeShockModel(shocks[i], shockedDriverOf(choice, request, book.today, curves)).map((parameter) => ({
      driver: choice.driver,
      model: familyOf(shocks[i]).kind,
      ...parameter,
    })),
  );
  const ofPairs = request.models.correlations.flatMap(({ first, second, ...model }) =>
    listed(`${first} with ${second}`, 'movingCorrelation', {
      ...model,
      longRunSd: model.vol && Math.sqrt(stationaryVariance(model)),
    }),
  );
  return [...ofCurves, ...ofShocks, ...ofPairs];
}

function comparisonsOf({ result }: Shown): Comparison[] {
  return (result.models?.gaussian ?? []).map((gaussian, i) => ({ profile: result.profiles[i], gaussian }));
}

function groupComparisonsOf(run: Shown): Comparison[] {
  const groups = comparisonsOf(run).filter(({ profile }) => profile.scope === 'group');
  return groups.sort((a, b) => b.profile.peakPfe - a.profile.peakPfe);
}

/** For result.json. Absent where the run chose no model. */
export function modelFiguresOf(run: Shown): object | undefined {
  const [parameters, { marginSchedules }] = [parametersOf(run), fitOf(run)];
  const gaussian = groupComparisonsOf(run).map(({ profile, gaussian: { pfe, es } }) => ({
    group: profile.id,
    peakPfe: Math.max(...pfe),
    peakEs: Math.max(...es),
  }));
  return parameters.length + gaussian.length + marginSchedules.length > 0
    ? { parameters, gaussian, marginSchedules }
    : undefined;
}

export function modelTablesOf(run: Shown): DataTable[] {
  const compared = comparisonsOf(run).flatMap(({ profile: { scope, id, points }, gaussian }) =>
    points.map(({ time, ee, pfe, tail }, i) => ({
      scope,
      id,
      time,
      ee,
      gaussianEe: gaussian.ee[i],
      pfe,
      gaussianPfe: gaussian.pfe[i],
      es: tail?.es,
      gaussianEs: gaussian.es[i],
    })),
  );
  const calls = fitOf(run).marginSchedules.flatMap(({ nettingSet, callDays }) =>
    callDays.map((day) => ({ nettingSet, day })),
  );
  return [
    dataTable('model-parameters', ['driver', 'model', 'name', 'value'], parametersOf(run)),
    dataTable(
      'model-comparison',
      ['scope', 'id', 'time', 'ee', 'gaussianEe', 'pfe', 'gaussianPfe', 'es', 'gaussianEs'],
      compared,
    ),
    dataTable('margin-calls', ['nettingSet', 'day'], calls),
  ];
}

function comparisonChart({ profile, gaussian }: Comparison, { amounts }: Shown): Chart {
  const times = profile.points.map(({ time }) => time);
  return {
    kind: 'chart',
    title: amounts.titled(`PFE of ${profile.id}`),
    legend: [
      { label: 'The chosen models', colour: COLOURS.main },
      { label: 'Gaussian', colour: COLOURS.sand },
    ],
    draw: (Plot) => ({
      ...profileFrame(amounts),
      marks: [
        Plot.line(times, { x: times, y: gaussian.pfe, stroke: COLOURS.sand }),
        Plot.line(profile.points, { x: 'time', y: 'pfe', stroke: COLOURS.main }),
      ],
    }),
  };
}

function comparisonBlocks(run: Shown): Block[] {
  const groups = groupComparisonsOf(run);
  if (groups.length === 0) return [];
  const columns = [
    ...textColumns('Group'),
    ...amountColumns(run.amounts, 'Peak PFE', 'Gaussian'),
    { heading: 'Difference', format: percent(1) },
    ...amountColumns(run.amounts, 'Peak ES', 'Gaussian'),
  ];
  const rows = groups.map(({ profile: { id, peakPfe, peakEs }, gaussian }) => {
    const peak = Math.max(...gaussian.pfe);
    return [id, peakPfe, peak, peak > 0 ? peakPfe / peak - 1 : undefined, peakEs, Math.max(...gaussian.es)];
  });
  return [
    'The Gaussian figures come from the same random numbers, with normal shocks and constant correlations.',
    tableBlock(run.amounts.titled('Against the Gaussian model'), 'model-comparison', { columns, rows }),
    ...inPairs(groups.slice(0, MOST_CHARTS).map((group) => comparisonChart(group, run))),
  ];
}

function parameterBlocks(run: Shown): Block[] {
  const rows = parametersOf(run).map(({ driver, model, name, value }) => [driver, model, name, value]);
  const columns = [...textColumns('Driver', 'Model', 'Parameter'), { heading: 'Value', format: significant(4) }];
  return rows.length > 0 ? [tableBlock('Parameters', 'model-parameters', { columns, rows })] : [];
}

function scheduleBlocks(run: Shown): Block[] {
  const rows = fitOf(run).marginSchedules.map(({ nettingSet, callDays, best, even, withoutCalls }, i) => [
    nettingSet,
    run.request.models.marginSchedules[i].objective === 'peakPfe' ? 'Peak PFE' : 'Average EE',
    best,
    even,
    withoutCalls,
    callDays.join(', '),
  ]);
  if (rows.length === 0) return [];
  const columns = [
    ...textColumns('Netting set', 'Objective'),
    ...amountColumns(run.amounts, 'Best days', 'Even spacing', 'No calls'),
    ...textColumns('Business days'),
  ];
  return [
    'Margin schedules are chosen as if the value were normal and had no threshold, and so are the three figures below. The profiles simulate the chosen days under the agreement’s own terms.',
    tableBlock(run.amounts.titled('Margin schedules'), 'margin-calls', { columns, rows }),
  ];
}

export function modelsSection(run: Shown): Section | undefined {
  const blocks = [...comparisonBlocks(run), ...parameterBlocks(run), ...scheduleBlocks(run)];
  return blocks.length > 0 ? { title: 'Models', blocks } : undefined;
}
