// What a Redis holds, as JSON that any later Redis can be filled from. Bytes are in base64.
import { Redis } from 'ioredis';

const COMMANDS = {
  string: { read: ['GET'], write: 'SET' },
  hash: { read: ['HGETALL'], write: 'HSET' },
  set: { read: ['SMEMBERS'], write: 'SADD' },
  list: { read: ['LRANGE', 0, -1], write: 'RPUSH' },
  zset: { read: ['ZRANGE', 0, -1, 'WITHSCORES'], write: 'ZADD' },
};

async function withRedis({ port }, work) {
  const redis = new Redis(port, '127.0.0.1', { protocol: 2, retryStrategy: null });
  try {
    return await work(redis);
  } finally {
    redis.disconnect();
  }
}

/** Streams are left out: they are BullMQ's logs of events. */
export function keysOf(server) {
  return withRedis(server, async (redis) => {
    const keys = [];
    for (const key of (await redis.keys('*')).sort()) {
      const type = await redis.type(key);
      if (type === 'stream') continue;
      const [command, ...range] = COMMANDS[type].read;
      const values = [await redis.callBuffer(command, key, ...range)].flat();
      keys.push({ key, type, values: values.map((value) => value.toString('base64')) });
    }
    return keys;
  });
}

export function fill(server, keys) {
  return withRedis(server, async (redis) => {
    for (const { key, type, values } of keys) {
      const bytes = values.map((value) => Buffer.from(value, 'base64'));
      // ZRANGE gives a member and then its score, and ZADD takes the score first.
      await redis.call(COMMANDS[type].write, key, ...(type === 'zset' ? bytes.toReversed() : bytes));
    }
  });
}
