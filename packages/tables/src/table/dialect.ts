import { type DateOrder, orderShownBy } from './dates.ts';
import type { FoundColumn, Header, TableSettings } from './header.ts';
import { type DecimalMark, markShownBy } from './numbers.ts';
import { rowsBelow, type Sheet } from './sheets.ts';

/** How a table writes its numbers and dates. Each is worked out when first asked for; undefined if nothing shows it. */
export interface Dialect {
  decimal(): DecimalMark | undefined;
  dateOrder(): DateOrder | undefined;
}

export function dialectOf(sheet: Sheet, header: Header, { options }: TableSettings): Dialect {
  const firstShown = <Sign>(
    kind: FoundColumn['kind'],
    shownBy: (text: string) => Sign | undefined,
  ): Sign | undefined => {
    const columns = header.found.filter((column) => column.kind === kind);
    for (const { cells } of rowsBelow(sheet, header.row)) {
      for (const { index } of columns) {
        const cell = cells[index];
        const sign = typeof cell === 'string' ? shownBy(cell) : undefined;
        if (sign) return sign;
      }
    }
    return undefined;
  };
  return {
    decimal: once(() => options.decimal ?? firstShown('number', markShownBy)),
    dateOrder: once(() => options.dateOrder ?? firstShown('date', orderShownBy)),
  };
}

function once<Value>(compute: () => Value): () => Value {
  let kept: { value: Value } | undefined;
  return () => {
    kept ??= { value: compute() };
    return kept.value;
  };
}
