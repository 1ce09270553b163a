import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fromHere } from './render.js';

const CONTEXT = fromHere('../..');

/**
 * Carries out the Dockerfile with a folder for each stage, and this machine in place of the base image. Returns the
 * last stage. It knows only the instructions that the file uses, and refuses any other.
 */
export function buildInto(folder) {
  const sent = readFileSync(join(CONTEXT, '.dockerignore'), 'utf8').match(/(?<=^!).*/gm);
  const stages = new Map();
  let stage;
  const sourceOf = (path, from) => {
    if (from) return join(stages.get(from).root, path);
    if (!sent.includes(path)) throw new Error(`.dockerignore keeps ${path} out of the build`);
    return join(CONTEXT, path);
  };
  const instructions = {
    FROM(_, [_image, _as, name = 'image']) {
      stage = { root: join(folder, name), env: { PATH: process.env.PATH } };
      stages.set(name, stage);
    },
    WORKDIR(path) {
      stage.cwd = join(stage.root, path);
      mkdirSync(stage.cwd, { recursive: true });
    },
    COPY(text, words) {
      const from = /^--from=(\S+)/.exec(text)?.[1];
      const target = words.at(-1);
      for (const path of words.slice(from ? 1 : 0, -1)) {
        const copy = join(stage.cwd, target, target.endsWith('/') ? basename(path) : '');
        cpSync(sourceOf(path, from), copy, { recursive: true, verbatimSymlinks: true });
      }
    },
    RUN: (text) => execFileSync('sh', ['-c', text], { cwd: stage.cwd, env: { ...process.env, ...stage.env } }),
    ENV: (_, pairs) => Object.assign(stage.env, Object.fromEntries(pairs.map((pair) => pair.split('=')))),
    USER: (text) => ([stage.uid, stage.gid] = text.split(':').map(Number)),
    ENTRYPOINT: (text) => (stage.entrypoint = JSON.parse(text)),
    CMD: (text) => (stage.command = JSON.parse(text)),
  };
  for (const line of readFileSync(fromHere('../Dockerfile'), 'utf8').match(/^[^#\s].*/gm)) {
    const [instruction, ...words] = line.split(' ');
    if (!instructions[instruction]) throw new Error(`cannot carry out: ${line}`);
    instructions[instruction](words.join(' '), words);
  }
  return stage;
}
