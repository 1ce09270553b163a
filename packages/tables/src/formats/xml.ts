import { Parser } from 'saxen';
import { printable } from '../words.ts';
import { badFile } from './bytes.ts';

/** Elements are named without their prefix. */
export interface XmlVisitor {
  open?(element: string, attribute: (name: string) => string | undefined): void;
  /** `text` is what the element holds after its last child. */
  close?(element: string, text: string): void;
}

/** Expands no entity that a document declares, and fetches nothing. */
export function visitXml(file: string, xml: string, visitor: XmlVisitor): void {
  const local = (name: string): string => name.slice(name.indexOf(':') + 1);
  let text = '';
  const parser = new Parser();
  parser.on('openTag', (name, attributes, decode) => {
    text = '';
    visitor.open?.(local(name), (key) => {
      const value = attributes()[key];
      return value && decode(value);
    });
  });
  parser.on('text', (more, decode) => {
    text += decode(more);
  });
  parser.on('cdata', (more) => {
    text += more;
  });
  parser.on('closeTag', (name) => {
    visitor.close?.(local(name), text);
    text = '';
  });
  parser.on('error', ({ message }) => {
    throw badFile(file, `is damaged: its XML is not well formed (${printable(message)})`);
  });
  parser.parse(xml);
}
