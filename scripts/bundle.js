import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

export const root = fileURLToPath(new URL('..', import.meta.url));

const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

export const productEntries = {
  cli: 'packages/cli/src/main.ts',
  index: 'packages/library/src/index.ts',
  model: 'packages/capital/src/models/user/api.ts',
  thread: 'packages/library/src/thread.ts',
  'report-thread': 'packages/library/src/report-thread.ts',
};

/** The product's source files, from the root, in one order on every system. */
export function sourceFiles() {
  return ['packages', 'services']
    .flatMap((top) => readdirSync(join(root, top), { recursive: true }).map((file) => `${top}/${file}`))
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => /^[^/]+\/[^/]+\/src\/.*\.\w+$/.test(file) && !/\.test\.ts$|\/testing\//.test(file))
    .sort();
}

function engineVersion() {
  const hash = createHash('sha256').update(JSON.stringify(manifest.dependencies));
  for (const file of sourceFiles()) hash.update(readFileSync(join(root, file), 'utf8').replaceAll('\r\n', '\n'));
  return `${manifest.version}+${hash.digest('hex').slice(0, 12)}`;
}

/** Inlines the workspaces and leaves the dependencies outside. All modules land side by side in `outdir`. */
export async function bundle(entryPoints, outdir, version = engineVersion()) {
  await build({
    absWorkingDir: root,
    entryPoints,
    outdir,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    external: Object.keys(manifest.dependencies),
    define: { TAILGRID_BUILD: JSON.stringify(version) },
    logLevel: 'warning',
  });
}
