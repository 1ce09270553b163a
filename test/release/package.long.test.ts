import { execFile } from 'node:child_process';
import { cpSync, existsSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { reductionOf } from '../examples/run-files.js';
import { json, root, scratchFolder, settings } from '../support/product.ts';

const SLOW = { timeout: 600_000 };
/** With what its own scripts call. */
const GIT = ['git', 'sed', 'basename', 'uname'];
const MAIN_JOB = 'examples/savings/run.yaml';
const reduction = reductionOf(MAIN_JOB);

/** A PATH that holds these programs and no other. npm needs `sh` to start anything. */
function pathWith(...programs) {
  const folder = scratchFolder();
  for (const name of ['node', 'npm', 'npx', 'sh', ...programs]) {
    const found = process.env.PATH.split(delimiter).find((dir) => existsSync(join(dir, name)));
    symlinkSync(realpathSync(join(found, name)), join(folder, name));
  }
  return folder;
}

function shellIn(cwd, PATH = process.env.PATH) {
  // npm tells its scripts where this project is, and a user's shell would not know.
  const env = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(config_local_prefix|package)|NODE_PATH)/.test(name),
  );
  const options = { cwd, env: { ...Object.fromEntries(env), PATH }, maxBuffer: 1 << 26 };
  return (program, ...args) =>
    promisify(execFile)(program, args, options).then(
      ({ stdout }) => stdout,
      ({ message, stdout }) => expect.fail(message + stdout),
    );
}

/** Installs the package in an empty folder, and there does the main job, reduced. */
async function expectMainJob(source, PATH) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'package.json'), '{"type": "module"}');
  await shellIn(folder, PATH)('npm', 'install', '--prefer-offline', '--no-audit', source);

  const shell = shellIn(folder, pathWith());
  await shell('npx', '--no', 'tailgrid', 'init', 'capital');
  await shell('npx', '--no', 'tailgrid', 'run', 'run.yaml', '--out', 'out', ...settings(...reduction));
  const { digest, scr } = await json('run', MAIN_JOB, ...settings(...reduction));
  const result = JSON.parse(readFileSync(join(folder, 'out/result.json'), 'utf8'));
  expect(result).toMatchObject({ digest, provenance: { backend: 'wasm' } });
  expect(readFileSync(join(folder, 'out/report.html'), 'utf8')).toContain('<svg');

  cpSync(join(root, 'test/release/program.ts'), join(folder, 'program.ts'));
  const compiler = join(root, 'node_modules/typescript/bin/tsc');
  const types = ['--typeRoots', join(root, 'node_modules/@types'), '--types', 'node'];
  await shell('node', compiler, '--strict', '--module', 'nodenext', '--target', 'es2023', ...types, 'program.ts');
  expect(JSON.parse(await shell('node', 'program.js', ...reduction))).toEqual({ digest, scr });
}

/** A new repository with the files that git would commit here, whether or not it has. */
async function repository() {
  const folder = scratchFolder();
  const files = await shellIn(root)('git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of files.split('\0').filter((name) => name && existsSync(join(root, name))))
    cpSync(join(root, file), join(folder, file));
  const git = (...args) => shellIn(folder)('git', '-c', 'user.name=test', '-c', 'user.email=test@localhost', ...args);
  await git('init', '--quiet');
  await git('add', '--all');
  await git('commit', '--quiet', '--no-gpg-sign', '--message', 'Release');
  return folder;
}

test('the tarball does the main job with only Node, from the command line and from TypeScript', SLOW, async () => {
  const folder = scratchFolder();
  const [{ filename, files }] = JSON.parse(await shellIn(root)('npm', 'pack', '--json', '--pack-destination', folder));
  expect(files.filter(({ path }) => /\.test\.|\/testing\//.test(path))).toEqual([]);
  await expectMainJob(join(folder, filename), pathWith());
});

test('so does the package from a git URL', SLOW, async () => {
  await expectMainJob(`git+${pathToFileURL(await repository())}`, pathWith(...GIT));
});
