import protobuf from 'protobufjs/light.js';
import { z } from 'zod';
import { type Codec, codecOf, typeNamed } from './codec.ts';
import type { Messages } from './generated/messages.ts';
import { checked, InvalidInput } from './problems.ts';

/** An empty message takes two bytes to send and hundreds to hold, so a limit on bytes does not bound memory. */
const MOST_ROWS = 1_200_000;
const MOST_LIST_BYTES = 16 << 20;
/** Beyond this, listing every problem would cost more than it helps, and compiling the check pays. */
const MANY_ROWS = 10_000;

/** The codec of a message that strangers may write: decoding checks it, fills in its defaults, and throws `InvalidInput`. */
export function checkedCodecOf<Name extends keyof Messages, Value extends Partial<Messages[Name]>>(
  name: Name,
  schema: z.ZodType<Value>,
  mostListBytes: number = MOST_LIST_BYTES,
): Codec<Value> {
  const wire = codecOf(name);
  const read = (bytes: Uint8Array): { rows: number; value: unknown } => {
    try {
      const size = { rows: 0, listBytes: 0, mostListBytes };
      measure(typeNamed(name), bytes, size);
      return { rows: size.rows, value: wire.decode(bytes) };
    } catch (cause) {
      throw cause instanceof InvalidInput
        ? cause
        : new InvalidInput(`not a ${name} message: ${(cause as Error).message}`);
    }
  };
  return {
    encode: (value) => wire.encode(value as unknown as Messages[Name]),
    decode(bytes) {
      const { rows, value } = read(bytes);
      return rows > MANY_ROWS ? checked(z.compile(schema), value, { abortEarly: true }) : checked(schema, value);
    },
  };
}

interface Size {
  rows: number;
  listBytes: number;
  readonly mostListBytes: number;
}

/** Walks a message without building it. A field that this version lacks is refused: ignoring it could change a figure. */
function measure(type: protobuf.Type, bytes: Uint8Array, size: Size): void {
  const reader = protobuf.Reader.create(bytes);
  while (reader.pos < reader.len) {
    const tag = reader.uint32();
    const field = type.fieldsById[tag >>> 3];
    if (!field) throw new InvalidInput(`${type.name} has no field number ${tag >>> 3} in this version of Tailgrid`);
    const start = reader.pos;
    if (field.resolvedType instanceof protobuf.Type) {
      if (++size.rows > MOST_ROWS) throw new InvalidInput(`the request has over ${MOST_ROWS} rows, which is the limit`);
      measure(field.resolvedType, reader.bytes(), size);
      continue;
    }
    reader.skipType(tag & 7);
    if (field.repeated) size.listBytes += reader.pos - start;
    if (size.listBytes > size.mostListBytes)
      throw new InvalidInput(`the request's lists pass ${size.mostListBytes} bytes, which is the limit`);
  }
}
