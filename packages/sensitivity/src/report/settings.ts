import type { SensitivityColumn } from '@tailgrid/contracts';
import { sha256 } from '@tailgrid/engine';
import { type Block, significant } from '@tailgrid/report';
import type { SensitivityRequest } from '../request.ts';
import type { Sweep, SweptInput } from '../sweep/request.ts';

const HASH_DIGITS = 16;
const MOST_LEVELS_LISTED = 8;

const hashOf = (content: Uint8Array | string): string => sha256(content).slice(0, HASH_DIGITS);

function designOf({ design }: Sweep): object {
  return design.grid ? { name: 'grid' } : { name: 'random', ...design.random };
}

export function settingsOf({ seed, methods, confidence, centre, sweep }: SensitivityRequest): object {
  const swept = sweep && { study: sweep.study, design: designOf(sweep), replicates: sweep.replicates };
  return { seed, methods, confidence, centre, sweep: swept };
}

/** Columns and swept requests go by their hashes. */
export function wholeRequestOf({ data, sweep, ...rest }: SensitivityRequest): object {
  const hashed = ({ name, values, labels }: SensitivityColumn): object => ({
    name,
    labels,
    values: hashOf(values.join()),
  });
  if (!sweep) return { ...rest, data: { inputs: data?.inputs.map(hashed), outputs: data?.outputs.map(hashed) } };
  const { variants, outputs, ...others } = sweep;
  const run = hashOf(variants.map(({ request }) => sha256(request)).join());
  return { ...rest, output: outputs, sweep: { ...others, design: designOf(sweep), run } };
}

/** An index means nothing without the ranges that it was measured over. */
export function rangesBlocks({ inputs, correlation }: Sweep): Block[] {
  const pairs = correlation.map(({ between, value }) => `${between.join(' and ')}, ${value}`);
  return [
    {
      kind: 'table',
      title: 'What was varied',
      caption: `Every index depends on these ranges.${pairs.length > 0 ? ` Correlations: ${pairs.join('; ')}.` : ''}`,
      table: {
        columns: [{ heading: 'Input' }, { heading: 'Values' }],
        rows: inputs.map((input) => [input.name, lawOf(input)]),
      },
    },
  ];
}

function lawOf({ values, cases, uniform, logUniform, normal }: SweptInput): string {
  const text = significant(6);
  if (normal) return `Normal, with a mean of ${text(normal.mean)} and a standard deviation of ${text(normal.sd)}`;
  if (uniform.length > 0) return `Uniform, from ${uniform.map(text).join(' to ')}`;
  if (logUniform.length > 0) return `Uniform in the logarithm, from ${logUniform.map(text).join(' to ')}`;
  const levels = [...values.map(text), ...cases.map(({ label }) => label)];
  return levels.length > MOST_LEVELS_LISTED
    ? `${levels.length} values, from ${levels[0]} to ${levels.at(-1)}`
    : levels.join('; ');
}
