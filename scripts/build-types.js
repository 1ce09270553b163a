// Writes the library's declarations. The workspaces are not installed with the package, so their names become paths.
import { execSync } from 'node:child_process';
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { root } from './bundle.js';

const types = join(root, 'dist/types');
execSync(`tsc --noCheck --noEmit false --declaration --emitDeclarationOnly --rootDir . --outDir dist/types`, {
  cwd: root,
  stdio: 'inherit',
});

const descriptor = 'packages/contracts/src/generated/descriptor.json';
copyFileSync(join(root, descriptor), join(types, descriptor));

for (const name of readdirSync(types, { recursive: true }).filter((file) => file.endsWith('.d.ts'))) {
  const file = join(types, name);
  const withPaths = readFileSync(file, 'utf8').replace(/(['"])(@tailgrid\/[^'"]+)\1/g, (_, quote, workspace) => {
    const source = join(types, relative(root, fileURLToPath(import.meta.resolve(workspace))));
    return `${quote}./${relative(dirname(file), source).replaceAll('\\', '/')}${quote}`;
  });
  writeFileSync(file, withPaths.replace(/(['"]\.[^'"]*)\.ts(['"])/g, '$1.js$2'));
}
