import type { z } from 'zod';
import { type Codec, codecOf } from './codec.ts';
import type { Messages } from './generated/messages.ts';
import { checked, InvalidInput } from './problems.ts';

/** The codec of a message that strangers may write: decoding checks it, fills in its defaults, and throws `InvalidInput`. */
export function checkedCodecOf<Name extends keyof Messages, Value extends Partial<Messages[Name]>>(
  name: Name,
  schema: z.ZodType<Value>,
): Codec<Value> {
  const wire = codecOf(name);
  const read = (bytes: Uint8Array): unknown => {
    try {
      return wire.decode(bytes);
    } catch (cause) {
      throw new InvalidInput(`not a ${name} message: ${(cause as Error).message}`);
    }
  };
  return {
    encode: (value) => wire.encode(value as unknown as Messages[Name]),
    decode: (bytes) => checked(schema, read(bytes)),
  };
}
