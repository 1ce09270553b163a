import { expect, test } from 'vitest';
import { exposesToken } from './exposure.ts';

test.each([
  [{ server: 'grid.example:7707', token: 't' }, true],
  [{ server: '[2001:db8::1]:7707', token: 't' }, true],
  [{ server: '127.0.0.1.example:7707', token: 't' }, true],
  [{ server: 'grid.example:7707', token: 't', tls: {} }, false],
  [{ server: 'grid.example:7707' }, false],
  [{ server: '127.0.0.1:7707', token: 't' }, false],
  [{ server: 'LocalHost:7707', token: 't' }, false],
  [{ server: '[::1]:7707', token: 't' }, false],
])('a token is exposed only beyond loopback and without TLS: %j', (options, exposed) => {
  expect(exposesToken(options)).toBe(exposed);
});
