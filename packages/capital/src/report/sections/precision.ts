import type { ErrorSources } from '@tailgrid/contracts';
import { type Block, percent, type Section } from '@tailgrid/report';
import { probability, type ShownResult } from '../shown-result.ts';

export function precisionSection(result: ShownResult): Section | undefined {
  if (result.projections === 0) return undefined;
  const { scr, interval, errors, amounts } = result;
  const relative = percent(1);
  const spread =
    scr > 0
      ? `, from ${relative(1 - interval.low / scr)} below the estimate to ${relative(interval.high / scr - 1)} above it`
      : '';
  const finding = `The SCR comes from a simulation, and another seed would give another figure. With ${probability(interval.confidence)} confidence, the model’s exact SCR lies between ${amounts.spoken(interval.low)} and ${amounts.spoken(interval.high)}${spread}. The interval covers the error of the simulation only, not that of the model or its inputs.`;
  return { title: 'How precise the SCR is', blocks: errors ? [finding, sources(errors, result)] : [finding] };
}

function sources({ outer, inner, bias }: ErrorSources, { scr, amounts, steering, validation }: ShownResult): Block {
  const ofProxy = [
    { source: 'Sampling the coming year', kind: 'Standard error', size: outer, remedy: '' },
    { source: 'Validating the proxy, and valuing today', kind: 'Standard error', size: inner, remedy: 'More budget' },
    { source: 'The proxy’s misfit at the quantile', kind: 'Bias', size: bias, remedy: 'A closer proxy' },
  ];
  const steered = [
    { source: 'Sampling the coming year', kind: 'Standard error', size: outer, remedy: 'More budget' },
    { source: 'Valuing each scenario, and today', kind: 'Standard error', size: inner, remedy: 'More budget' },
    { source: 'Noisy values blurring the tail', kind: 'Bias, taken out', size: bias, remedy: 'More budget' },
  ];
  const rows = validation
    ? ofProxy
    : [
        { source: 'Sampling the coming year', kind: 'Standard error', size: outer, remedy: 'More primaries' },
        { source: 'Valuing each scenario, and today', kind: 'Standard error', size: inner, remedy: 'More secondaries' },
        { source: 'Noisy values widening the tail', kind: 'Bias', size: bias, remedy: 'More secondaries' },
      ];
  return {
    kind: 'table',
    title: amounts.titled('Where the error comes from'),
    caption:
      'A primary scenario is one possible year. Its own funds are a mean over secondary scenarios, which run on from there.',
    table: {
      columns: [
        { heading: 'Source' },
        { heading: 'Reduced by' },
        { heading: 'Measure' },
        { heading: 'Amount', format: amounts.bare },
        { heading: 'Of the SCR', format: percent(2) },
      ],
      rows: (steering ? steered : rows).map(({ source, remedy, kind, size }) => [
        source,
        remedy,
        kind,
        size,
        scr > 0 ? size / scr : undefined,
      ]),
    },
  };
}
