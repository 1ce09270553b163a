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

/** What each of a method's three errors comes from, and what reduces it. */
type Account = Record<keyof ErrorSources, [source: string, remedy: string]>;

const YEAR = 'Sampling the coming year';
const VALUATION = 'Valuing each scenario, and today';
const WIDENING = 'Noisy values widening the tail';
const BUDGET = 'More budget';

function accountOf({ method, validation, splitting }: ShownResult): Account {
  if (validation) {
    return {
      outer: [YEAR, ''],
      inner: ['Validating the proxy, and valuing today', BUDGET],
      bias: ['The proxy’s misfit at the quantile', 'A closer proxy'],
    };
  }
  const bias = splitting ? 'The secondaries that the particles shared' : WIDENING;
  const forValuation = method === 'full' ? 'More secondaries' : BUDGET;
  return {
    outer: [YEAR, method === 'full' ? 'More primaries' : BUDGET],
    inner: [VALUATION, forValuation],
    bias: [bias, forValuation],
  };
}

function sources(errors: ErrorSources, result: ShownResult): Block {
  const { scr, amounts } = result;
  const account = accountOf(result);
  const measures = {
    outer: 'Standard error',
    inner: 'Standard error',
    bias: result.biasIsTakenOut ? 'Bias, taken out' : 'Bias',
  };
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
      rows: (['outer', 'inner', 'bias'] as const).map((error) => [
        ...account[error],
        measures[error],
        errors[error],
        scr > 0 ? errors[error] / scr : undefined,
      ]),
    },
  };
}
