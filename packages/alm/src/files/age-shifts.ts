import { problemAt, quoted, readTable, refuseAny, type Setting, tableShape } from '@tailgrid/tables';
import { z } from 'zod';
import type { MortalityTable } from './life-tables.ts';

export const ageShiftsShape = tableShape(z.strictObject({ age: z.string(), shift: z.int().min(-50).max(50) }), {
  age: { aliases: ['ages', 'age band', "tranche d'âge"] },
  shift: { aliases: ['age shift', 'décalage', "décalage d'âge"] },
});

/** Ages `from` to `to`, both included. */
export interface AgeShift {
  readonly from: number;
  readonly to: number;
  readonly shift: number;
}

/** 40; 16-38, [16 ; 38] or 16 à 38; 75+, [75 et plus] or 75 and over. */
const BAND = /^\[?\s*(\d{1,3})(?:\s*(?:[-–;,à]|to)\s*(\d{1,3})|\s*(\+|et plus|and over))?\s*\]?$/i;

/** Bands that follow each other without a gap, youngest first. */
export function readAgeShifts(setting: Setting): AgeShift[] {
  const table = readTable(setting, ageShiftsShape);
  if (table.value.length === 0) throw setting.refusal('needs at least one band of ages');
  const bands = table.value.map(({ age, shift }, row) => {
    const [, from, to = from, open] = BAND.exec(age) ?? [];
    return { row, text: quoted(age), from: Number(from), to: open ? Infinity : Number(to), shift };
  });
  const refuse = (wrong: typeof bands, message: string): void =>
    refuseAny(wrong.map(({ row, text }) => problemAt(table, [row, 'age'], `${text} ${message}`)));
  refuse(
    bands.filter(({ from, to }) => !(from <= to)),
    'is not a band of ages, such as 16-38 or 75+',
  );
  bands.sort((a, b) => a.from - b.from);
  refuse(
    bands.filter(({ from }, i) => i > 0 && from !== bands[i - 1].to + 1),
    'does not begin where the band before it ends',
  );
  refuse(
    bands.slice(-1).filter(({ to }) => to < OLDEST_AGE),
    'is the last band, so it must be open, such as 75+',
  );
  return bands;
}

const OLDEST_AGE = 120;
const LAST_AGE = 150;

/** At each age, the rate of the age so many years away. The table begins where the shifted ages first fall within it. */
export function shifted({ firstAge, qx }: MortalityTable, shifts: readonly AgeShift[]): MortalityTable {
  const rates = Array.from({ length: LAST_AGE + 1 }, (_, age) => {
    const band = shifts.find(({ from, to }) => from <= age && age <= to);
    return band && qx[age + band.shift - firstAge];
  });
  const end = rates.findLastIndex((rate) => rate !== undefined) + 1;
  const start = rates.slice(0, end).lastIndexOf(undefined) + 1;
  return { firstAge: start, qx: rates.slice(start, end) as number[] };
}
