import { createHash, type Hash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { lstat, mkdir, readFile, rename, rm, utimes } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { writeFileAtomically } from '@tailgrid/report';

/** The files that were written here, in the format of sha256sum. Any other file, or one changed since, is a user's. */
const LEDGER = '.tailgrid.sha256';
const LEDGER_LINE = /^([0-9a-f]{64}) {2}(\w[\w.-]*)$/gm;
/** Holds the new files until all are whole. Only one writer can make it, so it is also the lock. */
const STAGE = '.tailgrid-writing';
const ABANDONED_AFTER_MS = 30_000;
const HEARTBEAT_MS = 1000;
const RETRY_MS = 50;

type Chunk = string | Uint8Array;

export interface OutputFile {
  readonly name: string;
  /** A long file is given by a function that makes its pieces, from the first. */
  readonly content: Chunk | (() => Iterable<Chunk> | AsyncIterable<Chunk>);
}

/** A user's file that was in the way, and its new name. */
export interface KeptFile {
  readonly name: string;
  readonly keptAs: string;
}

/**
 * Replaces the files written earlier by a new set. Wherever it stops, the folder holds files of one set only,
 * and it holds a set's last file only with all the others.
 */
export async function replaceFiles(dir: string, files: readonly OutputFile[]): Promise<KeptFile[]> {
  const stage = join(dir, STAGE);
  await claim(stage);
  // Long tables can take longer than another writer waits for a sign of life.
  const heartbeat = setInterval(() => utimes(stage, new Date(), new Date()).catch(() => {}), HEARTBEAT_MS);
  try {
    let ledger = '';
    for (const { name, content } of files) {
      const hash = createHash('sha256');
      await writeFileAtomically(join(stage, name), hashed(content, hash));
      ledger += `${hash.digest('hex')}  ${name}\n`;
    }
    await writeFileAtomically(join(stage, LEDGER), ledger);
    const names = files.map(({ name }) => name);
    const kept = await clear(dir, names);
    for (const name of [LEDGER, ...names]) await rename(join(stage, name), join(dir, name));
    return kept;
  } finally {
    clearInterval(heartbeat);
    await rm(stage, { recursive: true, force: true });
  }
}

async function* hashed(content: OutputFile['content'], hash: Hash): AsyncIterable<Chunk> {
  for await (const chunk of typeof content === 'function' ? content() : [content]) {
    hash.update(chunk);
    yield chunk;
  }
}

export async function sha256OfContent(content: OutputFile['content']): Promise<string> {
  const hash = createHash('sha256');
  for await (const _ of hashed(content, hash));
  return hash.digest('hex');
}

export function sha256OfFile(path: string): Promise<string> {
  return sha256OfContent(() => createReadStream(path));
}

async function claim(stage: string): Promise<void> {
  while (
    !(await unless(
      'EEXIST',
      mkdir(stage).then(() => true),
    ))
  ) {
    const held = await unless('ENOENT', lstat(stage));
    if (held && Math.abs(Date.now() - held.mtimeMs) > ABANDONED_AFTER_MS)
      await rm(stage, { recursive: true, force: true });
    else await setTimeout(RETRY_MS);
  }
}

/** The SHA-256 of each file, by name, as it was written. */
export async function writtenHashes(dir: string): Promise<Map<string, string>> {
  const ledger = (await unless('ENOENT', readFile(join(dir, LEDGER), 'utf8'))) ?? '';
  return new Map([...ledger.matchAll(LEDGER_LINE)].map(([, hash, name]) => [name, hash]));
}

/** Removes the earlier set and frees the `wanted` names, last file first. */
async function clear(dir: string, wanted: readonly string[]): Promise<KeptFile[]> {
  const written = await writtenHashes(dir);
  const kept: KeptFile[] = [];
  for (const name of new Set([...written.keys(), ...wanted].reverse())) {
    const path = join(dir, name);
    const found = await unless('ENOENT', lstat(path));
    if (!found) continue;
    if (found.isFile() && written.has(name) && written.get(name) === (await sha256OfFile(path))) await rm(path);
    else kept.push({ name, keptAs: await setAside(dir, name) });
  }
  return kept;
}

async function setAside(dir: string, file: string): Promise<string> {
  const { name, ext } = parse(file);
  for (let copy = 1; ; copy++) {
    const keptAs = `${name}.kept-${copy}${ext}`;
    if (await unless('ENOENT', lstat(join(dir, keptAs)))) continue;
    await rename(join(dir, file), join(dir, keptAs));
    return keptAs;
  }
}

/** Gives undefined if the attempt fails with this code. */
async function unless<Value>(code: string, attempt: Promise<Value>): Promise<Value | undefined> {
  try {
    return await attempt;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === code) return undefined;
    throw error;
  }
}
