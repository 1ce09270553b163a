import { crc32, deflateRawSync } from 'node:zlib';

/** A zip archive of texts. `declared` replaces the size that a part claims to have. */
export function zipOf(parts, declared = {}) {
  const [bodies, directory] = [[], []];
  let offset = 0;
  for (const [name, text] of Object.entries(parts)) {
    const packed = deflateRawSync(text);
    const local = Buffer.alloc(30);
    local.writeUInt32LE(0x04034b50);
    const entry = Buffer.alloc(46);
    entry.writeUInt32LE(0x02014b50);
    entry.writeUInt16LE(8, 10);
    entry.writeUInt32LE(crc32(text), 16);
    entry.writeUInt32LE(packed.length, 20);
    entry.writeUInt32LE(declared[name] ?? Buffer.byteLength(text), 24);
    entry.writeUInt16LE(name.length, 28);
    entry.writeUInt32LE(offset, 42);
    bodies.push(local, packed);
    directory.push(entry, Buffer.from(name));
    offset += local.length + packed.length;
  }
  const end = Buffer.alloc(22);
  end.writeUInt32LE(0x06054b50);
  end.writeUInt32LE(offset, 16);
  return Buffer.concat([...bodies, ...directory, end]);
}

export const SHEET = 'xl/worksheets/sheet1.xml';

/** The parts of a workbook of one sheet, whose rows are given as XML. Style 1 is a percentage, and style 2 a date. */
export function workbookParts(rows, properties = '') {
  return {
    'xl/workbook.xml': `<workbook>${properties}<sheets><sheet name="Data" r:id="a"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels':
      '<Relationships><Relationship Id="a" Target="worksheets/sheet1.xml"/></Relationships>',
    'xl/styles.xml':
      '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="10"/><xf numFmtId="14"/></cellXfs></styleSheet>',
    [SHEET]: `<worksheet><sheetData>${rows}</sheetData></worksheet>`,
  };
}

export const headerRow = (...names) =>
  `<row>${names.map((name) => `<c t="inlineStr"><is><t>${name}</t></is></c>`).join('')}</row>`;
