import type { RiskModule } from '@tailgrid/contracts';
import { type Block, type Chart, COLOURS, type DataTable, dataTable, type Section } from '@tailgrid/report';
import type { ShownResult } from '../shown-result.ts';

const LABELS: Readonly<Record<string, string>> = {
  scr: 'SCR',
  operational: 'Operational (given)',
  adjustment: 'Adjustment (given)',
  basicScr: 'Basic SCR',
  market: 'Market',
  interestRate: 'Interest rate',
  ratesUp: 'Rates up',
  ratesDown: 'Rates down',
  equity: 'Equity',
  equityType1: 'Type 1',
  equityType2: 'Type 2',
  property: 'Property',
  spread: 'Spread',
  life: 'Life',
  mortality: 'Mortality',
  longevity: 'Longevity',
  expenses: 'Expenses',
  lapse: 'Lapse',
  lapseUp: 'Lapses up',
  lapseDown: 'Lapses down',
  massLapse: 'Mass lapse',
  catastrophe: 'Catastrophe',
};

const COLOUR_BY_DEPTH = [COLOURS.ink, COLOURS.main, COLOURS.middle, COLOURS.pale];

/** An em space, which a page does not collapse. */
const INDENT = '\u2003';

const ON_GIVEN_AMOUNTS =
  'The SCR adds to the basic SCR the capital for operational risk and the adjustment for loss-absorbing capacity, as far as the run file gives them. They were not computed here, and the interval allows for no error in them.';

interface Row extends RiskModule {
  readonly parent?: string;
  readonly depth: number;
}

function rowsOf(module: RiskModule | undefined, depth = 0, parent?: string): Row[] {
  if (!module) return [];
  return [{ ...module, depth, parent }, ...module.parts.flatMap((part) => rowsOf(part, depth + 1, module.name))];
}

/** Given amounts follow the basic SCR at its own level, and their sum comes last. */
function shownRowsOf(root: RiskModule | undefined): Row[] {
  if (root?.name !== 'scr') return rowsOf(root);
  return [...root.parts.flatMap((part) => rowsOf(part)), { ...root, depth: 0 }];
}

export function modulesTable({ standardFormula }: ShownResult): DataTable {
  const columns = ['name', 'parent', 'capital', 'standardError', 'loss', 'groupsShocked', 'groups'] as const;
  return dataTable('modules', columns, rowsOf(standardFormula?.modules));
}

export function modulesSection(result: ShownResult): Section | undefined {
  const { standardFormula } = result;
  if (!standardFormula) return undefined;
  const rows = shownRowsOf(standardFormula.modules);
  return {
    title: 'The modules of the standard formula',
    blocks: [
      'Each shock is applied at once to today’s balance sheet. Its capital is the fall in own funds before tax, after policyholders have borne their share through lower bonuses. Interest rate and lapse take the worst of their shocks. The other modules join their parts through correlations, and so need less than their sum.',
      ...(standardFormula.modules?.name === 'scr' ? [ON_GIVEN_AMOUNTS] : []),
      bars(rows, result),
      tree(rows, result),
      {
        kind: 'note',
        tone: 'plain',
        title: 'Left out',
        lines: [`This SCR omits ${standardFormula.leftOut.join(', ')}.`],
      },
    ],
  };
}

function bars(rows: readonly Row[], { amounts }: ShownResult): Chart {
  return {
    kind: 'chart',
    title: 'From the shocks to the SCR',
    draw: (Plot) => ({
      height: 46 + 20 * rows.length,
      marginTop: 4,
      marginLeft: 130,
      x: { label: amounts.titled('Capital'), tickFormat: amounts.tick, ticks: 6, grid: true },
      y: { axis: null, domain: rows.map(({ name }) => name), padding: 0.25 },
      marks: [
        ...COLOUR_BY_DEPTH.flatMap((fill, level) => {
          const drawn = rows.filter(({ depth }) => depth === level);
          const text = ({ name }: Row): string => LABELS[name];
          return [
            Plot.barX(drawn, { x: 'capital', y: 'name', fill }),
            Plot.text(drawn, { y: 'name', text, frameAnchor: 'left', dx: 14 * level - 128 }),
          ];
        }),
        Plot.ruleX([0]),
      ],
    }),
  };
}

function tree(rows: readonly Row[], { amounts }: ShownResult): Block {
  const simulated = rows.some(({ groups }) => groups !== undefined);
  const columns = [
    { heading: 'Module' },
    { heading: 'Capital', format: amounts.bare },
    { heading: 'Loss', format: amounts.bare },
    ...(simulated ? [{ heading: 'Standard error', format: amounts.bare }, { heading: 'Groups shocked' }] : []),
  ];
  const cells = ({ name, depth, capital, loss, standardError, groupsShocked, groups }: Row) => [
    INDENT.repeat(depth) + LABELS[name],
    capital,
    loss,
    standardError,
    groups === undefined ? undefined : `${groupsShocked} of ${groups}`,
  ];
  const onPolicies = ' A shock to deaths or lapses applies only to the groups of policies on which it is a loss.';
  return {
    kind: 'table',
    title: amounts.titled('The tree of modules'),
    caption: `A negative loss is a gain, and needs no capital.${simulated ? onPolicies : ''}`,
    table: {
      columns,
      rows: rows.map((row) => cells(row).slice(0, columns.length)),
      totals: [...rows.keys()].filter((i) => rows[i].depth < 2),
    },
  };
}
