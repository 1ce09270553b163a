import type { OutputSummary, SensitivityResult } from '@tailgrid/contracts';
import { counted, type Fact, type Headline, type Presentation, percent, type Section } from '@tailgrid/report';
import { extentOf } from '../columns.ts';
import type { SensitivityRequest } from '../request.ts';
import { designFor } from '../sweep/runs.ts';
import { centredBlocks, placedPoints, referenceText } from './centred.ts';
import { copulaBlocks } from './copulas.ts';
import { curveBlocks } from './curves.ts';
import { rankingBlocks } from './ranking.ts';
import { rangesBlocks, settingsOf, wholeRequestOf } from './settings.ts';
import {
  formatFor,
  indexText,
  isInformation,
  METHOD_TITLES,
  type RankedIndex,
  rankingsOf,
  type Shown,
  shown,
} from './shown.ts';
import { tablesOf } from './tables.ts';

const MOST_INPUTS_NAMED = 6;
const MOST_OUTPUTS_SHOWN = 20;
const MOST_HEADLINES = 3;

export function presentSensitivity(request: SensitivityRequest, sensitivity: SensitivityResult): Presentation {
  const result = shown(request, sensitivity);
  const outputs = result.outputs.slice(0, MOST_OUTPUTS_SHOWN);
  const rest =
    result.outputs.length > outputs.length
      ? [`The first ${outputs.length} outputs are shown; the tables hold all.`]
      : [];
  return {
    title: 'Sensitivity analysis',
    figures: {
      points: result.points,
      runs: request.sweep && runsOf(request),
      outputs: result.outputs,
      indices: result.indices.map(withName),
      regressions: result.regressions,
    },
    settings: settingsOf(request),
    request: wholeRequestOf(request),
    summary: () => [
      { label: 'Points', value: sourceOf(result) },
      ...outputs.flatMap((output) => summaryOf(result, output)),
    ],
    tables: () => tablesOf(result),
    report: () => ({
      subtitle: sourceOf(result),
      headlines: headlinesOf(result),
      opening: [...(request.sweep ? rangesBlocks(request.sweep) : []), ...rest],
      sections: outputs.flatMap(({ output }) => sectionsOf(result, output)),
    }),
  };
}

/** So that `diff` compares an index with itself, and not with whichever has taken its rank. */
function withName(index: RankedIndex): RankedIndex & { name: string } {
  return { name: `${index.method} of ${index.input} on ${index.output}`, ...index };
}

const runsOf = (request: SensitivityRequest): number => designFor({ request }).runs * (request.sweep?.replicates ?? 0);

function sourceOf({ request, points }: Shown): string {
  const { sweep } = request;
  if (!sweep) return `${counted(points, 'row')} of a table`;
  const design = sweep.design.grid ? `${counted(points, 'point')} of a grid` : counted(points, 'random point');
  return `${design}, in ${counted(runsOf(request), `${sweep.study} run`)}`;
}

function rangeText({ minimum, maximum }: OutputSummary): string {
  return `from ${[minimum, maximum].map(formatFor(maximum - minimum)).join(' to ')}`;
}

const meanText = ({ mean, minimum, maximum }: OutputSummary): string => formatFor(maximum - minimum)(mean);

function summaryOf(result: Shown, summary: OutputSummary): Fact[] {
  const { output } = summary;
  const named = ({ input, value, threshold }: RankedIndex): string =>
    `${input} ${indexText(value)}${threshold !== undefined && value <= threshold ? ' (within chance)' : ''}`;
  const rankings = rankingsOf(result, output).map((ranking) => ({
    label: `  ${ranking[0].method}`,
    value:
      ranking.slice(0, MOST_INPUTS_NAMED).map(named).join(', ') + (ranking.length > MOST_INPUTS_NAMED ? ', ...' : ''),
  }));
  const fits = result.regressions
    .filter((regression) => regression.output === output)
    .map(({ r2, heldOutR2 }) => ({
      label: '  all inputs',
      value: `R² ${indexText(r2)}${heldOutR2 === undefined ? '' : `, held out ${indexText(heldOutR2)}`}`,
    }));
  return [
    { label: output, value: `mean ${meanText(summary)}, ${rangeText(summary)}` },
    ...rankings,
    ...fits,
    ...centredFacts(result, output),
  ];
}

function centredFacts(result: Shown, output: string): Fact[] {
  const { centre } = result.request;
  const changes = placedPoints(result).flatMap((point) =>
    point.output === output ? (point.relativeChange ?? []) : [],
  );
  if (!centre || changes.length === 0) return [];
  return [
    {
      label: '  centred',
      value: `${extentOf(changes).map(percent(2)).join(' to ')}, against ${referenceText(centre)}`,
    },
  ];
}

function headlinesOf(result: Shown): Headline[] {
  const [first] = result.outputs;
  const leaders = rankingsOf(result, first.output).map(([{ method, input, value }]) => ({
    label: METHOD_TITLES[method],
    value: indexText(value),
    unit: isInformation(method) ? 'nats' : undefined,
    detail: `${input} comes first`,
  }));
  return [{ label: `Mean of ${first.output}`, value: meanText(first), detail: rangeText(first) }, ...leaders].slice(
    0,
    MOST_HEADLINES,
  );
}

function sectionsOf(result: Shown, output: string): Section[] {
  return [
    { title: `What moves ${output}`, blocks: rankingBlocks(result, output) },
    { title: `How ${output} responds`, blocks: [...centredBlocks(result, output), ...curveBlocks(result, output)] },
    { title: `Copulas of ${output}`, blocks: copulaBlocks(result, output) },
  ].filter(({ blocks }) => blocks.length > 0);
}
