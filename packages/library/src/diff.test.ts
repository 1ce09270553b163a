import { capitalRequest, capitalRequestSchema } from '@tailgrid/capital';
import { codecOf } from '@tailgrid/contracts';
import { expect, test } from 'vitest';
import { diffOf } from './diff.ts';
import { diffText } from './diff-text.ts';

const results = codecOf('CapitalResult');

function archiveOf({ model = { guarantee: {} }, result = {}, warnings = [], engineVersion = '1.0.0' } = {}) {
  const request = capitalRequest.encode(capitalRequestSchema.parse({ model, method: { full: {} } }));
  return {
    submission: { study: 'capital', request, inputs: [], warnings },
    rounds: [],
    result: results.encode({ scr: 200, interval: { low: 1, high: 2, confidence: 0.95 }, ...result }),
    provenance: { engineVersion, executor: 'local', startedAt: '', finishedAt: '' },
  };
}

const textBetween = (before, after) => diffText(diffOf(archiveOf(before), archiveOf(after)));

test('a default that is spelt out is no change', () => {
  expect(diffOf(archiveOf(), archiveOf({ model: { guarantee: { strike: 100 } } })).inputs).toEqual([]);
});

test('a figure is shown with its change, signed by direction even when it is negative', () => {
  const text = textBetween({ result: { ownFunds0: -50 } }, { result: { scr: 190, ownFunds0: -40 } });
  expect(text).toMatch(/^scr +200 +190 +-10 +-5\.00%$/m);
  expect(text).toMatch(/^ownFunds0 +-50 +-40 +\+10 +\+20\.00%$/m);
});

test('values that differ only far down are shown with all their digits', () => {
  expect(textBetween({}, { model: { guarantee: { strike: 100.0000001 } } })).toMatch(
    /^model\.strike +100 +100\.0000001$/m,
  );
});

test('a long table that moved is counted in full, listed in part, and hides no other setting', () => {
  const modelWith = (value) => ({
    polynomial: { terms: new Array(500).fill({ coefficient: value, powers: [1] }), noise: value },
  });
  const diff = diffOf(archiveOf({ model: modelWith(1) }), archiveOf({ model: modelWith(2) }));
  expect(diff.inputs.map(({ setting, count, changes }) => [setting, count, changes.length])).toEqual([
    ['model.terms', 500, 200],
    ['model.noise', 1, 1],
  ]);
  expect(diffText(diff)).toContain('and 492 more values in model.terms');
});

test('runs that differ only in a long table are not called the same', () => {
  expect(textBetween({ result: { ownFunds1: [1] } }, { result: { ownFunds1: [2] } })).toContain(
    'Only figures in the long tables moved.',
  );
});

test('a new engine and a new warning are named, and neither changes the digest', () => {
  expect(textBetween({ warnings: ['old'] }, { warnings: ['new\u001b[0m'], engineVersion: '2.0.0' })).toBe(
    'The inputs are the same. The figures are the same, to the last bit. The engine went from 1.0.0 to 2.0.0.\n\n' +
      'Warning gone: old\nNew warning: new\\u001b[0m\n',
  );
});
