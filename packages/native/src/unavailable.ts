/** Says why a kernel cannot run as native code. WebAssembly can still run it. */
export class NativeUnavailable extends Error {
  override readonly name: string = 'NativeUnavailable';
  /** True where something is merely not installed, or a kernel does not suit; false where something went wrong. */
  readonly ordinary: boolean;

  constructor(reason: string, { ordinary = false } = {}) {
    super(`the native back end cannot be used: ${reason}`);
    this.ordinary = ordinary;
  }
}

export function orWhyNot<Value>(make: () => Value): Value | NativeUnavailable {
  try {
    return make();
  } catch (error) {
    if (error instanceof NativeUnavailable) return error;
    throw error;
  }
}
