// What programs written against a release rely on. A line may be added to these files, and none may go.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tailgridProgram } from '../../packages/cli/src/program.ts';
import { productEntries, root } from '../../scripts/bundle.js';

const ENTRIES = { tailgrid: productEntries.index, 'tailgrid/model': productEntries.model };

const asFile = (lines) => `${lines.toSorted().join('\n')}\n`;

/** Types leave no trace at run time, so they are read from the source. */
function typesOf(source) {
  const declared = [...source.matchAll(/^export (?:type|interface) (\w+)/gm)].map(([, name]) => name);
  const passedOn = [...source.matchAll(/^export (type )?\{([^}]*)\}/gm)].flatMap(([, allTypes, list]) =>
    list
      .split(',')
      .map((item) => item.trim().split(' '))
      .filter(([first]) => (allTypes ? first : first === 'type'))
      .map((words) => words.at(-1)),
  );
  return [...declared, ...passedOn];
}

function methodsOf(value) {
  const own = typeof value === 'function' ? Object.getOwnPropertyNames(value.prototype ?? {}) : [];
  return own.filter((name) => name !== 'constructor');
}

function usagesOf(command, path = []) {
  const words = [...path, command.name()];
  const operands = command.registeredArguments.map((one) => (one.required ? `<${one.name()}>` : `[${one.name()}]`));
  return [
    [...words, ...operands].join(' '),
    ...command.options.map(({ flags, argChoices }) => [...words, flags, ...(argChoices ?? [])].join(' ')),
    ...command.commands.flatMap((inner) => usagesOf(inner, words)),
  ];
}

test("the library's exports are those listed", async () => {
  const lines = [];
  for (const [entry, file] of Object.entries(ENTRIES)) {
    const values = Object.entries(await import(join(root, file)));
    const names = [
      ...values.flatMap(([name, value]) => [name, ...methodsOf(value).map((method) => `${name}.${method}`)]),
      ...typesOf(readFileSync(join(root, file), 'utf8')).map((name) => `type ${name}`),
    ];
    lines.push(...names.map((name) => `${entry}: ${name}`));
  }
  await expect(asFile(lines)).toMatchFileSnapshot('exports.txt');
});

test('the commands and their flags are those listed', async () => {
  await expect(asFile(usagesOf(tailgridProgram()))).toMatchFileSnapshot('commands.txt');
});
