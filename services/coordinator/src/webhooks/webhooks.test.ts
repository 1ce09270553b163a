import { expect, test } from 'vitest';
import { parseWebhooks } from './list.ts';
import { signedHeaders } from './post.ts';

const SECRET = 'whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw';

test('a signature is that of the test vector of Standard Webhooks', () => {
  const [{ secret }] = parseWebhooks(
    `\uFEFF# NAME URL SECRET\r\nledger https://ledger.example/hook ${SECRET}\r\n`,
    'f',
  );
  expect(signedHeaders(secret, 'msg_p5jXN8AQM9LWM0D4loKWxJek', 1_614_265_330_000, '{"test": 2432232314}')).toEqual({
    'webhook-id': 'msg_p5jXN8AQM9LWM0D4loKWxJek',
    'webhook-timestamp': '1614265330',
    'webhook-signature': 'v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=',
  });
});

test.each([
  [`https://a.example ${SECRET}`, 'row 1: must be a name, a URL and a secret'],
  [`a/b https://a.example ${SECRET}`, 'row 1, name'],
  [`a ${SECRET} https://a.example`, 'row 1, url'],
  [`a ftp://a.example ${SECRET}`, 'row 1, url'],
  [`a https://user:${SECRET}@a.example ${SECRET}`, 'row 1, url'],
  [`a https://a.example ${SECRET.slice(0, -4)}`, 'row 1, secret'],
  [`a https://a.example ${SECRET}!`, 'row 1, secret'],
  [`a https://a.example ${SECRET}\na https://b.example ${SECRET}`, 'row 2, name: is on an earlier row'],
  ['# none', 'has no webhook'],
])('the list %j is refused, and not quoted', (text, message) => {
  const parse = () => parseWebhooks(text, 'webhooks.txt');
  expect(parse).toThrow(message);
  expect(parse).not.toThrow(/MfKQ|example/);
});
