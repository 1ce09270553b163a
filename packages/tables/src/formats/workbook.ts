import { posix } from 'node:path';
import { LIMITS } from '../limits.ts';
import { badFile } from './bytes.ts';
import { dateOfSerial } from './date-serial.ts';
import { type Cell, type GridRow, isEmpty } from './grid.ts';
import { visitXml, type XmlVisitor } from './xml.ts';
import { Zip } from './zip.ts';

export interface Worksheet {
  readonly name: string;
  readonly hidden: boolean;
  /** Unzips and parses the sheet when first called. */
  rows(): readonly GridRow[];
}

type NumberStyle = 'plain' | 'percentage' | 'date';

interface Context {
  readonly file: string;
  readonly strings: readonly string[];
  readonly styles: readonly NumberStyle[];
  readonly from1904: boolean;
}

type Visit = (part: string, visitor: XmlVisitor) => void;

/**
 * The sheets of an xlsx file (ECMA-376). read-excel-file would not do: it reads #N/A as an empty cell, does not tell
 * 2.5% from 0.025, and bounds neither unzipping nor the padding of rows.
 */
export function readWorkbook(file: string, bytes: Buffer): Worksheet[] {
  const zip = new Zip(file, bytes);
  const visit: Visit = (part, visitor) => {
    const xml = zip.text(part);
    if (xml !== undefined) visitXml(file, xml, visitor);
  };
  const parts = new Map<string | undefined, string>();
  visit('xl/_rels/workbook.xml.rels', {
    open: (_, attribute) => parts.set(attribute('Id'), posix.resolve('/xl', attribute('Target') ?? '').slice(1)),
  });
  const context = { file, strings: sharedStrings(visit), styles: numberStyles(visit), from1904: false };
  const sheets: Worksheet[] = [];
  visit('xl/workbook.xml', {
    open(element, attribute) {
      if (element === 'workbookPr') context.from1904 ||= ['1', 'true'].includes(attribute('date1904') ?? '');
      if (element !== 'sheet') return;
      const part = parts.get(attribute('r:id')) ?? '';
      let rows: GridRow[] | undefined;
      sheets.push({
        name: attribute('name') ?? '',
        hidden: (attribute('state') ?? 'visible') !== 'visible',
        rows: () => (rows ??= rowsOf(visit, part, context)),
      });
    },
  });
  if (sheets.length === 0) throw badFile(file, 'is a zip archive, but not an xlsx workbook; save it as xlsx or CSV');
  return sheets;
}

function sharedStrings(visit: Visit): string[] {
  const strings: string[] = [];
  let phonetic = false;
  visit('xl/sharedStrings.xml', {
    open(element) {
      if (element === 'si') strings.push('');
      if (element === 'rPh') phonetic = true;
    },
    close(element, text) {
      if (element === 't' && !phonetic) strings[strings.length - 1] += text;
      if (element === 'rPh') phonetic = false;
    },
  });
  return strings;
}

/** By the index that cells give. */
function numberStyles(visit: Visit): NumberStyle[] {
  const codes = new Map<number, string | undefined>();
  const styles: NumberStyle[] = [];
  let forCells = false;
  visit('xl/styles.xml', {
    open(element, attribute) {
      const id = Number(attribute('numFmtId'));
      if (element === 'numFmt' && !forCells) codes.set(id, attribute('formatCode'));
      if (element === 'cellXfs') forCells = true;
      if (element === 'xf' && forCells) styles.push(styleOf(id, codes.get(id)));
    },
  });
  return styles;
}

function styleOf(id: number, code: string | undefined): NumberStyle {
  if (code === undefined) {
    if (id === 9 || id === 10) return 'percentage';
    return (id >= 14 && id <= 17) || id === 22 ? 'date' : 'plain';
  }
  const symbols = code.replace(/"[^"]*"|\[[^[\]]*\]|[\\_*]./g, '');
  if (symbols.includes('%')) return 'percentage';
  return /[dy]/i.test(symbols) && !/[0#]|standard/i.test(symbols) ? 'date' : 'plain';
}

interface StoredCell {
  readonly type: string;
  readonly style: number;
  text: string;
  formula: boolean;
}

function rowsOf(visit: Visit, part: string, context: Context): GridRow[] {
  const rows: GridRow[] = [];
  let row = { number: 0, cells: [] as Cell[] };
  let stored: StoredCell = { type: 'n', style: 0, text: '', formula: false };
  let column = -1;
  let cellsRead = 0;
  visit(part, {
    open(element, attribute) {
      if (element === 'row') {
        row = { number: Number(attribute('r') ?? row.number + 1), cells: [] };
        column = -1;
      } else if (element === 'c') {
        column = columnOf(attribute('r')) ?? column + 1;
        stored = { type: attribute('t') ?? 'n', style: Number(attribute('s') ?? 0), text: '', formula: false };
      }
    },
    close(element, text) {
      if (element === 'v' || element === 't') stored.text += text;
      else if (element === 'f') stored.formula = true;
      else if (element === 'c') {
        const cell = cellOf(stored, context);
        if (!isEmpty(cell)) row.cells[column] = cell;
      } else if (element === 'row' && row.cells.length > 0) {
        cellsRead += row.cells.length;
        if (cellsRead > LIMITS.cells) throw badFile(context.file, `has more than ${LIMITS.cells} cells, the limit`);
        rows.push(row);
      }
    },
  });
  return rows;
}

/** 0 for A1, 27 for AB1. */
function columnOf(reference: string | undefined): number | undefined {
  const letters = reference?.match(/^[A-Z]{1,3}/)?.[0];
  return letters ? [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1 : undefined;
}

function cellOf({ type, style, text, formula }: StoredCell, { strings, styles, from1904 }: Context): Cell {
  if (text === '') return formula && type !== 'str' ? '#UNCALCULATED' : '';
  if (type === 's') return (strings[Number(text)] ?? '#REF!').trim();
  if (type === 'b') return text === '1' || text === 'true';
  const number = Number(text);
  if (type !== 'n' || !Number.isFinite(number)) return text.trim();
  if (styles[style] === 'percentage') return { fraction: number };
  return (styles[style] === 'date' && dateOfSerial(number, from1904)) || number;
}
