import type { Path } from '@tailgrid/contracts';
import { Composer, type CST, isAlias, isMap, isScalar, Lexer, LineCounter, type ParsedNode, Parser } from 'yaml';
import { badFile } from '../formats/bytes.ts';
import { LIMITS } from '../limits.ts';
import { printable, quoted } from '../words.ts';

/** A value, and the lines that it and its parts were written on. */
export interface Written {
  readonly value: unknown;
  readonly line?: number;
  readonly parts?: ReadonlyMap<string | number, Written>;
}

/** The line of the value at `path` or, if it was not written, of the nearest group that was. */
export function lineOf(written: Written, [key, ...rest]: Path): number | undefined {
  const part = written.parts?.get(key);
  return part ? lineOf(part, rest) : written.line;
}

const TOO_DEEP = `is nested more than ${LIMITS.nesting} deep, the limit`;

/** Parses YAML 1.2, and so JSON. `name` is that of the text in errors. */
export function parseYaml(name: string, text: string): Written {
  const lines = new LineCounter();
  const lineAt = (offset: number): number => lines.linePos(offset).line;
  // The library's own check for repeated keys takes quadratic time.
  const composer = new Composer({ schema: 'core', uniqueKeys: false });
  const [document, second] = composer.compose(shallowTokens(name, text, lines), true, text.length);
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) throw badFile(name, `is not valid YAML or JSON: ${printable(fault.message, 200)}`, lineAt(fault.pos[0]));
  if (second) throw badFile(name, 'holds a second document', lineAt(second.range[0]));

  /** With its count of values and its depth, so that an alias is charged in full but never copied. */
  type Measured = Written & { readonly size: number; readonly depth: number };
  const anchors = new Map<string, Measured>();

  const measure = (node: ParsedNode | null): Measured => {
    if (node === null) return { value: null, size: 1, depth: 0 };
    const line = lineAt(node.range[0]);
    if (isAlias(node)) {
      const target = anchors.get(node.source);
      if (target) return target;
      throw badFile(name, `the alias ${quoted(node.source)} has no complete anchor before it`, line);
    }
    if (isScalar(node) && typeof node.value === 'number' && isCutAtComma(text, node.range)) {
      throw badFile(name, 'a comma between digits parts two numbers here; take it out, or put a space after it', line);
    }
    const measured = isScalar(node) ? { value: node.value, line, size: 1, depth: 0 } : collection(node, line);
    if (measured.depth > LIMITS.nesting) throw badFile(name, TOO_DEEP, line);
    if (measured.size > LIMITS.values)
      throw badFile(name, `expands to more than ${LIMITS.values} values, the limit`, line);
    if (node.anchor) anchors.set(node.anchor, measured);
    return measured;
  };

  const collection = (node: Extract<ParsedNode, { items: unknown }>, line: number): Measured => {
    const parts = new Map<string | number, Measured>();
    if (isMap(node)) {
      for (const { key, value } of node.items) {
        if (!isScalar(key)) throw badFile(name, 'a key must be plain text', line);
        const [word, keyLine] = [String(key.value), lineAt(key.range[0])];
        if (parts.has(word)) throw badFile(name, `the key ${quoted(word)} is given twice`, keyLine);
        parts.set(word, { ...measure(value), line: keyLine });
      }
    } else for (const [index, item] of node.items.entries()) parts.set(index, measure(item as ParsedNode));
    const values = [...parts].map(([key, part]) => [key, part.value]);
    return {
      value: isMap(node) ? Object.fromEntries(values) : values.map(([, value]) => value),
      line,
      parts,
      size: [...parts.values()].reduce((sum, { size }) => sum + size, 1),
      depth: [...parts.values()].reduce((deepest, { depth }) => Math.max(deepest, depth + 1), 1),
    };
  };

  return { ...measure(document.contents), line: undefined };
}

/** Such as the 000 of `[9,000]` or the 50 of `[9,50, 8]`. A list with no space at all, as JSON may have, is taken at its word. */
function isCutAtComma(text: string, [start, end]: readonly number[]): boolean {
  if (!/^\d,\d$/.test(text.slice(start - 2, start + 1))) return false;
  const before = text.slice(Math.max(0, start - 30), start);
  return /^0\d/.test(text.slice(start, end)) || text.startsWith(', ', end) || /, [\d,]+$/.test(before);
}

/** Stops at the first level too many, before anything recurses into it. */
function* shallowTokens(name: string, text: string, lines: LineCounter): Iterable<CST.Token> {
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    // The stack also holds the document, and a scalar.
    if (parser.stack.length > LIMITS.nesting + 2) throw badFile(name, TOO_DEEP, lines.lineStarts.length);
  }
  yield* parser.end();
}
