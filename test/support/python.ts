import { execFile, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { root, scratchFolder } from './product.ts';

export const PYTHON = '/usr/bin/python3';
const PLUGIN = '/usr/bin/grpc_python_plugin';

/** For `test.skipIf`. */
export const withoutPython =
  !existsSync(PLUGIN) || spawnSync(PYTHON, ['-c', 'import grpc, google.protobuf']).status !== 0;

/** Generates stubs by the command in an example's first lines, and returns their folder. */
export async function stubsFor(example) {
  const stubs = scratchFolder();
  const protoc = /^ +(protoc [\s\S]*?\.proto)$/m.exec(readFileSync(join(root, example), 'utf8'))[1];
  const command = protoc.replaceAll('=stubs', `=${stubs}`).replaceAll('\\\\', '\\');
  await promisify(execFile)('sh', ['-c', command], { cwd: root });
  return stubs;
}
