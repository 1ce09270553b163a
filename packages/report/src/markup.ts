import { printable } from './text.ts';

/** HTML that is safe to put in a page as it is. */
export class Markup {
  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }
}

type Content = Markup | string | number | false | undefined | readonly Content[];

/** A template in which everything but `Markup` is escaped, so that no text can be forgotten. */
export function html(parts: TemplateStringsArray, ...contents: readonly Content[]): Markup {
  return new Markup(parts.reduce((source, part, i) => source + sourceOf(contents[i - 1]) + part));
}

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(sourceOf).join('');
  if (content === undefined || content === false) return '';
  return printable(String(content)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Turns the hyphen of a negative number into a minus sign, which is as wide as a digit and never ends a line. */
export function withMinusSigns(text: string): string {
  return text.replace(/(?<=^|[ (])-(?=\d)/g, '\u2212');
}
