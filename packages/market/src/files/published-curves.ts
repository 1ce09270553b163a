import type { Curve } from '@tailgrid/contracts';
import {
  checkedAt,
  derived,
  type GridRow,
  isEmpty,
  type Located,
  plainName,
  tableShape,
  textOf,
  textsOf,
  topRows,
} from '@tailgrid/tables';
import { z } from 'zod';
import { curveSchema } from '../curve.ts';
import { type RateDirection, rateShock } from '../rate-shock.ts';
import type { SmithWilson } from '../smith-wilson.ts';
import { isEuro } from './countries.ts';
import { type CurveSource, curveFields } from './curve-fields.ts';
import { curveOfTable } from './curve-table.ts';
import { isDataRow, type Publication, readExtract } from './publication.ts';

const maturity = curveSchema.shape.maturities.element;
const ratesShape = tableShape(z.object({ maturity, rate: curveSchema.shape.rates.element }), { rate: { rate: true } });
const shocksShape = tableShape(z.object({ maturity, shock: z.number().min(0).max(1) }), { shock: { rate: true } });
const vectorShape = tableShape(z.object({ maturity, weight: z.number() }));
const parameterShape = tableShape(z.object({ value: z.number().positive() }), { value: { rate: true } });

export function publishedRates(source: CurveSource, publication: Publication): Located<Curve> {
  const { header, column } = publication;
  const labels = textsOf(header).findIndex(isEuro) - 1;
  const columns = { maturity: labels, rate: column };
  return curveOfTable(
    readExtract(source, publication, ratesShape, { columns, keeps: (row) => isDataRow(row, labels, column) }),
  );
}

/**
 * Articles 166 and 167 of Delegated Regulation 2015/35, with the workbook's own factors and rounding. Its shocked sheets
 * are formulas, whose stored results are wrong in some months. As there, the volatility adjustment is not shocked.
 */
export function shockedRates(
  source: CurveSource,
  curve: Located<Curve>,
  basic: Curve,
  direction: RateDirection,
): Located<Curve> {
  const factors = shockFactors(source, direction);
  const { maturities, rates } = curve.value;
  const shocked = rates.map((rate, i) => {
    const factor = factors.get(maturities[i]);
    if (factor === undefined)
      throw source.setting.at('shock').refusal(`the sheet Shocks lacks maturity ${maturities[i]}`);
    return roundedLikeExcel(rate + rateShock(direction, basic.rates[i], factor));
  });
  return derived(curve, { maturities, rates: shocked });
}

/** To five places, halves away from zero, after the noise of binary arithmetic is taken off. */
function roundedLikeExcel(rate: number): number {
  return (Math.sign(rate) * Math.round(Number((Math.abs(rate) * 1e5).toFixed(8)))) / 1e5;
}

function shockFactors(source: CurveSource, direction: string): Map<number, number> {
  const sheet = source.content.sheets.find(({ name }) => name === 'Shocks');
  const isWanted = (text: string): boolean => plainName(text).startsWith(`shock${direction}`);
  const header = sheet && topRows(sheet).find((row) => textsOf(row).some(isWanted));
  if (!sheet || !header)
    throw source.setting.at('shock').refusal("needs the regulator's workbook, with its sheet Shocks");
  const columns = { maturity: 1, shock: textsOf(header).findIndex(isWanted) };
  const table = readExtract(source, { sheet, header }, shocksShape, { columns, keeps: () => true });
  return new Map(table.value.map((row) => [row.maturity, row.shock]));
}

/** The workbook of vectors lacks alpha and the ultimate forward rate, so the settings give them. */
export function publishedSmithWilson(source: CurveSource, publication: Publication): SmithWilson {
  const { kind, column } = publication;
  const given = source.setting.at('smithWilson');
  if (given.given === (kind === 'parameters')) {
    throw given.refusal(
      given.given
        ? 'does not apply: this file has its own parameters'
        : "is required for a file of Qb vectors: give the ultimateForwardRate and alpha of the month's term structures",
    );
  }
  const vector = readExtract(source, publication, vectorShape, {
    columns: { maturity: column - 1, weight: column },
    keeps: (row) =>
      !(isEmpty(row.cells[column - 1]) && isEmpty(row.cells[column])) &&
      isDataRow(row, kind === 'vector' ? column - 1 : 0, column),
  });
  const parameter = (name: string): number => {
    const keeps = ({ cells }: GridRow): boolean => plainName(textOf(cells[0])) === name;
    return readExtract(source, publication, parameterShape, { columns: { value: column }, keeps }).value[0].value;
  };
  const parameters = curveFields.shape.smithWilson.unwrap().pick({ ultimateForwardRate: true, alpha: true }).required();
  return {
    ...checkedAt(
      parameters,
      given.given
        ? given
        : derived(vector, { ultimateForwardRate: parameter('ufr') / 100, alpha: parameter('alpha') }, () => []),
    ),
    dates: vector.value.map((row) => row.maturity),
    weights: vector.value.map((row) => row.weight),
  };
}
