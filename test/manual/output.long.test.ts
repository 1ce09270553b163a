import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, scratchFolder, tailgrid } from '../support/product.ts';
import { exchangesOf, pages, wordsOf } from './pages.ts';

const quoting = pages.filter((page) => page.blocksIn('console').length > 0);

test.each(quoting)('the commands of $file print what it quotes', { timeout: 600_000 }, async (page) => {
  const cwd = scratchFolder();
  symlinkSync(join(root, 'examples'), join(cwd, 'examples'));
  for (const { command, printed } of page.blocksIn('console').flatMap(exchangesOf)) {
    const [program, ...args] = wordsOf(command.replace(/^npx /, ''));
    expect(program).toBe('tailgrid');
    const { code, stdout, stderr } = await tailgrid(args, { cwd });
    expect(code, stderr).toBe(printed.some((line) => line.startsWith('error: ')) ? 2 : 0);
    const lines = (stderr + stdout).split('\n').map((line) => line.trimEnd());
    const missing = printed.filter((line) => line !== '...' && !lines.includes(line));
    expect(missing, `${command} printed:\n${stderr}${stdout}`).toEqual([]);
  }
});
