import { cpSync, existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { studies } from '@tailgrid/library/studies';
import { describe, expect, test } from 'vitest';
import { tailgridProgram } from '../../packages/cli/src/program.ts';
import { STUDY_PURPOSES } from '../../packages/cli/src/studies-help.ts';
import { library, root, scratchFolder } from '../support/product.ts';
import { exchangesOf, linesOf, pages, wordsOf } from './pages.ts';

const { scripts } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const [readme, ...manual] = pages;

const linksOf = ({ prose }) => [...prose.matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, link]) => link);

const anchorsOf = ({ prose }) =>
  [...prose.matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d -]/gu, '')
      .replaceAll(' ', '-'),
  );

function scriptLinesOf(page) {
  const typed = page.blocksIn('console').flatMap((block) => exchangesOf(block).map(({ command }) => command));
  return [...page.blocksIn('sh').flatMap(linesOf), ...typed];
}

/** The words after "tailgrid", for each line that calls it. */
const callsIn = (lines) =>
  lines.map((line) => /^(?:npx )?tailgrid (\w.*)/.exec(line)).flatMap((call) => (call ? [wordsOf(call[1])] : []));

/** What the command line makes of a call, without acting on it. */
function parsed(words, command = tailgridProgram()) {
  const named = command.commands.find((one) => one.name() === words[0]);
  if (named) return parsed(words.slice(1), named);
  const { operands, unknown } = command.parseOptions(words);
  const strays = operands.slice(command.registeredArguments.length);
  return { name: command.name(), operands, flags: command.opts(), unknown: [...unknown, ...strays] };
}

test('the README lists every page, and the help and the manual every study', () => {
  const listed = linksOf(readme).map((link) => link.split('#')[0]);
  expect(manual.map(({ file }) => file).filter((file) => !listed.includes(file))).toEqual([]);
  const names = studies.map(({ name }) => name);
  expect(Object.keys(STUDY_PURPOSES).sort()).toEqual(names.toSorted());
  expect(listed).toEqual(expect.arrayContaining(names.map((name) => `docs/${name}.md`)));
});

describe.each(pages)('$file', (page) => {
  test('links to files and headings that exist', () => {
    const broken = linksOf(page).filter((link) => {
      const [path, anchor] = link.split('#');
      const file = path ? join(dirname(page.file), path) : page.file;
      if (!anchor) return !existsSync(join(root, file));
      return !pages.some((other) => other.file === file && anchorsOf(other).includes(anchor));
    });
    expect(broken).toEqual([]);
  });

  test('names commands, flags and scripts that exist', () => {
    const lines = [...scriptLinesOf(page), ...[...page.prose.matchAll(/`([^`]+)`/g)].map(([, code]) => code)];
    const unknown = callsIn(lines).flatMap((words) => parsed(words).unknown);
    expect(unknown.filter((word) => word !== '--help')).toEqual([]);
    const named = lines.flatMap((line) => /^npm run ([\w:]+)/.exec(line)?.[1] ?? []);
    expect(named.filter((name) => !scripts[name])).toEqual([]);
  });
});

/** Follows a page's `init` commands in a new folder, and gives each run file that it then names, with its settings. */
async function runsIn(page) {
  const { copyExample } = await library();
  const folder = scratchFolder();
  symlinkSync(join(root, 'examples'), join(folder, 'examples'));
  const runs = [];
  for (const { name, operands, flags } of callsIn(scriptLinesOf(page)).map((words) => parsed(words))) {
    if (name === 'init') await copyExample(operands[0], join(folder, operands[1] ?? '.'));
    const file = operands.find((operand) => operand.endsWith('.yaml'));
    const set = flags.set ?? [];
    // Any other file stands for one of the reader's own.
    const ours = file && (file.startsWith('examples/') || existsSync(join(folder, file)));
    if (ours && !set.some((setting) => /\bfile\b/.test(setting))) runs.push({ file: join(folder, file), set });
  }
  return runs;
}

/** Each whole run file that a page shows, saved beside the example that holds its tables. */
function runFilesIn(page) {
  const shown = page.blocksIn('yaml').filter((block) => /^study: /.test(block));
  return shown.map((block) => {
    const [, study] = /^study: ([\w-]+)/.exec(block);
    const example = page.file === 'docs/models.md' ? 'models' : study === 'capital' ? 'savings' : study;
    const folder = scratchFolder();
    cpSync(join(root, 'examples'), folder, { recursive: true });
    writeFileSync(join(folder, example, 'shown.yaml'), block);
    return { file: join(folder, example, 'shown.yaml'), set: [] };
  });
}

test('every run file that the manual shows or runs is accepted, with its settings', async () => {
  const { loadRunFile } = await library();
  const runs = [];
  for (const page of pages)
    runs.push(...[...(await runsIn(page)), ...runFilesIn(page)].map((run) => ({ page, ...run })));
  const refusals = [];
  for (const { page, file, set } of runs)
    await loadRunFile(file, { set }).catch(({ message }) => refusals.push(`${page.file}: ${message}`));
  expect(runs.length).toBeGreaterThan(15);
  expect(refusals).toEqual([]);
});
