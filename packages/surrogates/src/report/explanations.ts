import type { EffectCurve, EffectSurface, ModelExplanation, PairInteraction } from '@tailgrid/contracts';
import { type Block, type Chart, COLOURS, counted, inPairs, percent, type Section, thinned } from '@tailgrid/report';
import { barChart, figure, type Line, lineChart } from './charts.ts';

/** An H² below this is rounding, which a map would draw in full colour. */
const ROUNDING = 1e-12;

/** Models that were explained on the same rows and points. The first is the reference. */
export interface NamedExplanation extends ModelExplanation {
  readonly model: string;
}

/** `output` is what the models give: "risk weight". */
export function explanationSections(explained: readonly NamedExplanation[], output: string): Section[] {
  return [effectsSection(explained, output), interactionsSection(explained), pointsSection(explained, output)].filter(
    ({ blocks }) => blocks.length > 0,
  );
}

/** Each input's share of the total increase. Noise can make an idle input's increase negative, and that counts as 0. */
export function permutationShares({ importances }: ModelExplanation): number[] {
  const increases = importances.map(({ increase }) => Math.max(0, increase));
  const total = increases.reduce((sum, increase) => sum + increase, 0);
  return increases.map((increase) => increase && increase / total);
}

export function importanceChart(explained: readonly NamedExplanation[]): Chart {
  return barChart(
    {
      title: 'Permutation importance',
      caption: `Each input’s share of the squared error that shuffling the inputs adds, over ${counted(explained[0].rows, 'row')}.`,
    },
    explained[0].importances.map(({ input }) => input),
    explained.map((one) => ({ label: one.model, values: permutationShares(one) })),
    percent(0),
  );
}

function effectsSection(explained: readonly NamedExplanation[], output: string): Section {
  const linesOf = (input: string, method: 'partialDependence' | 'localEffects'): Line[] =>
    explained.map(({ model, effects }) => ({
      label: model,
      points: pointsOf(effects.find((effect) => effect.input === input)?.[method]),
    }));
  const charts = explained[0].effects
    .filter(({ partialDependence }) => pointsOf(partialDependence).length > 1)
    .flatMap(({ input }) => [
      lineChart({ title: `Partial dependence on ${input}` }, input, linesOf(input, 'partialDependence')),
      lineChart({ title: `Accumulated local effects of ${input}` }, input, linesOf(input, 'localEffects')),
    ]);
  const introduction = `Partial dependence is the mean ${output} when every row is given one value of an input. Accumulated local effects move each row only within its own bin, so they also hold where inputs are correlated. They are centred on 0, and any band is a 95% bootstrap of the rows.`;
  return { title: 'The effect of each input', blocks: charts.length > 0 ? [introduction, ...inPairs(charts)] : [] };
}

function pointsOf(curve: EffectCurve | undefined): Line['points'] {
  return curve?.at.map((x, i) => ({ x, y: curve.values[i], low: curve.lows[i], high: curve.highs[i] })) ?? [];
}

function interactionsSection(explained: readonly NamedExplanation[]): Section {
  const [{ model, effects, pairs }] = explained;
  if (pairs.length === 0) return { title: '', blocks: [] };
  const withOthers = effects.map(({ input }) => [
    `${input} with all others`,
    ...explained.map((one) => one.effects.find((effect) => effect.input === input)?.interaction),
  ]);
  const ofPairs = pairs.map(({ first, second }) => [
    `${first} with ${second}`,
    ...explained.map((one) => one.pairs.find((pair) => pair.first === first && pair.second === second)?.interaction),
  ]);
  const table: Block = {
    kind: 'table',
    title: 'Friedman’s H²',
    caption:
      'The share of a variance that effects added one by one leave unexplained: 0 where there is no interaction.',
    table: {
      columns: [{ heading: 'Inputs' }, ...explained.map((one) => ({ heading: one.model, format: percent(2) }))],
      rows: [...withOthers, ...ofPairs],
    },
  };
  const surfaces = pairs
    .filter(({ interaction }) => interaction > ROUNDING)
    .flatMap((pair) => [
      ...surfaceChart(`Partial dependence (${model})`, pair, pair.partialDependence),
      ...surfaceChart(`Local effects of the pair alone (${model})`, pair, pair.localEffects),
    ]);
  return { title: 'Inputs that act together', blocks: [table, ...inPairs(surfaces)] };
}

/** Quantiles crowd together, so the cells are drawn of one size. */
function surfaceChart(title: string, names: PairInteraction, surface: EffectSurface | undefined): Chart[] {
  if (!surface) return [];
  const { first, second, values } = surface;
  const cells = values.map((value, i) => ({ x: Math.floor(i / second.length), y: i % second.length, value }));
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const axisOf = (label: string, at: readonly number[], most: number) => ({
    label,
    ticks: thinned([...at.keys()], most),
    tickFormat: (i: number) => figure(at[i]),
  });
  return [
    {
      kind: 'chart',
      title,
      legend: [
        { label: figure(low), colour: COLOURS.main },
        { label: figure(high), colour: COLOURS.adverse },
      ],
      draw: (Plot) => ({
        height: 240,
        marginTop: 20,
        marginLeft: 70,
        padding: 0,
        x: axisOf(names.first, first, 3),
        y: { ...axisOf(names.second, second, 5), reverse: true, labelAnchor: 'top' },
        color: {
          type: 'linear',
          domain: [low, (low + high) / 2, high],
          range: [COLOURS.main, '#f4f1ea', COLOURS.adverse],
        },
        marks: [Plot.cell(cells, { x: 'x', y: 'y', fill: 'value', shapeRendering: 'crispEdges' })],
      }),
    },
  ];
}

function pointsSection(explained: readonly NamedExplanation[], output: string): Section {
  const blocks = explained[0].points.flatMap(({ id, prediction, base, inputs }, index): Block[] => {
    const byModel = explained.map(({ model, points }) => ({ model, ...points[index] }));
    const chart = barChart(
      {
        title: `SHAP values: ${id}`,
        caption: `They lead from the mean ${output}, ${figure(base)}, to this one’s, ${figure(prediction)} (${explained[0].model}).`,
      },
      inputs.map(({ input, value }) => `${input} = ${figure(value)}`),
      byModel.map((one) => ({ label: one.model, values: one.inputs.map(({ shap }) => shap) })),
    );
    const slopes: Block = {
      kind: 'table',
      title: `LIME’s slopes: ${id}`,
      caption: `The change in ${output} for one unit of each input, by a linear fit around the point.`,
      table: {
        columns: [{ heading: 'Input' }, ...byModel.map(({ model }) => ({ heading: model, format: figure }))],
        rows: [
          ...inputs.map(({ input }, i) => [input, ...byModel.map((one) => one.inputs[i].slope)]),
          ['Local R²', ...byModel.map(({ localR2 }) => localR2)],
        ],
        totals: [inputs.length],
      },
    };
    return [chart, slopes];
  });
  return { title: 'Single predictions', blocks };
}
