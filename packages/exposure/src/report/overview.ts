import type { ExposureAdjustment } from '@tailgrid/contracts';
import { sum } from '@tailgrid/numerics';
import {
  alignedFacts,
  type Block,
  counted,
  decimalsFor,
  type Fact,
  type Format,
  fixed,
  type Headline,
  percent,
  significant,
  whole,
} from '@tailgrid/report';
import { peakOf } from '../measures/profile.ts';
import type { Shown } from './shown.ts';

export const share: Format = percent(0, 4);
export const years: Format = significant(3);

/** Over all counterparties. Absent if none has it. */
export function totalOf({ result }: Shown, figure: keyof ExposureAdjustment): number | undefined {
  const values = result.adjustments.flatMap((row) => (row.scope === 'counterparty' ? (row[figure] ?? []) : []));
  return values.length > 0 ? sum(values as number[]) : undefined;
}

function linesOf(run: Shown, amount: Format): { label: string; figure: string; remark: string }[] {
  const { request, groups } = run;
  const [top, cva] = [groups[0], totalOf(run, 'cva')];
  const worst = groups.reduce((most, group) => (group.peakEs > most.peakEs ? group : most));
  const { low, high } = peakOf(top.points).tail ?? {};
  const interval = low === undefined || high === undefined ? '' : `, ${amount(low)} to ${amount(high)}`;
  const ead = sum(run.result.profiles.filter(({ scope }) => scope === 'nettingSet').map((set) => set.ead));
  return [
    {
      label: 'Peak PFE',
      figure: amount(top.peakPfe),
      remark: `Credit VaR at ${share(request.level)}${interval}; ${top.id}, at ${years(top.peakPfeTime)} years`,
    },
    { label: 'Peak shortfall', figure: amount(worst.peakEs), remark: `conditional VaR; ${worst.id}` },
    { label: 'EAD', figure: amount(ead), remark: 'all netting sets' },
    ...(cva === undefined ? [] : [{ label: 'CVA', figure: amount(cva), remark: 'all counterparties' }]),
  ];
}

export function summaryOf(run: Shown): Fact[] {
  const { request, result, groups } = run;
  const lines = linesOf(run, fixed(decimalsFor(groups[0].peakPfe)));
  const breaches = result.limits.filter(({ status }) => status !== 'within').length;
  const approved = result.decisions.filter(({ decision }) => decision === 'approve').length;
  return [
    ...alignedFacts([...lines, { label: 'Paths', figure: whole(request.paths), remark: '' }]),
    ...(result.limits.length > 0
      ? [{ label: 'Limits', value: `${breaches} of ${result.limits.length} exceeded` }]
      : []),
    ...(result.decisions.length > 0
      ? [{ label: 'New trades', value: `approved for ${approved} of ${counted(result.decisions.length, 'group')}` }]
      : []),
  ];
}

export function headlinesOf(run: Shown): Headline[] {
  const { bare, unit } = run.amounts;
  return linesOf(run, bare).map(({ label, figure, remark }) => ({ label, value: figure, unit, detail: remark }));
}

export function openingOf({ request, groups: [top], amounts: { spoken } }: Shown): Block[] {
  return [
    `The largest future exposure is to ${top.id}. If it defaulted in ${years(top.peakPfeTime)} years, it would owe more than ${spoken(top.peakPfe)} on ${share(1 - request.level)} of the paths, before recoveries.`,
    {
      kind: 'note',
      tone: 'plain',
      title: '“CVaR” means two things, and both are given',
      lines: [
        `Credit VaR is the potential future exposure (PFE): the ${share(request.level)} quantile of exposure.`,
        `Conditional VaR is the expected shortfall (ES): the mean exposure on the worst ${share(1 - request.level)} of the paths.`,
      ],
    },
  ];
}
