import type { IrbTotals } from '@tailgrid/contracts';
import { type Block, counted, decimalsFor, type Fact, fixed, type Headline, percent } from '@tailgrid/report';
import { lossFigures } from './figures.ts';
import { confidenceText, rate, type Shown } from './shown.ts';

const CAUTION =
  'Some of the rules used here have not been checked against the legal text; the manual lists them. The standardised approach, slotting, securitisation, equity and transitional reliefs are not covered.';

const signed = (text: string): string => (text.startsWith('-') ? text : `+${text}`);
const densityOf = ({ density }: IrbTotals): string | undefined =>
  density === undefined ? undefined : `${percent(1)(density)} of EAD`;

export function summaryOf({
  request,
  weights,
  attribution,
  addOns,
  losses,
  taylor,
  solvency,
  calculations,
}: Shown): Fact[] {
  const total = weights?.total;
  const moved = attribution?.total;
  const loss = losses && lossFigures(losses);
  const amount = fixed(decimalsFor(total?.capital ?? solvency?.totalRwa ?? 0));
  const withError = (figure: 'var' | 'es'): string | undefined =>
    loss && `${amount(loss[figure])}  (standard error ${amount(loss.standardErrors[figure])})`;
  const level = confidenceText(request.losses?.confidence ?? 0);
  const { pdScale, lgdPools = [], ccfPools = [], firms = [], pools = [] } = calculations ?? {};
  const listed = (items: readonly unknown[], noun: string): string | undefined =>
    items.length > 0 ? counted(items.length, noun) : undefined;
  const facts: [string, string | undefined][] = [
    ['RWA', total && `${amount(total.rwa)}  (${[request.regime, densityOf(total)].filter(Boolean).join(', ')})`],
    ['EAD', total && `${amount(total.ead)}  (${counted(total.loans, 'loan')})`],
    ['Capital', total && amount(total.capital)],
    ['Expected loss', total && amount(total.expectedLoss)],
    [
      'Change in RWA',
      moved && `${signed(amount(moved.closingRwa - moved.openingRwa))}  (${request.attribution?.method})`,
    ],
    ['Costliest add-on', addOns[0]?.total && `${signed(amount(addOns[0].total.rwaChange))}  (${addOns[0].name})`],
    [`VaR at ${level}`, withError('var')],
    ['Expected shortfall', withError('es')],
    ['One-factor VaR', loss && amount(loss.asrfVar)],
    ['RWA of the bank', solvency && amount(solvency.totalRwa)],
    ['Solvency ratio', solvency?.mcDonoughRatio === undefined ? undefined : rate(solvency.mcDonoughRatio)],
    ['Taylor study', taylor && counted(taylor.points, 'point')],
    ['PD scale', listed(pdScale?.grades ?? [], 'grade')],
    ['Workout LGD', listed(lgdPools, 'pool')],
    ['Conversion factors', listed(ccfPools, 'pool')],
    ["Merton's model", listed(firms, 'firm')],
    ["Vasicek's model", listed(pools, 'pool')],
  ];
  return facts.flatMap(([label, value]) => (value === undefined ? [] : { label, value }));
}

export function headlinesOf({ request, weights, attribution, losses, amounts: { bare, unit } }: Shown): Headline[] {
  const total = weights?.total;
  const moved = attribution?.total;
  const level = confidenceText(request.losses?.confidence ?? 0);
  const headlines = [
    total && { label: 'Risk-weighted assets', value: bare(total.rwa), unit, detail: densityOf(total) },
    moved
      ? {
          label: 'Change in RWA',
          value: signed(bare(moved.closingRwa - moved.openingRwa)),
          unit,
          detail: `from ${bare(moved.openingRwa)}`,
        }
      : total && { label: 'Expected loss', value: bare(total.expectedLoss), unit, detail: 'after floors' },
    losses
      ? { label: 'Economic capital', value: bare(losses.economicCapital), unit, detail: `simulated at ${level}` }
      : total && { label: 'Capital', value: bare(total.capital), unit, detail: '8% of RWA' },
  ];
  return headlines.filter((headline) => headline !== undefined);
}

export function openingOf({ request, weights, amounts: { spoken } }: Shown): Block[] {
  const total = weights?.total;
  if (!total) return [];
  return [
    `Under ${request.regime}, an exposure of ${spoken(total.ead)} in ${counted(total.loans, 'loan')} weighs ${spoken(total.rwa)}. It needs ${spoken(total.capital)} of capital, beyond an expected loss of ${spoken(total.expectedLoss)}.`,
    { kind: 'note', tone: 'plain', lines: [CAUTION] },
  ];
}
