import { listed, plainName, quoted, type Setting, suggestion, together } from '@tailgrid/tables';
import { z } from 'zod';
import { Unsuited } from './lives.ts';

/** One table for all model points, or several that they choose among by name. */
export interface NamedTables<Table> {
  readonly byName: boolean;
  named(name: string | undefined): Table | Unsuited;
}

export const namedTablesSchema = (table: z.ZodType): z.ZodObject =>
  z.strictObject({ tables: z.record(z.string(), table) });

/** Reads `{tables: {NAME: table}}`, or a lone table. `column` is that of the model points which holds the name. */
export function readNamedTables<Table>(
  setting: Setting,
  column: string,
  read: (one: Setting) => Table,
): NamedTables<Table> {
  if (!setting.at('tables').given) {
    const table = read(setting);
    return { byName: false, named: () => table };
  }
  const parts = Object.entries(setting.parts(['tables']).tables.parts());
  const names = parts.map(([name]) => name);
  if (new Set(names.map(plainName)).size < names.length) {
    throw setting.at('tables').refusal(`two of these names differ only by case or punctuation: ${listed(names)}`);
  }
  const tables = new Map(
    Object.entries(together(Object.fromEntries(parts.map(([name, one]) => [name, () => read(one)])))),
  );
  return {
    byName: true,
    named(name) {
      if (name === undefined) return new Unsuited(column, `is required, to choose among ${setting.nameOf('tables')}`);
      const table = tables.get(name) ?? tables.get(names.find((known) => plainName(known) === plainName(name)) ?? name);
      return (
        (table as Table) ??
        new Unsuited(column, `${quoted(name)} is not in ${setting.nameOf('tables')}; ${suggestion(name, names)}`)
      );
    },
  };
}
