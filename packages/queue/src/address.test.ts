import fc from 'fast-check';
import { expect, test } from 'vitest';
import { redisAddressOf } from './address.ts';

test.each([
  ['redis://cache', { host: 'cache', port: 6379, db: 0, password: undefined, tls: undefined }],
  ['rediss://cache', { tls: { servername: 'cache' } }],
  ['rediss://ann:pw@[::1]:7000/3', { host: '::1', port: 7000, db: 3, username: 'ann', password: 'pw', tls: {} }],
  [
    'rediss+sentinel://:pw@a,b:5000/main/2',
    {
      name: 'main',
      db: 2,
      sentinels: [
        { host: 'a', port: 26379 },
        { host: 'b', port: 5000 },
      ],
      password: 'pw',
      sentinelPassword: 'pw',
      enableTLSForSentinelMode: true,
    },
  ],
])('%s is read in full', (url, options) => {
  expect(redisAddressOf({ url }).options).toMatchObject(options);
});

test('any password survives percent-encoding, and stays out of the name', () => {
  const passwords = fc.string({ minLength: 1, unit: 'grapheme' });
  const check = (password) => {
    const { name, options } = redisAddressOf({ url: `redis://:${encodeURIComponent(password)}@cache:1` });
    expect([name, options.password]).toEqual(['cache:1', password]);
  };
  fc.assert(fc.property(passwords, check), { seed: 1 });
});

test.each([
  'cache:6379',
  'http://:hunter2@cache',
  'redis://hunter2@cache',
  'redis://:hunter2%@cache',
  'redis://:hunter2@cache:99999',
  'redis://:hunter2@a,b',
  'redis://cache?password=hunter2',
  'redis://cache/hunter2',
  'redis+sentinel://:hunter2@cache',
])('%s is refused without being repeated', (url) => {
  expect(() => redisAddressOf({ url })).toThrow(/^the Redis URL must be (?!.*(hunter2|cache))/);
});

test('certificates with a URL that would not use them are refused', () => {
  expect(() => redisAddressOf({ url: 'redis://cache', tls: { ca: 'pem' } })).toThrow('rediss');
});
