import { type Curve, InvalidInput } from '@tailgrid/contracts';
import { yearlyDiscountFactors } from '@tailgrid/market';
import { bisect } from '@tailgrid/numerics';
import {
  derived,
  givesTable,
  type Located,
  listed,
  problemAt,
  readTable,
  type Setting,
  tableSchema,
  tableShape,
} from '@tailgrid/tables';
import { z } from 'zod';
import { bondPrice } from '../bond-schedule.ts';
import {
  type Bond,
  bondSchema,
  type CreditQuality,
  LONGEST_BOND_YEARS,
  SPREADS,
  savingsFields,
} from '../savings-model.ts';

const holdingSchema = savingsFields.shape.equity.unwrap();
const currency = z.string().optional();

const HINTS = {
  marketValue: { aliases: ['valeur de marché', 'valeur marché', 'val_marche', 'VM'] },
  bookValue: { aliases: ['valeur comptable', 'valeur nette comptable', 'val_nc', 'VNC'] },
  currency: { aliases: ['devise'] },
};

const notches = (grade: string): string[] => [1, 2, 3].map((notch) => `${grade}${notch}`);

/** The credit quality step, and Moody's notches. Signs do not count in a name, so AA+ and AA- are AA already. */
const RATINGS: Record<CreditQuality, string[]> = {
  AAA: ['0'],
  AA: ['1', ...notches('Aa')],
  A: ['2', ...notches('A')],
  BBB: ['3', ...notches('Baa')],
  BB: ['4', ...notches('Ba')],
  B: ['5', ...notches('B')],
  CCC: ['6', ...notches('Caa'), 'CC', 'Ca', 'C', 'D'],
  unrated: ['NR', 'not rated', 'non noté'],
  exempt: [],
};

export const bondsShape = tableShape(
  bondSchema.extend({
    quantity: z.number().min(0).optional(),
    marketValue: holdingSchema.shape.marketValue.optional(),
    currency,
  }),
  {
    ...HINTS,
    nominal: { aliases: ['face value', 'notional', 'par value', 'valeur nominale'] },
    quantity: { aliases: ['units', 'quantité', 'nombre de titres', 'nb_unit'] },
    coupon: { rate: true, aliases: ['coupon rate', 'taux de coupon', 'taux coupon', 'tx_coupon'] },
    maturity: {
      tenor: true,
      aliases: ['term', 'years to maturity', 'maturité', 'maturité résiduelle', 'mat_res', 'échéance'],
    },
    spread: { rate: true, doubtfulAbove: 0.25, aliases: ['z-spread', 'credit spread'] },
    // Not `rating`: some systems number their ratings from 1, and would be read a step too low.
    creditQuality: { aliases: ['credit quality step', 'CQS', 'échelon de qualité de crédit'], spellings: RATINGS },
    modifiedDuration: { aliases: ['duration modifiée'] },
  },
);

const holdingsShape = tableShape(holdingSchema.extend({ currency }), {
  ...HINTS,
  incomeYield: { rate: true, aliases: ['dividend yield', 'rental yield', 'rendement', 'div', 'loyer'] },
  type1Share: { rate: true },
});

export const holdingSettingSchema: z.ZodType = z.union([holdingSchema, tableSchema(holdingsShape)]);

type BondLine = Bond & { marketValue?: number };

/** A nominal is that of one unit when there is a quantity. */
export function readBondLines(setting: Setting): Located<BondLine[]> {
  const table = readTable(setting, bondsShape);
  warnOfCurrencies(table.value, setting);
  const bonds = table.value.map(({ quantity, currency: _currency, ...bond }, row) => {
    if (table.has('quantity') && quantity === undefined)
      throw new InvalidInput(problemAt(table, [row, 'quantity'], 'is empty'));
    return { ...bond, nominal: bond.nominal * (quantity ?? 1) };
  });
  return derived(table, bonds);
}

/** A bond with a stated market value and no spread gets the spread that gives it that value. */
export function pricedBonds(lines: Located<BondLine[]>, basicCurve: Curve, setting: Setting): Located<Bond[]> {
  const discountFactors = yearlyDiscountFactors(basicCurve, LONGEST_BOND_YEARS);
  const totals = { stated: 0, priced: 0 };
  const bonds = lines.value.map(({ marketValue, ...bond }, row) => {
    if (marketValue === undefined) return bond;
    const gapAt = (spread: number): number => bondPrice({ ...bond, spread }, discountFactors) - marketValue;
    if (bond.spread !== 0) {
      totals.stated += marketValue;
      totals.priced += marketValue + gapAt(bond.spread);
      return bond;
    }
    if (gapAt(0) === 0) return bond;
    if (gapAt(SPREADS.least) >= 0 && gapAt(SPREADS.most) <= 0)
      return { ...bond, spread: bisect(gapAt, SPREADS.least, SPREADS.most) };
    const message = `no spread from ${SPREADS.least} to ${SPREADS.most} gives ${marketValue}; is it for the whole line?`;
    throw new InvalidInput(problemAt(lines, [row, 'marketValue'], message));
  });
  if (totals.stated > 0) {
    const [stated, priced] = [totals.stated, totals.priced].map(Math.round);
    setting.warn(
      `where a spread is given, market values are not used: those lines state ${stated}, and are priced at ${priced}`,
    );
  }
  return derived(lines, bonds);
}

/** Equity or property: its totals, or a table of lines to add up. */
export function readHolding(setting: Setting): Located {
  if (!givesTable(setting)) return setting;
  const table = readTable(
    setting.at('file').overridden ? setting.without(...Object.keys(holdingSchema.shape)) : setting,
    holdingsShape,
  );
  warnOfCurrencies(table.value, setting);
  const sum = (of: (line: (typeof table.value)[number]) => number): number =>
    table.value.reduce((total, line) => total + of(line), 0);
  const marketValue = sum((line) => line.marketValue);
  const incomeYield = marketValue && sum((line) => line.marketValue * line.incomeYield) / marketValue;
  const totals = { marketValue, bookValue: sum((line) => line.bookValue), incomeYield };
  if (!table.has('type1Share')) return derived(table, totals, () => []);
  const empty = table.value.findIndex(({ type1Share }) => type1Share === undefined);
  if (empty >= 0) throw new InvalidInput(problemAt(table, [empty, 'type1Share'], 'is empty'));
  const type1Share = marketValue && sum((line) => line.marketValue * (line.type1Share as number)) / marketValue;
  return derived(table, { ...totals, type1Share }, () => []);
}

function warnOfCurrencies(lines: readonly { currency?: string }[], setting: Setting): void {
  const currencies = [...new Set(lines.flatMap((line) => line.currency ?? []))];
  if (currencies.length > 1)
    setting.warn(`has lines in ${listed(currencies)}; their amounts are taken as they stand, unconverted`);
}
