import { checksFact } from '@tailgrid/alm/report';
import {
  alignedFacts,
  type Block,
  decimalsFor,
  type Fact,
  type Format,
  fixed,
  type Headline,
  percent,
  whole,
} from '@tailgrid/report';
import { compressionFacts } from './sections/compression.ts';
import { oddsOf, probability, type ShownResult } from './shown-result.ts';

const NO_RATIO = 'the SCR is not positive';

/** Rounded down, so that a fund just short of its capital never shows 100%. */
const ratio: Format = (value) => percent(1)(Math.floor(1000 * value + 1e-9) / 1000);

/** For a terminal: amounts in full, aligned on their last digit. */
export function summaryOf(result: ShownResult): Fact[] {
  const { scr, ownFunds0, solvencyRatio, expectedShortfall, projections, level, checks } = result;
  const amount = fixed(decimalsFor(result.typicalAmount));
  const ownFundsError = result.valuation?.ownFundsStandardError;
  const lines = [
    [`SCR at ${probability(level)}`, amount(scr), intervalText(result, amount)],
    ['Own funds', amount(ownFunds0), ownFundsError ? `standard error ${amount(ownFundsError)}` : ''],
    ['Solvency ratio', ...(solvencyRatio === undefined ? ['none', NO_RATIO] : [ratio(solvencyRatio), ''])],
    ...(expectedShortfall === undefined ? [] : [['Expected shortfall', amount(expectedShortfall), '']]),
    ['Projections', whole(projections), `${result.model} model, ${result.method} method`],
  ];
  const facts = alignedFacts(lines.map(([label, figure, remark]) => ({ label, figure, remark })));
  return [...facts, ...compressionFacts(result, amount), ...(checks ? [checksFact(checks, 'secondaries')] : [])];
}

export function headlinesOf(result: ShownResult): Headline[] {
  const { scr, ownFunds0, solvencyRatio, expectedShortfall, level } = result;
  const { bare, unit } = result.amounts;
  const detail = `mean loss in the worst ${probability(1 - level)}`;
  return [
    { label: 'Capital requirement (SCR)', value: bare(scr), unit, detail: intervalText(result, bare) },
    { label: 'Own funds', value: bare(ownFunds0), unit, detail: 'today, at market value' },
    solvencyRatio === undefined
      ? { label: 'Solvency ratio', value: 'none', detail: NO_RATIO }
      : { label: 'Solvency ratio', value: ratio(solvencyRatio), detail: 'own funds over the SCR' },
    ...(expectedShortfall === undefined
      ? []
      : [{ label: 'Expected shortfall', value: bare(expectedShortfall), unit, detail }]),
  ];
}

/** The finding in plain words. */
export function openingOf(result: ShownResult): Block[] {
  return [`${requirementText(result)} ${coverText(result)}`];
}

function intervalText({ interval: { confidence, low, high }, projections }: ShownResult, amount: Format): string {
  if (projections === 0) return 'in closed form';
  return `${probability(confidence)} interval ${amount(low)} to ${amount(high)}`;
}

function requirementText({ scr, level, amounts, standardFormula }: ShownResult): string {
  if (standardFormula) {
    const basic = standardFormula.modules?.parts.find(({ name }) => name === 'basicScr');
    const shocks = `The standard formula’s shocks to markets and policies, taken together, ask for capital of ${amounts.spoken(basic?.capital ?? scr)}.`;
    return basic ? `${shocks} The amounts given beside them bring the SCR to ${amounts.spoken(scr)}.` : shocks;
  }
  const badYear = `a year so bad that it comes ${oddsOf(level)}`;
  return scr > 0
    ? `In ${badYear}, own funds would fall by ${amounts.spoken(scr)} in today’s money: that loss is the solvency capital requirement.`
    : `Even in ${badYear}, own funds would not fall, so the model asks for no capital.`;
}

function coverText({ scr, interval, ownFunds0, valuation, amounts: { spoken } }: ShownResult): string {
  if (ownFunds0 < 0) return `Own funds are already negative today, at ${spoken(ownFunds0)}.`;
  if (scr <= 0) return `They stand at ${spoken(ownFunds0)} today.`;
  const cover =
    ownFunds0 >= scr
      ? `cover it with ${spoken(ownFunds0 - scr)} to spare`
      : `fall short of it by ${spoken(scr - ownFunds0)}`;
  const margin = 2 * (valuation?.ownFundsStandardError ?? 0);
  const doubtful = ownFunds0 + margin > interval.low && ownFunds0 - margin < interval.high;
  return `Today’s own funds ${cover}${doubtful ? ', which is within the error of the simulation' : ''}.`;
}
