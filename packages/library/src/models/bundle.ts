import { realpathSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, extname, join, resolve } from 'node:path';
import { InvalidInput, type Problem } from '@tailgrid/contracts';
import { MODEL_API, type ModelScript, sha256 } from '@tailgrid/engine';
import { badFile, printable, readBytes } from '@tailgrid/tables';
import { type BuildFailure, build, type Loader, type Message, type Metafile, type Plugin } from 'esbuild';

const MOST_BYTES = 64 << 20;

const LOADERS: Record<string, Loader | undefined> = {
  '.ts': 'ts',
  '.mts': 'ts',
  '.cts': 'ts',
  '.js': 'js',
  '.mjs': 'js',
  '.cjs': 'js',
  '.json': 'json',
};

/** Joins a module and all that it imports into one script, without running any of it. */
export async function bundleModel(file: string): Promise<{ hash: string; script: ModelScript }> {
  readBytes(file, MOST_BYTES);
  const entry = realpathSync(file);
  const folder = dirname(entry);
  const sources = new Map<string, string>();
  const { outputFiles, metafile } = await build({
    absWorkingDir: folder,
    entryPoints: [entry],
    outfile: 'model.out.js',
    write: false,
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    external: ['tailgrid', MODEL_API],
    banner: { js: "'use strict';" },
    // A tsconfig.json or a package's `sideEffects` could change the script and not the hash.
    tsconfigRaw: {},
    ignoreAnnotations: true,
    sourcemap: 'external',
    sourcesContent: false,
    metafile: true,
    logLevel: 'silent',
    plugins: [keeping(sources)],
  }).catch((failure: BuildFailure) => {
    if (!failure.errors?.length) throw failure;
    throw new InvalidInput(failure.errors.map((error) => problemOf(error, file)));
  });
  const textOf = (ending: string): string => outputFiles.find(({ path }) => path.endsWith(ending))?.text ?? '';
  const [{ entryPoint = '' }] = Object.values(metafile.outputs).filter((output) => output.entryPoint);
  return {
    hash: hashOf(entryPoint, metafile, (input) => sources.get(resolve(folder, input.replace(/ with \{.*/, '')))),
    script: { code: textOf('.js'), sourceMap: textOf('.map') },
  };
}

/** Reads each file once, so that what is hashed is what is run. */
function keeping(sources: Map<string, string>): Plugin {
  return {
    name: 'tailgrid',
    setup(bundler) {
      bundler.onLoad({ filter: /./ }, async ({ path }) => {
        const loader = LOADERS[extname(path)];
        if (!loader) return { errors: [{ text: `a model is made of ${Object.keys(LOADERS).join(', ')} files only` }] };
        const contents = (await readFile(path, 'utf8')).replace(/^\uFEFF/, '').replaceAll('\r\n', '\n');
        sources.set(path, contents);
        return { contents, loader };
      });
    },
  };
}

/** Of the texts and of which imports which. No path or bundler enters it, so a copy anywhere has the same, for ever. */
function hashOf(entry: string, { inputs }: Metafile, sourceOf: (input: string) => string | undefined): string {
  const places = new Map([[entry, 0]]);
  const lines: string[] = [];
  for (const input of places.keys()) {
    const source = sourceOf(input);
    if (source === undefined) throw badFile(input, 'is imported by the model, and is not a file that can be hashed');
    const imported = inputs[input].imports.filter(({ external }) => !external).map(({ path }) => path);
    for (const path of imported) if (!places.has(path)) places.set(path, places.size);
    lines.push([sha256(source), ...imported.map((path) => places.get(path))].join(' '));
  }
  // The bundler takes in every file that a computed path could match, and does not say which file imports them.
  const unnamed = Object.keys(inputs).find((input) => !places.has(input));
  if (unnamed)
    throw badFile(unnamed, "is imported by a computed path, which the model's hash cannot cover: import it by name");
  return sha256(lines.join('\n'));
}

function problemOf({ text, location }: Message, file: string): Problem {
  const where = location ? join(dirname(file), location.file) : file;
  return { file: printable(where, 1000), row: location?.line, message: printable(text, 500) };
}
