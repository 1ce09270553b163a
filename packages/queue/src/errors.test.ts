import { expect, test } from 'vitest';
import { fromRedis } from './errors.ts';

test.each([
  ["OOM command not allowed when used memory > 'maxmemory'.", 'Redis is out of memory (OOM)'],
  ['MISCONF Errors writing to the AOF file: No space left on device', 'Redis cannot write to its disk (MISCONF)'],
  [
    "NOPERM this user has no permissions to run the 'evalsha' command",
    'Redis denies its user a command or a key (NOPERM)',
  ],
  ['Connection is closed.', 'Redis is unavailable: Connection is closed.'],
])('the reply "%s" is told by its cause', async (reply, message) => {
  await expect(fromRedis(Promise.reject(new Error(reply)))).rejects.toMatchObject({
    name: 'ServerUnreachable',
    message,
  });
});
