import { crc32, inflateRawSync } from 'node:zlib';
import { describeBytes, LIMITS } from '../limits.ts';
import { badFile } from './bytes.ts';

const END_OF_DIRECTORY = 'PK\x05\x06';
const ZIP64_END_OF_DIRECTORY = 'PK\x06\x06';
const DIRECTORY_ENTRY = 0x02014b50;
const ZIP64_FIELD = 1;
const IN_ZIP64_FIELD = 0xffffffff;
const STORED = 0;

interface Entry {
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
}

/** A zip archive (PKWARE's APPNOTE) that never expands past the limit, whatever sizes it declares. */
export class Zip {
  readonly #file: string;
  readonly #bytes: Buffer;
  readonly #entries: Map<string, Entry>;
  #expanded = 0;

  constructor(file: string, bytes: Buffer) {
    this.#file = file;
    this.#bytes = bytes;
    this.#entries = this.#unlessDamaged(() => new Map(entriesOf(bytes)));
  }

  /** Undefined if the archive has no such part. */
  text(name: string): string | undefined {
    const entry = this.#entries.get(name.toLowerCase());
    if (!entry) return undefined;
    const { method, checksum, size, packedSize, offset } = entry;
    this.#expanded += size;
    if (this.#expanded > LIMITS.workbookBytes) {
      const limit = describeBytes(LIMITS.workbookBytes);
      throw badFile(this.#file, `expands to more than ${limit}, the limit for a workbook; save the table as CSV`);
    }
    return this.#unlessDamaged(() => {
      const start = offset + 30 + this.#bytes.readUInt16LE(offset + 26) + this.#bytes.readUInt16LE(offset + 28);
      const packed = this.#bytes.subarray(start, start + packedSize);
      const content = method === STORED ? packed : inflateRawSync(packed, { maxOutputLength: size + 1 });
      if (content.length !== size || crc32(content) !== checksum) throw new RangeError('not the declared content');
      return new TextDecoder().decode(content);
    });
  }

  #unlessDamaged<Value>(read: () => Value): Value {
    try {
      return read();
    } catch {
      throw badFile(this.#file, 'is a damaged or incomplete workbook');
    }
  }
}

function* entriesOf(bytes: Buffer): Iterable<[string, Entry]> {
  const end = bytes.lastIndexOf(END_OF_DIRECTORY);
  if (end < 0) throw new RangeError('no directory');
  let at = bytes.readUInt32LE(end + 16);
  if (at === IN_ZIP64_FIELD) at = Number(bytes.readBigUInt64LE(bytes.lastIndexOf(ZIP64_END_OF_DIRECTORY) + 48));
  while (bytes.readUInt32LE(at) === DIRECTORY_ENTRY) {
    const nameEnd = at + 46 + bytes.readUInt16LE(at + 28);
    const extraEnd = nameEnd + bytes.readUInt16LE(at + 30);
    const wide = zip64Values(bytes.subarray(nameEnd, extraEnd));
    const [size, packedSize, offset] = [24, 20, 42]
      .map((field) => bytes.readUInt32LE(at + field))
      .map((value) => (value === IN_ZIP64_FIELD ? (wide.shift() ?? value) : value));
    const entry = {
      method: bytes.readUInt16LE(at + 10),
      checksum: bytes.readUInt32LE(at + 16),
      size,
      packedSize,
      offset,
    };
    yield [
      bytes
        .toString('utf8', at + 46, nameEnd)
        .replaceAll('\\', '/')
        .toLowerCase(),
      entry,
    ];
    at = extraEnd + bytes.readUInt16LE(at + 32);
  }
}

function zip64Values(extra: Buffer): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== ZIP64_FIELD) continue;
    const length = Math.floor(extra.readUInt16LE(at + 2) / 8);
    return Array.from({ length }, (_, i) => Number(extra.readBigUInt64LE(at + 4 + 8 * i)));
  }
  return [];
}
