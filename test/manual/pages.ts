import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../scripts/bundle.js';

const FENCED = /^```(\w*)\n(.*?)^```/gms;

function pageOf(file) {
  const text = readFileSync(join(root, file), 'utf8');
  const blocks = [...text.matchAll(FENCED)].map(([, language, code]) => ({ language, code }));
  return {
    file,
    prose: text.replace(FENCED, ''),
    blocksIn: (wanted) => blocks.filter(({ language }) => language === wanted).map(({ code }) => code),
  };
}

export const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
].map(pageOf);

/** The lines of a shell script, with continued lines joined. */
export const linesOf = (script) =>
  script
    .replace(/\s*\\\n\s*/g, ' ')
    .trimEnd()
    .split('\n');

/** A `console` block's commands, each with the lines that it is said to print. */
export function exchangesOf(block) {
  const exchanges = [];
  for (const line of linesOf(block)) {
    if (line.startsWith('$ ')) exchanges.push({ command: line.slice(2), printed: [] });
    else exchanges.at(-1).printed.push(line);
  }
  return exchanges;
}

/** A command's words, as a shell would split them, up to a comment or a redirection. */
export function wordsOf(command) {
  const words = command.match(/(?:'[^']*'|"[^"]*"|[^\s'"])+/g) ?? [];
  const end = words.findIndex((word) => /^[#|>]/.test(word));
  return words.slice(0, end < 0 ? undefined : end).map((word) => word.replace(/'([^']*)'|"([^"]*)"/g, '$1$2'));
}
