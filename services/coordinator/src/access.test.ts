import { isLoopback } from '@tailgrid/telemetry';
import { expect, test } from 'vitest';
import { parseTokens } from './access.ts';

const secret = 'hunter2-hunter2-hunter2';

test('a token file may have comments, blank lines, tabs and Windows line ends', () => {
  expect(parseTokens(`# who\r\n\r\n  ann\tsubmit ${secret}\r\n`, 'tokens')).toEqual([
    { name: 'ann', role: 'submit', secret },
  ]);
});

test.each([
  [secret, 'tokens, row 1: must be a name, a role and a token, with spaces between'],
  [`ann ${secret} read`, 'tokens, row 1, role: must be one of read, submit, admin'],
  ['ann read hunter2', 'tokens, row 1, token: must be 16 or more printable ASCII characters'],
  [`<b> read ${secret}`, 'tokens, row 1, name: must be up to 64 letters, digits or _.@-'],
  [`ann read ${secret}\nbob admin ${secret}`, 'tokens, row 2, token: is on an earlier row too'],
  ['# nobody', 'tokens: has no token'],
])('the token file %j is refused without being quoted', (text, message) => {
  expect(() => parseTokens(text, 'tokens')).toThrow(expect.objectContaining({ name: 'InvalidInput', message }));
});

test('only addresses that cannot leave the machine are loopback', () => {
  const hosts = [
    '127.0.0.1',
    '127.8.0.1',
    '::1',
    'localhost',
    '0.0.0.0',
    '::',
    '',
    '10.0.0.1',
    '127.0.0.1.example.com',
  ];
  expect(hosts.filter(isLoopback)).toEqual(hosts.slice(0, 4));
});
