import { isUtf8 } from 'node:buffer';
import { badFile } from './bytes.ts';

export interface DecodedText {
  readonly text: string;
  /** Windows-1252 was assumed, and the text does not look like a Western language. */
  readonly doubtful: boolean;
}

/** Three accented letters in a row, or the trace of a UTF-8 letter. */
const NOT_WESTERN = /[\u0080-\uffff]{3}|[ÂÃ][\u00a0-\u00bf]/;

/** Decodes UTF-8, UTF-16 or Windows-1252, whichever the bytes show, unless an encoding is stated. Lines end in \n. */
export function decodeText(file: string, bytes: Uint8Array, stated?: string): DecodedText {
  const known = markedEncoding(bytes) ?? stated ?? (isUtf8(bytes) ? 'utf-8' : undefined);
  const encoding = known ?? 'windows-1252';
  let text: string;
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Unless it streams, Node 20 decodes Windows-1252 as Latin-1, and loses the euro sign.
    text = encoding === 'utf-8' ? decoder.decode(bytes) : decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    throw badFile(file, `is not valid ${encoding} text; save it again as UTF-8`);
  }
  return { text: text.replace(/\r\n?/g, '\n'), doubtful: !known && NOT_WESTERN.test(text) };
}

export function isEncoding(label: string): boolean {
  try {
    return Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
}

function markedEncoding([first, second, third, fourth]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if ((first === 0xff && second === 0xfe) || (second === 0 && fourth === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && third === 0)) return 'utf-16be';
  return undefined;
}
