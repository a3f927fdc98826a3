// What wasm-bindgen makes of playground/wasm, for the type checker.

export default function load(): Promise<unknown>;

export class Playground {
  static start(): Playground;
  answer(path: string, body?: Uint8Array): string;
}
