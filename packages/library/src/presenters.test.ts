import { codecOf } from '@tailgrid/contracts';
import { decodeArchive, encodeArchive, InlineEvaluator, runLocally, sha256 } from '@tailgrid/engine';
import { beforeAll, expect, test } from 'vitest';
import { presented } from './presenters.ts';
import { loadRunFile } from './run-files.ts';
import { recordSection } from './run-record.ts';
import { studies } from './studies.ts';

const codec = codecOf('CapitalResult');
let archive, figures;

beforeAll(async () => {
  const set = ['method.primaries=200', 'method.secondaries=8'];
  const submission = await loadRunFile('examples/savings/run.yaml', { set });
  archive = await runLocally(studies[0], submission, { evaluator: new InlineEvaluator(studies) });
  figures = { ...codec.decode(archive.result), warnings: [] };
});

test('a setting that is a list of names is shown without their places', () => {
  const run = presented(archive);
  const presentation = { ...run.presentation, settings: { methods: ['sobol', 'ksg'] } };
  expect(JSON.stringify(recordSection({ ...run, presentation }))).toContain('"value":"sobol, ksg"');
});

test('warnings do not enter the digest', () => {
  const result = codec.encode({ ...figures, warnings: ['one', 'two'] });
  expect(presented({ ...archive, result }).digest).toBe(sha256(codec.encode(figures)));
});

test("a later version's result keeps its digest, with the fields that this one does not know", () => {
  const field1000 = [0xc0, 0x3e, 7];
  const result = new Uint8Array([...codec.encode(figures), ...field1000]);
  expect(presented({ ...archive, result }).digest).toBe(sha256(result));
});

test("an earlier version's result keeps its digest, without the fields that were added since", () => {
  const result = codec.encode({ ...figures, discountFactor: undefined });
  expect(presented({ ...archive, result }).digest).toBe(sha256(result));
});

test('a result that is not the one that its cluster recorded is refused', () => {
  const digest = sha256(codec.encode(figures));
  const stored = (result) => decodeArchive(encodeArchive({ ...archive, result, digest }));
  expect(presented(stored(archive.result)).digest).toBe(digest);
  expect(() => presented(stored(codec.encode({ ...figures, scr: 1 })))).toThrow(`its cluster recorded ${digest}`);
});
