import { badFile, type GridRow, printable, type Sheet, visitXml } from '@tailgrid/tables';

/** The Society of Actuaries' XTbML, as a sheet of ages and death rates. Only a table by age alone is read. */
export function xtbmlSheet(file: string, xml: string): Sheet {
  const rows: GridRow[] = [{ number: 0, cells: ['age', 'qx'] }];
  const texts = new Map<string, string[]>();
  let age: string | undefined;
  visitXml(file, xml, {
    open(element, attribute) {
      if (element === 'Y') age = attribute('t');
    },
    close(element, text) {
      if (element === 'Y') rows.push({ number: rows.length, cells: [age, text.trim()] });
      else if (!texts.get(element)?.push(text.trim())) texts.set(element, [text.trim()]);
    },
  });
  if (!texts.has('XTbML')) throw badFile(file, 'holds XML, but not an XTbML table');
  const [axis, ...otherAxes] = texts.get('ScaleType') ?? [];
  if (otherAxes.length > 0 || texts.get('Table')?.length !== 1 || !/^age$/i.test(axis)) {
    throw badFile(file, 'is not one table by age alone; select tables are not read, so give its ultimate rates');
  }
  const [scaling = '0'] = texts.get('ScalingFactor') ?? [];
  if (Number(scaling) !== 0) throw badFile(file, `has a ScalingFactor of ${printable(scaling)}, and only 0 is read`);
  return {
    format: 'xml',
    rows: () => rows,
    placeOf: (row) => ({
      file: printable(file, 1000),
      field: row ? `<Y t="${printable(String(rows[row].cells[0]))}">` : undefined,
    }),
  };
}
